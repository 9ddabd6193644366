package watcher

import (
	"context"
	"fmt"
	"io/fs"
	"maps"
	"path"
	"slices"
	"strings"
	"sync"
	"testing"
	"testing/synctest"
	"time"
)

// fake is a tree in memory. It sends the hints that inotify would, for watched folders only.
type fake struct {
	mu      sync.Mutex
	nodes   map[string]*node
	inodes  uint64
	watched map[string]bool
	inbox   *inbox

	remote     bool             // sends no hints, and says so
	deaf       bool             // sends no hints, and does not say so
	watchError error            // of each new watch
	broken     map[string]error // by path; "" breaks all
	looks      int              // at files and folders
}

type node struct {
	entry
	name  string
	inUse bool
}

func (n node) Name() string               { return n.name }
func (n node) IsDir() bool                { return n.mode.IsDir() }
func (n node) Type() fs.FileMode          { return n.mode.Type() }
func (n node) Info() (fs.FileInfo, error) { return nil, fs.ErrInvalid }

func newFake() *fake {
	return &fake{nodes: map[string]*node{".": {entry: entry{mode: fs.ModeDir}}}, broken: map[string]error{}}
}

func (f *fake) find(p string) (*node, error) {
	f.looks++
	for _, key := range []string{"", p} {
		if err := f.broken[key]; err != nil {
			return nil, err
		}
	}
	if n := f.nodes[p]; n != nil {
		return n, nil
	}
	return nil, fs.ErrNotExist
}

func (f *fake) stat(p string) (e entry, err error) {
	f.do(func() {
		var n *node
		if n, err = f.find(p); err == nil {
			e = n.entry
		}
	})
	return e, err
}

func (f *fake) list(dir string) (items []fs.DirEntry, err error) {
	f.do(func() {
		if _, err = f.find(dir); err != nil {
			return
		}
		for p, n := range f.nodes {
			if p != "." && path.Dir(p) == dir {
				items = append(items, node{entry: n.entry, name: path.Base(p)})
			}
		}
	})
	return items, err
}

func (f *fake) describe(item fs.DirEntry) (entry, error) {
	f.do(func() { f.looks++ })
	return item.(node).entry, nil
}

func (f *fake) probe(p string) (err error) {
	f.do(func() {
		var n *node
		if n, err = f.find(p); err == nil && n.inUse {
			err = ErrInUse
		}
	})
	return err
}

func (f *fake) silent(string) bool { return f.remote }

func (f *fake) subscribe(to *inbox) (subscription, error) {
	f.do(func() { f.inbox, f.watched = to, map[string]bool{} })
	return f, nil
}

func (f *fake) add(dir string) (err error) {
	f.do(func() { err, f.watched[dir] = f.watchError, f.watchError == nil })
	return err
}

func (f *fake) remove(dir string) { f.do(func() { delete(f.watched, dir) }) }
func (f *fake) close()            { f.do(func() { f.watched = nil }) }

func (f *fake) do(change func()) {
	f.mu.Lock()
	defer f.mu.Unlock()
	change()
}

func (f *fake) send(p string, h hint) {
	if h&(created|deleted) != 0 {
		f.nodes[path.Dir(p)].modified = time.Now().UnixNano()
	}
	if f.watched[path.Dir(p)] && !f.remote && !f.deaf {
		f.inbox.hint(p, h)
	}
}

func (f *fake) make(p string, mode fs.FileMode) *node {
	if f.nodes[p] == nil {
		parent := f.make(path.Dir(p), fs.ModeDir)
		f.inodes++
		f.nodes[p] = &node{entry: entry{mode: mode, identity: identity{parent.device, f.inodes}}}
		f.send(p, created)
	}
	return f.nodes[p]
}

// write gives a file a size and the present time, making its folders.
func (f *fake) write(p string, size int64) { f.writeDated(p, size, time.Now()) }

func (f *fake) writeDated(p string, size int64, modified time.Time) {
	f.do(func() {
		f.make(p, 0).stamp = stamp{size, modified.UnixNano(), time.Now().UnixNano()}
		f.send(p, written)
	})
}

// move renames a file or a tree, or deletes it if to is empty.
func (f *fake) move(from, to string) {
	f.do(func() {
		for _, p := range slices.Collect(maps.Keys(f.nodes)) {
			if p == from || strings.HasPrefix(p, from+"/") {
				if to != "" {
					f.nodes[to+p[len(from):]] = f.nodes[p]
				}
				delete(f.nodes, p)
				delete(f.watched, p)
			}
		}
		f.send(from, deleted)
		if to != "" {
			f.send(to, created)
		}
	})
}

// A recorder runs a watcher and keeps its events.
type recorder struct {
	*Watcher
	t      *testing.T
	mu     sync.Mutex
	events []Event
}

func record(t *testing.T, w *Watcher) *recorder {
	r := &recorder{Watcher: w, t: t}
	ctx, stop := context.WithCancel(context.Background())
	var running sync.WaitGroup
	running.Go(func() {
		w.Run(ctx, func(batch []Event) {
			r.mu.Lock()
			defer r.mu.Unlock()
			r.events = append(r.events, batch...)
		})
	})
	t.Cleanup(func() {
		stop()
		running.Wait()
	})
	return r
}

// start must be called on the fake clock of synctest.
func start(t *testing.T, f *fake, opts Options) *recorder {
	r := record(t, newWatcher(f, opts))
	synctest.Wait()
	return r
}

func (r *recorder) take() []Event {
	r.mu.Lock()
	defer r.mu.Unlock()
	events := r.events
	r.events = nil
	return events
}

// within lets time pass, and checks all that was reported in it, in any order.
func (r *recorder) within(d time.Duration, want ...string) []Event {
	r.t.Helper()
	time.Sleep(d)
	synctest.Wait()
	events := r.take()
	sameEvents(r.t, events, want)
	return events
}

func sameEvents(t *testing.T, events []Event, want []string) {
	t.Helper()
	var got []string
	for _, e := range events {
		switch e.Kind {
		case Settled:
			got = append(got, fmt.Sprintf("%s %d", e.Path, e.Size))
		default:
			got = append(got, map[Kind]string{Removed: "removed", Offline: "offline", Online: "online", Warning: "warning"}[e.Kind]+" "+e.Path)
		}
	}
	if slices.Sort(got); !slices.Equal(got, slices.Sorted(slices.Values(want))) {
		t.Fatalf("got events %q, want %q\n%+v", got, want, events)
	}
}

// onFakeClock runs test on a disk that sends events, and on a share that does
// not. The test is told how soon a change must have settled there.
func onFakeClock(t *testing.T, test func(t *testing.T, f *fake, soon time.Duration)) {
	for name, soon := range map[string]time.Duration{"local": 2500 * time.Millisecond, "share": 12500 * time.Millisecond} {
		t.Run(name, func(t *testing.T) {
			synctest.Test(t, func(t *testing.T) {
				f := newFake()
				f.remote = name == "share"
				test(t, f, soon)
			})
		})
	}
}
