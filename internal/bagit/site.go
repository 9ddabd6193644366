package bagit

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"slices"

	"github.com/gofrs/flock"

	"github.com/techmd/techmd/internal/durable"
	"github.com/techmd/techmd/internal/names"
)

// site is the folder in which a bag is being made. Its marker file shows that
// the content is ours to remove, and is locked for as long as we work.
type site struct {
	dir    string
	made   bool // the folder did not exist
	marker *flock.Flock
}

func claimSite(dir string) (*site, error) {
	dir, err := filepath.Abs(dir)
	if err != nil {
		return nil, err
	}
	if bag := Enclosing(filepath.Dir(dir)); bag != "" {
		return nil, fmt.Errorf("%s lies inside the bag %s, which must not change; choose another destination", names.Display(dir), names.Display(bag))
	}
	entries, err := os.ReadDir(dir)
	s := &site{dir: dir, made: errors.Is(err, fs.ErrNotExist), marker: flock.New(filepath.Join(dir, unfinishedName))}
	if s.made {
		err = os.MkdirAll(dir, 0o777)
	}
	if err != nil {
		return nil, err
	}
	unfinished := slices.ContainsFunc(entries, func(e fs.DirEntry) bool { return e.Name() == unfinishedName && e.Type().IsRegular() })
	if slices.ContainsFunc(entries, func(e fs.DirEntry) bool { return !unfinished || !isOurs(e.Name()) }) {
		return nil, fmt.Errorf("%s is not empty; choose a new folder for the bag", names.Display(dir))
	}
	locked, err := s.marker.TryLock()
	if _, statErr := os.Lstat(s.marker.Path()); err != nil && statErr != nil {
		return nil, err
	} else if err == nil && !locked { // with an error, the share has no locks
		return nil, fmt.Errorf("another techmd is making a bag in %s", names.Display(dir))
	}
	if err := s.clear(); err != nil {
		return nil, errors.Join(err, s.marker.Close())
	}
	_ = durable.SyncFolder(dir)
	return s, nil
}

// isOurs reports whether Create writes this name at the top of a bag.
func isOurs(name string) bool {
	return slices.Contains([]string{unfinishedName, payloadName, declarationName, infoName}, name) || manifestName.MatchString(name)
}

// clear removes all of a bag but its marker.
func (s *site) clear() error {
	entries, err := os.ReadDir(s.dir)
	for _, e := range entries {
		if isOurs(e.Name()) && e.Name() != unfinishedName {
			err = errors.Join(err, os.RemoveAll(filepath.Join(s.dir, e.Name())))
		}
	}
	return err
}

// leave finishes the bag or, after a failure, removes it. It returns the error to report.
func (s *site) leave(failure error) error {
	var err error
	if failure != nil {
		err = s.clear()
	}
	if err = errors.Join(err, s.marker.Close()); err == nil {
		err = os.Remove(s.marker.Path())
	}
	_ = durable.SyncFolder(s.dir)
	if failure != nil && s.made {
		_ = os.Remove(s.dir) // only if it is empty
	}
	return errors.Join(failure, err)
}

// syncAndClose makes a written file durable and returns the first error, writeErr included.
func syncAndClose(f *os.File, writeErr error) error {
	if writeErr == nil {
		writeErr = f.Sync()
	}
	if err := f.Close(); writeErr == nil {
		return err
	}
	return writeErr
}

// syncFolders makes the names in and below dir durable, and dir's own, as far as
// it can: Windows and many shares cannot sync a folder.
func syncFolders(dir string) error {
	_ = durable.SyncFolder(filepath.Join(dir, ".."))
	return filepath.WalkDir(dir+string(filepath.Separator), func(path string, entry fs.DirEntry, err error) error {
		if err == nil && entry.IsDir() {
			_ = durable.SyncFolder(path)
		}
		return err
	})
}
