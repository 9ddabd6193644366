// Package repair restores damaged and missing files from other copies. It is
// the only code that writes media, and it keeps every file that it replaces.
package repair

import (
	"context"
	"errors"
	"fmt"
	"os"
	"path"
	"path/filepath"
	"slices"
	"time"

	"github.com/gofrs/flock"

	"github.com/techmd/techmd/fixity"
	"github.com/techmd/techmd/internal/audit"
	"github.com/techmd/techmd/internal/durable"
	"github.com/techmd/techmd/internal/record"
	"github.com/techmd/techmd/internal/sidecar"
	"github.com/techmd/techmd/internal/store"
)

// Options tunes a repair.
type Options struct {
	// From are other copies of the store's folder, which are only read.
	From []string
	// Modified also puts back files that seem to have been edited.
	Modified bool
	// DryRun finds out what can be restored, and writes nothing.
	DryRun bool
	Agent  string
	Engine fixity.Options
	// Planned is told how much the audit will read.
	Planned func(files, bytes int64)
}

type repairer struct {
	store   *store.Store
	opts    Options
	copies  []replica
	report  func(*audit.Outcome) error
	started time.Time
	tidied  map[string]bool
}

// Run audits the store's folder and restores what it can. It reports every path that was not ok or new.
func Run(ctx context.Context, st *store.Store, opts Options, report func(*audit.Outcome) error) error {
	r := &repairer{store: st, opts: opts, report: report, started: time.Now(), tidied: map[string]bool{}}
	for _, dir := range opts.From {
		if info, err := os.Stat(dir); err != nil || !info.IsDir() {
			return fmt.Errorf("--from %s: no such folder; check the path, and that its storage is connected", dir)
		}
		if store.Resolve(dir) == st.Dir() {
			return fmt.Errorf("--from %s is the folder to repair: name another copy of it", dir)
		}
		r.copies = append(r.copies, replica(dir))
	}
	if !opts.DryRun {
		lock := flock.New(filepath.Join(st.Home(), "repair.lock"), flock.SetPermissions(0o666), flock.SetFlag(os.O_CREATE|os.O_RDWR))
		if free, err := lock.TryLock(); err != nil || !free {
			return errors.Join(fmt.Errorf("%s: another repair is at work there, or it cannot be locked", st.Root()), err)
		}
		defer lock.Close()
	}
	settled, err := r.restoreInventories(ctx)
	if err != nil {
		return err
	}
	var findings []*audit.Result
	_, err = audit.Run(ctx, st, audit.Options{Engine: opts.Engine, Restart: true, Planned: opts.Planned}, func(result *audit.Result) error {
		if (result.Verdict.IsFinding() || result.Verdict.IsFailure()) && !settled[result.Path] {
			findings = append(findings, result)
		}
		return nil
	})
	r.opts.Engine.Progress = nil
	for chunk := range slices.Chunk(findings, 256) {
		if err == nil {
			err = r.settle(ctx, chunk)
		}
	}
	return err
}

func (r *repairer) settle(ctx context.Context, findings []*audit.Result) error {
	paths := make([]string, len(findings))
	for i, f := range findings {
		paths[i] = f.Path
	}
	entries, err := r.store.Lookup(ctx, paths...)
	if err != nil {
		return err
	}
	for i, f := range findings {
		o := audit.NewOutcome(f.Path, f.Verdict, r.success())
		switch e := entries[i]; {
		case f.Path == r.store.LedgerPath() && !r.opts.DryRun:
			o.Message = f.Message
		case f.Verdict == record.VerdictMoved:
			o.Leave("it is whole, at another path; move it back, or run techmd accept").To = f.To
		case f.Verdict.IsFailure() && (e == nil || e.Err != nil || !e.Untouched() || !isDecay(e)):
			o.Action, o.Message = audit.ActionFailed, f.Message
		case e == nil || e.Err != nil || e.IsNew():
			o.Leave("no copy has an inventory for it; " + f.Message)
		default:
			if err := r.restore(ctx, e, f, o); durable.IsFull(err) {
				return fmt.Errorf("%s: the disk is full; nothing is lost: free some space and run the command again", f.Path)
			} else if ctx.Err() != nil {
				return context.Cause(ctx)
			} else if err != nil {
				o.Fail(err)
			}
		}
		if err := r.report(o); err != nil {
			return err
		}
	}
	return nil
}

// isDecay tells a file with sectors that cannot be read from one that this user may not open.
func isDecay(e *store.Entry) bool {
	f, err := os.Open(e.File())
	if err == nil {
		f.Close()
	}
	return err == nil
}

func (r *repairer) success() audit.Action {
	if r.opts.DryRun {
		return audit.ActionPlanned
	}
	return audit.ActionRestored
}

// restoreInventories comes first, because only an inventory tells what a lost
// folder held. It returns the paths that it has reported.
func (r *repairer) restoreInventories(ctx context.Context) (map[string]bool, error) {
	settled := map[string]bool{}
	// Each round can bring to light lost folders one level further down.
	for again := true; again; {
		var broken []*store.Entry
		err := r.store.Walk(ctx, store.WalkOptions{Skim: store.SkimAll}, func(e *store.Entry) error {
			if e.Kind == store.Folder && e.Err == nil && !e.Retired && (e.InventoryErr != nil || !e.Present && !e.HasInventory()) {
				broken = append(broken, e)
			}
			return nil
		})
		if err != nil {
			return nil, err
		}
		again = false
		for _, e := range broken {
			o := audit.NewOutcome(path.Join(e.Path, sidecar.InventoryName), record.VerdictConflict, r.success())
			if !e.Present {
				o = audit.NewOutcome(e.Path, record.VerdictMissing, r.success())
			}
			if settled[o.Path] {
				continue
			}
			if done, err := r.restoreInventory(ctx, e, o); err != nil {
				return nil, err
			} else if done {
				settled[o.Path], again = true, !r.opts.DryRun
			}
		}
	}
	return settled, nil
}

func (r *repairer) restoreInventory(ctx context.Context, e *store.Entry, o *audit.Outcome) (done bool, err error) {
	// The ledger is surer than a copy, which may be out of date.
	inv := sidecar.NewInventory()
	if !e.InLedger() {
		if inv, o.From = r.inventory(e.Path); inv == nil {
			return false, nil
		}
		o.Message = "no ledger knows what the folder held, so the copy's inventory is taken on trust"
	}
	if !r.opts.DryRun {
		change := store.Reinstate(e, inv)
		if err := r.store.Commit(ctx, change); err != nil {
			return false, err
		}
		if change.Err != nil {
			o.Fail(change.Err)
		} else if err := audit.ListAgain(ctx, r.store, e.Path); err != nil {
			return false, err
		}
	}
	return true, r.report(o)
}
