package store

import (
	"path"
	"path/filepath"
)

// CheckFolder makes the checks of Open for a command that needs no baseline.
func CheckFolder(dir string, exclude []string) error {
	if _, err := existingFolder(dir); err != nil {
		return err
	}
	return checkPatterns(exclude)
}

// LooksOffline reports whether dir is quite empty, as a mount point is with nothing mounted.
func LooksOffline(dir string) bool { return isBareFolder(dir) }

// LeavesOut reports whether the patterns or settings exclude a file of this
// name in e's folder, or in e if it is a Folder.
func (s *Store) LeavesOut(e *Entry, name string) bool {
	p := path.Join(s.Path(e.folder.path), name)
	return Excluded(s.opts.Exclude, p) || s.ignores(e.folder.rules, p, filepath.Join(e.folder.media, name))
}
