// Package repair restores damaged and missing files from other copies. It is
// the only code that writes media, and it keeps every file that it replaces.
package repair

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"time"

	"github.com/gofrs/flock"

	"github.com/techmd/techmd/fixity"
	"github.com/techmd/techmd/internal/audit"
	"github.com/techmd/techmd/internal/durable"
	"github.com/techmd/techmd/internal/record"
	"github.com/techmd/techmd/internal/store"
)

// A batch of repairs is recorded at this size or age.
const (
	settleChunk = 2048
	batchAge    = 2 * time.Second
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
	copies  []*replica
	report  func(*audit.Outcome) error
	started time.Time
	tidied  map[string]bool
	settled map[string]bool // the folders and inventories that have been reported
}

// Run audits the store's folder and restores what it can. It reports every path that was not ok or new.
func Run(ctx context.Context, st *store.Store, opts Options, report func(*audit.Outcome) error) error {
	r := &repairer{store: st, opts: opts, report: report, started: time.Now(), tidied: map[string]bool{}, settled: map[string]bool{}}
	for _, dir := range opts.From {
		if info, err := os.Stat(dir); err != nil || !info.IsDir() {
			return fmt.Errorf("--from %s: no such folder; check the path, and that its storage is connected", dir)
		}
		if store.Resolve(dir) == st.Dir() {
			return fmt.Errorf("--from %s is the folder to repair: name another copy of it", dir)
		}
		r.copies = append(r.copies, &replica{dir: dir})
	}
	if !opts.DryRun {
		lock := flock.New(filepath.Join(st.Home(), "repair.lock"), flock.SetPermissions(0o666), flock.SetFlag(os.O_CREATE|os.O_RDWR))
		if free, err := lock.TryLock(); err != nil || !free {
			return errors.Join(fmt.Errorf("%s: another repair is at work there, or it cannot be locked", st.Root()), err)
		}
		defer lock.Close()
	}
	// Only an inventory tells what a folder held that no ledger knows, so those come before the audit.
	if err := r.restoreInventories(ctx, func(e *store.Entry) bool { return e.Present || !e.InLedger() && !e.HasInventory() }); err != nil {
		return err
	}
	findings, err := r.audit(ctx)
	if err != nil {
		return err
	}
	r.opts.Engine.Progress = nil
	if err := r.restoreInventories(ctx, notMoved(findings)); err != nil {
		return err
	}
	findings = slices.DeleteFunc(findings, func(f *audit.Result) bool { return r.settled[f.Path] })
	for chunk := range slices.Chunk(findings, settleChunk) {
		if err := r.settle(ctx, chunk); err != nil {
			return err
		}
	}
	return nil
}

func (r *repairer) audit(ctx context.Context) (findings []*audit.Result, err error) {
	_, err = audit.Run(ctx, r.store, audit.Options{Engine: r.opts.Engine, Restart: true, Planned: r.opts.Planned}, func(result *audit.Result) error {
		if result.Verdict.IsFinding() || result.Verdict.IsFailure() {
			findings = append(findings, result)
		}
		return nil
	})
	return findings, err
}

// settle restores files one by one, and records them in batches: each commit rewrites an inventory.
func (r *repairer) settle(ctx context.Context, findings []*audit.Result) error {
	paths := make([]string, len(findings))
	for i, f := range findings {
		paths[i] = f.Path
	}
	entries, err := r.store.Lookup(ctx, paths...)
	if err != nil {
		return err
	}
	var batch []*repair
	began := time.Now()
	for i, f := range findings {
		one := &repair{outcome: audit.NewOutcome(f.Path, f.Verdict, r.success())}
		if err = context.Cause(ctx); err == nil {
			err = r.settleOne(ctx, entries[i], f, one)
		}
		if err != nil {
			break
		}
		if batch = append(batch, one); time.Since(began) > batchAge {
			if err := r.record(ctx, batch); err != nil {
				return err
			}
			batch, began = nil, time.Now()
		}
	}
	// What is back in place is recorded and told, also after Ctrl-C.
	recordErr := r.record(context.WithoutCancel(ctx), batch)
	return cmp.Or(err, recordErr)
}

// settleOne returns only an error that ends the run.
func (r *repairer) settleOne(ctx context.Context, e *store.Entry, f *audit.Result, one *repair) error {
	switch o := one.outcome; {
	case f.Path == r.store.LedgerPath():
		o.Message = f.Message
	case f.Verdict == record.VerdictMoved:
		o.Leave("it is whole, at another path; move it back, or run techmd accept").To = f.To
	case f.Contradicted:
		o.Leave(f.Message)
	case f.Verdict.IsFailure() && (e == nil || e.Err != nil || !e.Untouched() || !isDecay(e)):
		o.Action, o.Message = audit.ActionFailed, f.Message
	case e == nil || e.Err != nil || e.IsNew():
		o.Leave("nothing records what it held; " + f.Message)
	default:
		switch err := r.restore(ctx, e, f, one); {
		case durable.IsFull(err):
			return fmt.Errorf("%s: the disk is full; nothing is lost: free some space and run the command again", f.Path)
		case err != nil && ctx.Err() != nil:
			return context.Cause(ctx)
		case err != nil:
			o.Fail(err)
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
