package audit

import (
	"cmp"
	"context"
	"errors"
	"maps"
	"path"
	"slices"

	"github.com/techmd/techmd/internal/record"
	"github.com/techmd/techmd/internal/sidecar"
	"github.com/techmd/techmd/internal/store"
)

var errUnknownPath = errors.New("there is no such file, and none is recorded there; check the path")

// collect returns the entries to settle: each file that is named, and what has changed in each folder that is.
func (a *acceptor) collect(ctx context.Context, paths []string) ([]*store.Entry, error) {
	var targets []*store.Entry
	files := map[string]map[string]bool{}
	for _, p := range paths {
		folder, err := a.store.Folder(ctx, p)
		if err != nil {
			return nil, err
		}
		switch dir := path.Dir(p); {
		case path.Base(p) == sidecar.InventoryName:
			targets, err = a.collectInventory(ctx, targets, dir)
		case folder.Present || folder.WasRecorded():
			targets, err = a.collectFolder(ctx, targets, p)
		case files[dir] == nil:
			files[dir] = map[string]bool{p: true}
		default:
			files[dir][p] = true
		}
		if err != nil {
			return nil, err
		}
	}
	for _, dir := range slices.Sorted(maps.Keys(files)) {
		var err error
		if targets, err = a.collectFiles(ctx, targets, dir, files[dir]); err != nil {
			return nil, err
		}
	}
	return targets, nil
}

func (a *acceptor) collectFolder(ctx context.Context, targets []*store.Entry, dir string) ([]*store.Entry, error) {
	before := len(targets)
	err := a.store.Walk(ctx, store.WalkOptions{From: dir, EmptyIsGone: a.opts.Force}, func(e *store.Entry) error {
		switch {
		case e.Kind == store.Special:
		case e.Err != nil || !e.Present || e.InventoryErr != nil || e.Kind == store.File && !settled(e):
			targets = append(targets, e)
		}
		return nil
	})
	if err == nil && len(targets) == before {
		o := NewOutcome(dir, record.VerdictOK, ActionNone)
		o.Message = "no change is known in it; techmd audit looks for those that size and time do not show"
		err = a.report(o)
	}
	return targets, err
}

// settled reports whether nothing short of reading it suggests that a file differs from its record.
func settled(e *store.Entry) bool {
	return e.Record != nil && e.Listed != nil && e.Row != nil && e.Row.Finding == "" && e.Untouched() && !e.Baseline().Conflict &&
		path.Base(e.Path) == path.Base(e.Key)
}

// collectInventory takes a damaged inventory alone: the folder's files are listed again as they are recorded.
func (a *acceptor) collectInventory(ctx context.Context, targets []*store.Entry, dir string) ([]*store.Entry, error) {
	e, err := a.store.Folder(ctx, dir)
	if err != nil || e.Err != nil || e.InventoryErr != nil {
		return append(targets, e), err
	}
	o := NewOutcome(path.Join(dir, sidecar.InventoryName), record.VerdictOK, ActionNone)
	if o.Message = "it is sound"; !e.HasInventory() {
		o.Verdict = ""
		o.Fail(errUnknownPath)
	}
	return targets, a.report(o)
}

func (a *acceptor) collectFiles(ctx context.Context, targets []*store.Entry, dir string, named map[string]bool) ([]*store.Entry, error) {
	wanted := func(e *store.Entry) bool { return named[e.Path] || named[a.store.Path(e.Key)] }
	found := map[string]bool{}
	var folderErr error
	opts := store.WalkOptions{From: dir, Shallow: true, EmptyIsGone: a.opts.Force, Skim: func(e *store.Entry) bool { return !wanted(e) }}
	err := a.store.Walk(ctx, opts, func(e *store.Entry) error {
		if e.Kind == store.Folder {
			folderErr = e.Err
		} else if e.Kind == store.File && wanted(e) {
			targets, found[e.Path], found[a.store.Path(e.Key)] = append(targets, e), true, true
		}
		return nil
	})
	for _, p := range slices.Sorted(maps.Keys(named)) {
		if err == nil && !found[p] {
			err = a.report(NewOutcome(p, "", ActionFailed).Fail(cmp.Or(folderErr, errUnknownPath)))
		}
	}
	return targets, err
}
