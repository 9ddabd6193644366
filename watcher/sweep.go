package watcher

import (
	"cmp"
	"errors"
	"fmt"
	"io/fs"
	"maps"
	"slices"
	"time"
)

const (
	localPoll   = time.Minute
	networkPoll = 10 * time.Second

	// A rewrite in place leaves its folder's time alone. So each sweep also
	// lists the folders that have gone longest without it, for this many files.
	filesPerSweep = 5000
	// A polled folder is listed in every sweep for this long after a file in it changed.
	activeFor = 15 * time.Minute
)

// A sweep visits every folder, a few at a time, and lists those that may have changed.
type sweep struct {
	queue  []visit
	credit int // files that may still be listed in turn; a large folder leaves a debt
	next   time.Time
	ended  time.Time
}

type visit struct {
	dir   string
	force bool
}

func (t *tree) interval() time.Duration {
	if t.polling || t.offline {
		return cmp.Or(t.opts.Poll, networkPoll)
	}
	return cmp.Or(t.opts.Poll, localPoll)
}

// restart subscribes anew and lists everything.
func (t *tree) restart() {
	t.unsubscribe()
	var err error
	if t.hints, err = t.storage.subscribe(t.inbox); err != nil {
		t.doWithoutHints(err)
	}
	t.plan(func(*folder) bool { return true })
}

func (t *tree) plan(force func(*folder) bool) {
	dirs := slices.Sorted(maps.Keys(t.folders))
	slices.SortStableFunc(dirs, func(a, b string) int { return t.folders[a].listed.Compare(t.folders[b].listed) })
	t.sweep.queue = make([]visit, len(dirs))
	for i, dir := range dirs {
		t.sweep.queue[i] = visit{dir, force(t.folders[dir])}
	}
}

func (t *tree) sweepOn() {
	s, start := &t.sweep, time.Now()
	if len(s.queue) == 0 {
		if start.Before(s.next) || !t.checkRoot() {
			return
		}
		if t.offline {
			t.comeBack()
		} else {
			s.credit = min(s.credit, 0) + filesPerSweep
			t.plan(t.takesItsTurn)
		}
	}
	for len(s.queue) > 0 && time.Since(start) < stint {
		v := s.queue[0]
		s.queue = s.queue[1:]
		if f := t.folders[v.dir]; f != nil && (v.force || t.mayHaveChanged(v.dir, f)) {
			for _, sub := range t.list(v.dir) {
				s.queue = append(s.queue, visit{sub, true})
			}
		}
	}
	if len(s.queue) == 0 && !t.offline {
		s.queue, s.ended = nil, time.Now()
		s.next = s.ended.Add(t.interval())
	}
}

func (t *tree) takesItsTurn(f *folder) bool {
	if t.sweep.credit <= 0 {
		return false
	}
	t.sweep.credit -= 1 + len(f.files)
	return true
}

func (t *tree) mayHaveChanged(dir string, f *folder) bool {
	if f.listed.IsZero() || f.listed.Before(f.proven) || t.polling && time.Since(f.active) < activeFor {
		return true
	}
	e, err := t.storage.stat(dir)
	return err != nil || e.modified != f.modified || e.identity != f.identity
}

// checkRoot reports whether the storage is there, and goes offline if it is not.
func (t *tree) checkRoot() bool {
	err := t.reach()
	if err == nil {
		return true
	}
	if !t.offline {
		t.offline = true
		t.unsubscribe()
		t.emit(Event{Kind: Offline, File: File{Path: "."}, Err: err})
	}
	t.sweep.queue, t.sweep.next = nil, time.Now().Add(t.interval())
	return false
}

func (t *tree) reach() error {
	root := t.folders["."]
	e, err := t.storage.stat(".")
	if err != nil {
		return err
	}
	if !e.mode.IsDir() {
		return errors.New("it is no longer a folder")
	}
	if e.identity != root.identity || t.offline {
		items, err := t.storage.list(".")
		if err != nil {
			return err
		}
		if root.isReplaced(".", e.identity, items) {
			return errReplaced
		}
	}
	if t.opts.Reachable != nil {
		return t.opts.Reachable()
	}
	return nil
}

func (t *tree) comeBack() {
	t.offline = false
	t.emit(Event{Kind: Online, File: File{Path: "."}})
	for _, f := range t.folders {
		f.unseen = true
		clear(f.missing)
	}
	clear(t.leaving)
	t.restart()
}

// recover makes up for hints that were lost.
func (t *tree) recover(cause error) {
	if t.checkRoot() {
		t.emit(Event{Kind: Warning, File: File{Path: "."}, Err: fmt.Errorf("events were lost, so every folder is listed again: %w", cause)})
		t.restart()
	}
}

func (t *tree) watch(dir string) {
	if t.hints == nil {
		return
	}
	if t.files+len(t.waiting) > maxSubscribed {
		t.doWithoutHints(errors.New("each file would take a descriptor"))
	} else if err := t.hints.add(dir); err != nil && !isGone(err) && !errors.Is(err, fs.ErrPermission) {
		t.doWithoutHints(err)
	}
}

func (t *tree) unwatch(dir string) {
	if t.hints != nil {
		t.hints.remove(dir)
	}
}

// doWithoutHints gives back the watches or descriptors that ran out, since other programs need them too.
func (t *tree) doWithoutHints(cause error) {
	t.unsubscribe()
	t.startPolling()
	t.emit(Event{Kind: Warning, File: File{Path: "."},
		Err: fmt.Errorf("the system has no watches or descriptors to spare, so the folder is polled every %v: %w", t.interval(), cause)})
}

func (t *tree) startPolling() {
	t.polling = true
	t.sweep.next = earlier(t.sweep.next, time.Now().Add(t.interval()))
}

func (t *tree) unsubscribe() {
	if t.hints != nil {
		t.hints.close()
		t.hints = nil
	}
}
