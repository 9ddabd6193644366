package watcher

import (
	"errors"
	"io/fs"
	"os"
	"path/filepath"
	"syscall"
)

// storage is the watched tree. Tests have one in memory.
type storage interface {
	stat(path string) (entry, error)
	// list returns the names and types in a folder, in no order.
	list(dir string) ([]fs.DirEntry, error)
	// describe returns more about an item of a list.
	describe(item fs.DirEntry) (entry, error)
	// probe returns ErrInUse if the system can tell that a file is being written.
	probe(path string) error
	// silent reports whether a folder can change without an event.
	silent(dir string) bool
	subscribe(to *inbox) (subscription, error)
}

// A subscription posts hints about the folders added to it.
type subscription interface {
	add(dir string) error
	remove(dir string)
	close()
}

// A stamp differs between two states of a file, as far as its attributes can tell.
type stamp struct {
	size     int64
	modified int64 // in nanoseconds
	changed  int64 // the time of the last change of any kind, which no program can set; zero where there is none
}

// An identity tells one folder from another at the same path. It is zero on Windows,
// where a share that has gone leaves no bare mount point behind.
type identity struct{ device, inode uint64 }

type entry struct {
	mode fs.FileMode
	stamp
	identity
}

// disk is the tree below an absolute path.
type disk string

func (d disk) abs(path string) string { return filepath.Join(string(d), filepath.FromSlash(path)) }

func (d disk) stat(path string) (entry, error) {
	if path == "." {
		return entryOf(os.Stat(string(d)))
	}
	return entryOf(os.Lstat(d.abs(path)))
}

func (d disk) list(dir string) ([]fs.DirEntry, error) { return os.ReadDir(d.abs(dir)) }

func (disk) describe(item fs.DirEntry) (entry, error) { return entryOf(item.Info()) }

func entryOf(info fs.FileInfo, err error) (entry, error) {
	if err != nil {
		return entry{}, err
	}
	e := entry{mode: info.Mode(), stamp: stamp{size: info.Size(), modified: info.ModTime().UnixNano()}}
	e.changed, e.identity = details(info)
	return e, nil
}

func isGone(err error) bool {
	return errors.Is(err, fs.ErrNotExist) || errors.Is(err, syscall.ENOTDIR)
}
