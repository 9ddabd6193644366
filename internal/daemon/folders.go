package daemon

import (
	"context"
	"errors"
	"maps"
	"os"
	"path"
	"slices"
	"sync"
	"time"

	"github.com/techmd/techmd/internal/notify"
	"github.com/techmd/techmd/internal/store"
	"github.com/techmd/techmd/watcher"
)

// folders follows the folders that files have left, since the watcher reports only files.
type folders struct {
	mu sync.Mutex
	// vacated holds the folders that files have left in good order, and when.
	vacated map[string]time.Time

	// bare holds the departures from each folder that is now quite empty. Only the dispatcher uses it, and tidied.
	bare   map[string][]watcher.File
	tidied time.Time
}

func (f *folders) vacate(p string) {
	f.mu.Lock()
	defer f.mu.Unlock()
	if f.vacated == nil {
		f.vacated = map[string]time.Time{}
	}
	for dir := path.Dir(p); dir != "."; dir = path.Dir(dir) {
		f.vacated[dir] = time.Now()
	}
}

// takeGone takes out the vacated folders that no longer exist, the deepest first.
func (f *folders) takeGone(keep time.Duration, isGone func(dir string) bool) []string {
	f.mu.Lock()
	defer f.mu.Unlock()
	var gone []string
	maps.DeleteFunc(f.vacated, func(dir string, at time.Time) bool {
		if isGone(dir) {
			gone = append(gone, dir)
			return true
		}
		return time.Since(at) > keep
	})
	slices.Sort(gone)
	slices.Reverse(gone)
	return gone
}

func (s *session) isGone(p string) bool {
	_, err := os.Lstat(s.file(p))
	return errors.Is(err, os.ErrNotExist)
}

// park puts off the departure from a folder that was emptied, inventory and
// all. Until something is in it again, it cannot be told from a bare mount point.
func (s *session) park(e *store.Entry) {
	dir := path.Dir(e.Path)
	for dir != "." && s.isGone(dir) {
		dir = path.Dir(dir)
	}
	if s.folders.bare == nil {
		s.folders.bare = map[string][]watcher.File{}
	}
	s.folders.bare[dir] = append(s.folders.bare[dir], watcher.File{Path: e.Path})
	s.tell(dir, notify.Offline, "bare", e.Err.Error()+"; nothing in it is marked missing or retired while it stays so")
}

// tidyFolders takes up parked departures, and retires the folders that are gone and whose files have all left in good order.
func (s *session) tidyFolders(ctx context.Context) error {
	if s.departures.length() > 0 || time.Since(s.folders.tidied) < s.grace() {
		return nil
	}
	s.folders.tidied = time.Now()
	for _, dir := range s.folders.takeGone(time.Duration(s.Watch.Seal), s.isGone) {
		delete(s.entered, dir)
		if err := s.retireFolder(ctx, dir); err != nil {
			return err
		}
	}
	for dir, files := range s.folders.bare {
		if s.isGone(dir) || CheckNotEmpty(s.file(dir)) == nil {
			delete(s.folders.bare, dir)
			for _, f := range files {
				s.departures.add(f)
			}
		}
	}
	return nil
}

func (s *session) retireFolder(ctx context.Context, dir string) error {
	var folder *store.Entry
	inhabited := errors.New("something in it is still recorded")
	err := s.store.Walk(ctx, store.WalkOptions{From: dir}, func(e *store.Entry) error {
		if folder != nil && !e.Retired || e.Present || e.Err != nil {
			return inhabited
		} else if folder == nil {
			folder = e
		}
		return nil
	})
	if err == nil {
		err = s.reachable()
	}
	if err == nil && !folder.Retired {
		err = s.commit(ctx, s.retire(folder))
	}
	if errors.Is(err, inhabited) {
		return nil
	}
	return err
}
