package store

import (
	"fmt"
	"io/fs"
	"os"
)

// Obstacle returns an error that names what stands where an absent entry, or one of its folders, belongs.
func (s *Store) Obstacle(e *Entry) error {
	if e.Present {
		return nil
	}
	var err error
	check := func(file, p string, wanted fs.FileMode) {
		if info, statErr := os.Lstat(file); statErr == nil && info.Mode().Type() != wanted {
			err = fmt.Errorf("%s stands at %s; move that away first", kindName(info.Mode()), p)
		}
	}
	if e.Kind == File {
		check(e.File(), e.Path, 0)
	}
	// The one nearest the root hides the others.
	for f := e.folder; f != nil && f.gone; f = f.parent {
		check(f.media, s.Path(f.path), fs.ModeDir)
	}
	return err
}

func kindName(mode fs.FileMode) string {
	switch {
	case mode.IsDir():
		return "a folder"
	case mode.IsRegular():
		return "a file"
	case mode&fs.ModeSymlink != 0:
		return "a symbolic link"
	}
	return "a pipe or device"
}
