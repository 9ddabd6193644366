package cluster

import (
	"context"
	"fmt"
	"path/filepath"
	"slices"
	"strings"
	"time"

	"github.com/techmd/techmd/internal/ledger"
	"github.com/techmd/techmd/internal/store"
	"github.com/techmd/techmd/internal/version"
)

// stall is how long storage may take to answer before it counts as lost.
const stall = 10 * time.Second

// site is where a worker has a run's tree.
type site struct {
	root string
	// certain says that it is no copy made since the run began, even without a fresh challenge.
	certain bool
}

// find looks for a run's tree in the worker's roots.
func (w *worker) find(ctx context.Context, run openRun) (_ site, found bool, _ error) {
	mounts, err := w.db.Mounts(ctx)
	if err != nil {
		return site{}, false, err
	}
	var known []string
	for _, m := range mounts {
		if m.Location == run.location && m.Host == ledger.ThisHost() {
			known = append(known, m.Path)
		}
	}
	proof, candidates := run.plan.Proof, known
	if proof.Token != "" {
		candidates = slices.Concat(known, w.places(string(run.plan.Root)))
	}
	for _, root := range candidates {
		if w.ask("find "+proof.folder(root), func() bool { return w.owns(root) && proof.mounted(root) }) {
			return site{store.Resolve(root), slices.Contains(known, root) || proof.isOriginal(root)}, true, nil
		}
	}
	return site{}, false, nil
}

// places returns where a tree at the caller's /a/b may be: at a root, at its b, or at its a/b.
func (w *worker) places(callers string) []string {
	var places []string
	parts := strings.Split(callers, "/")
	for _, root := range w.Roots {
		for i := len(parts); i > 0; i-- {
			places = append(places, filepath.Join(root, filepath.Join(parts[i:]...)))
		}
	}
	return places
}

func (w *worker) owns(p string) bool {
	return slices.ContainsFunc(w.Roots, func(root string) bool { return store.Inside(root, p) })
}

func (w *worker) mounted(p *post) bool {
	return w.ask("mounted "+p.plan.Proof.folder(p.root), func() bool { return p.plan.Proof.mounted(p.root) })
}

// ask puts a question to storage that may hang, and takes silence as no. The same one is never asked twice at once.
func (w *worker) ask(name string, question func() bool) bool {
	select {
	case result := <-w.storage.DoChan(name, func() (any, error) { return question(), nil }):
		return result.Val == true
	case <-time.After(stall):
		return false
	}
}

func (w *worker) mayRead(run openRun, _ site) error {
	if run.plan.Version != version.Number {
		return fmt.Errorf("the run is techmd %q's, and this is %s", run.plan.Version, version.Number)
	}
	return nil
}

func (w *worker) mayLead(run openRun, at site) error {
	if err := w.mayRead(run, at); err != nil {
		return err
	}
	dir := filepath.Join(at.root, filepath.FromSlash(string(run.plan.Dir)))
	switch out := string(run.plan.Out); {
	case !at.certain:
		return errUncertain(run, at)
	case !store.Inside(at.root, dir):
		return fmt.Errorf("%s lies outside the tree", dir)
	case out != "" && !w.owns(out):
		return fmt.Errorf("the run's --out, %s, is not among this worker's roots", out)
	}
	own, err := rulesFor(run.plan.Command, dir, w.Config)
	if theirs := run.plan.Rules; err == nil && (own.Supplied != theirs.Supplied || !slices.Equal(own.Exclude, theirs.Exclude)) {
		return fmt.Errorf("its settings for exclude or [capture] in %s are not the caller's; give both the same --config", dir)
	}
	return err
}

func errUncertain(run openRun, at site) error {
	return fmt.Errorf("%s may be a copy made since the run began; if it is the same storage, run techmd ledger join %d on it", at.root, run.location)
}
