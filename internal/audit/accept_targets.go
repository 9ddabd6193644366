package audit

import (
	"cmp"
	"context"
	"errors"
	"io/fs"
	"maps"
	"path"
	"slices"
	"strings"

	"github.com/techmd/techmd/internal/pipeline"
	"github.com/techmd/techmd/internal/record"
	"github.com/techmd/techmd/internal/sidecar"
	"github.com/techmd/techmd/internal/store"
)

var (
	errUnknownPath = errors.New("there is no such file, and none is recorded there; check the path")
	errSidecar     = errors.New("it is a sidecar: name the file that it describes")
)

// collect returns the entries to settle: each file that is named, and what has changed in each folder that is.
func (a *acceptor) collect(ctx context.Context, paths []string) (targets []*store.Entry, err error) {
	byFolder, named := map[string]map[string]bool{}, map[string]bool{}
	for _, p := range paths {
		named[p] = true
	}
	for _, p := range paths {
		switch dir := path.Dir(p); {
		case p == ".":
			targets, err = a.collectFolder(ctx, targets, p)
		case path.Base(p) == sidecar.InventoryName:
			targets, err = a.collectInventory(ctx, targets, dir)
		case !allContent(p):
			err = a.passOver(p, named)
		case byFolder[dir] == nil:
			byFolder[dir] = map[string]bool{p: true}
		default:
			byFolder[dir][p] = true
		}
		if err != nil {
			return nil, err
		}
	}
	for _, dir := range slices.Sorted(maps.Keys(byFolder)) {
		if targets, err = a.collectNamed(ctx, targets, dir, byFolder[dir]); err != nil {
			return nil, err
		}
	}
	return targets, nil
}

func allContent(p string) bool {
	return !slices.ContainsFunc(strings.Split(p, "/"), func(name string) bool { return !store.IsContent(name) })
}

// passOver deals with a name that has no baseline, as a shell's * gives them.
func (a *acceptor) passOver(p string, named map[string]bool) error {
	subject, isSidecar := strings.CutSuffix(p, sidecar.Suffix)
	switch {
	case isSidecar && named[subject]:
		return nil
	case isSidecar:
		return a.report(NewOutcome(p, record.VerdictSkipped, ActionFailed).Fail(errSidecar))
	}
	return a.skip(p, "techmd keeps no baseline for its own files, settings or desktop litter")
}

func (a *acceptor) skip(p, why string) error {
	o := NewOutcome(p, record.VerdictSkipped, ActionNone)
	o.Message = why
	return a.report(o)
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

// collectNamed takes the paths named in one folder. Each may be a file and a
// folder at once, where one has taken the other's place.
func (a *acceptor) collectNamed(ctx context.Context, targets []*store.Entry, dir string, named map[string]bool) ([]*store.Entry, error) {
	wanted := func(e *store.Entry) bool { return named[e.Path] || named[a.store.Path(e.Key)] }
	found, special := map[string]bool{}, map[string]fs.FileMode{}
	var folderErr error
	opts := store.WalkOptions{From: dir, Shallow: true, EmptyIsGone: a.opts.Force, Skim: func(e *store.Entry) bool { return !wanted(e) }}
	err := a.store.Walk(ctx, opts, func(e *store.Entry) error {
		switch {
		case e.Kind == store.Folder:
			folderErr = e.Err
		case e.Kind == store.Special:
			special[e.Path] = e.Mode
		case wanted(e):
			targets, found[e.Path], found[a.store.Path(e.Key)] = append(targets, e), true, true
		}
		return nil
	})
	if err != nil {
		return nil, err
	}
	subfolders, err := a.store.Subfolders(ctx, dir)
	if err != nil {
		return nil, err
	}
	for _, p := range slices.Sorted(maps.Keys(named)) {
		switch mode, isSpecial := special[p]; {
		case subfolders[path.Base(p)]:
			targets, err = a.collectFolder(ctx, targets, p)
		case found[p]:
		case isSpecial:
			err = a.skip(p, pipeline.Skipped(mode))
		default:
			err = a.report(NewOutcome(p, "", ActionFailed).Fail(cmp.Or(folderErr, errUnknownPath)))
		}
		if err != nil {
			return nil, err
		}
	}
	return targets, nil
}
