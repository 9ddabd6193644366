package audit

import (
	"context"
	"errors"
	"path"

	"github.com/techmd/techmd/internal/store"
)

// ListAgain fills a folder's new inventory from the sidecars, the ledger and
// the subfolders' inventories. It reads no media, and changes no baseline.
func ListAgain(ctx context.Context, st *store.Store, dir string) error {
	var changes []*store.Change
	err := st.Walk(ctx, store.WalkOptions{From: dir, Skim: func(e *store.Entry) bool { return path.Dir(e.Path) != dir }}, func(e *store.Entry) error {
		if e.Err != nil || e.Path == dir || path.Dir(e.Path) != dir {
			return nil
		}
		if e.Kind == store.File {
			changes = append(changes, store.Adopt(e, nil))
		} else if e.Kind == store.Folder && e.HasInventory() && e.InventoryErr == nil {
			changes = append(changes, store.Enter(e))
		}
		return nil
	})
	if err == nil {
		err = st.Commit(ctx, changes...)
	}
	for _, c := range changes {
		if c != nil && err == nil && !errors.Is(c.Err, store.ErrStale) {
			err = c.Err
		}
	}
	return err
}
