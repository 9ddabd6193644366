package audit

import (
	"context"
	"maps"
	"os"
	"path"
	"path/filepath"
	"slices"

	"github.com/techmd/techmd/internal/record"
	"github.com/techmd/techmd/internal/store"
)

func (a *acceptor) vacate(p string) {
	for dir := path.Dir(p); dir != "."; dir = path.Dir(dir) {
		a.vacated[dir] = true
	}
}

// retireFolders takes vacated folders that are gone out of the baseline. Each round can empty their parents.
func (a *acceptor) retireFolders(ctx context.Context) error {
	for {
		emptied, err := a.emptiedFolders(ctx)
		if err != nil || len(emptied) == 0 {
			return err
		}
		changes := make([]*store.Change, len(emptied))
		for i, e := range emptied {
			changes[i] = store.Retire(e, a.why())
		}
		if err := a.store.Commit(ctx, changes...); err != nil {
			return err
		}
		for i, e := range emptied {
			delete(a.vacated, e.Path)
			if err := a.reporting(NewOutcome(e.Path, record.VerdictMissing, ActionAccepted), nil).Report(changes[i].Err); err != nil {
				return err
			}
		}
	}
}

func (a *acceptor) emptiedFolders(ctx context.Context) ([]*store.Entry, error) {
	var emptied []*store.Entry
	walked := map[string]bool{}
	for _, dir := range slices.Sorted(maps.Keys(a.vacated)) {
		if info, err := os.Lstat(filepath.Join(a.store.Dir(), dir)); walked[dir] || walked[path.Dir(dir)] || err == nil && info.IsDir() {
			continue
		}
		err := a.store.Walk(ctx, store.WalkOptions{From: dir, Skim: store.SkimAll}, func(e *store.Entry) error {
			if e.Kind == store.Folder {
				walked[e.Path] = true
			}
			if e.Opaque && a.vacated[e.Path] {
				emptied = append(emptied, e)
			}
			return nil
		})
		if err != nil {
			return nil, err
		}
	}
	return emptied, nil
}
