package repair

import (
	"context"
	"os"
	"path"

	"github.com/techmd/techmd/internal/audit"
	"github.com/techmd/techmd/internal/record"
	"github.com/techmd/techmd/internal/sidecar"
	"github.com/techmd/techmd/internal/store"
)

// notMoved leaves out a lost folder whose files are all elsewhere, and the empty
// folders in it. Made again, it would keep the user from moving it back.
func notMoved(findings []*audit.Result) func(*store.Entry) bool {
	moved, missing := map[string]bool{}, map[string]bool{}
	for _, f := range findings {
		for dir := path.Dir(f.Path); dir != "."; dir = path.Dir(dir) {
			moved[dir] = moved[dir] || f.Verdict == record.VerdictMoved
			missing[dir] = missing[dir] || f.Verdict == record.VerdictMissing && f.Expected.Algorithms() != 0
		}
	}
	left := map[string]bool{}
	return func(e *store.Entry) bool {
		left[e.Path] = !e.Present && (left[path.Dir(e.Path)] || moved[e.Path] && !missing[e.Path])
		return !left[e.Path]
	}
}

// restoreInventories restores the wanted ones among lost folders and lost or damaged inventories.
func (r *repairer) restoreInventories(ctx context.Context, wanted func(*store.Entry) bool) error {
	// Each round can bring to light lost folders one level further down.
	for again := true; again; {
		var broken []*store.Entry
		err := r.store.Walk(ctx, store.WalkOptions{Skim: store.SkimAll}, func(e *store.Entry) error {
			if e.Kind == store.Folder && e.Err == nil && !e.Retired && (e.InventoryErr != nil || !e.Present) && wanted(e) {
				broken = append(broken, e)
			}
			return nil
		})
		if err != nil {
			return err
		}
		again = false
		for _, e := range broken {
			o := audit.NewOutcome(path.Join(e.Path, sidecar.InventoryName), record.VerdictConflict, r.success())
			if !e.Present {
				o = audit.NewOutcome(e.Path, record.VerdictMissing, r.success())
			}
			if r.settled[o.Path] {
				continue
			}
			if done, err := r.restoreInventory(ctx, e, o); err != nil {
				return err
			} else if done {
				r.settled[o.Path], again = true, again || len(o.From) > 0 && !r.opts.DryRun
			}
		}
	}
	return nil
}

func (r *repairer) restoreInventory(ctx context.Context, e *store.Entry, o *audit.Outcome) (done bool, err error) {
	if err := r.store.Obstacle(e); err != nil {
		return true, r.report(o.Leave(err.Error()))
	}
	// The ledger is surer than a copy, which may be out of date. So is a mirror, which outlives the folder.
	inv, mirrored := sidecar.NewInventory(), !e.Present && e.HasInventory() && e.InventoryErr == nil
	if !e.InLedger() && !mirrored {
		if inv, o.From = r.inventory(e.Path); inv == nil {
			return false, nil
		}
		o.Message = "no ledger knows what the folder held, so the copy's inventory is taken on trust"
	}
	// Its files bring a mirrored folder back: while it is empty it would look offline.
	if mirrored && !e.Opaque {
		return false, nil
	}
	if r.opts.DryRun {
		return true, r.report(o)
	}
	if mirrored {
		if err := os.MkdirAll(e.File(), 0o777); err != nil {
			return true, r.report(o.Fail(err))
		}
	}
	change := store.Reinstate(e, inv)
	if err := r.store.Commit(ctx, change); err != nil {
		return false, err
	}
	if change.Err != nil {
		o.Fail(change.Err)
	} else if err := audit.ListAgain(ctx, r.store, e.Path); err != nil {
		return false, err
	}
	return true, r.report(o)
}
