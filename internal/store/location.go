package store

import (
	"cmp"
	"context"
	"fmt"
	"path/filepath"

	"github.com/techmd/techmd/internal/ledger"
)

// Proven is a folder that is known to be the root of a location in a PostgreSQL ledger, whatever its path.
type Proven struct {
	Location int64
	Root     string // absolute
	// Still is asked before each commit, which its error prevents.
	Still func() error
}

// IsOffline reports whether a tree's root is gone, or as empty as a bare mount point.
func IsOffline(root string) bool { return !isFolder(root) || LooksOffline(root) }

// Inside reports whether a path, with its links followed, is dir or lies below it. Dir is resolved already.
func Inside(dir, p string) bool {
	_, inside := below(dir, Resolve(p))
	return inside
}

// OwnedRoot returns the root of the tree whose own ledger a file is, or false. The file need not exist.
func OwnedRoot(file string) (string, bool) {
	file = Resolve(file)
	s := &Store{meta: filepath.Dir(filepath.Dir(file))}
	if source, ok := s.mirrored(); ok {
		s.root = source
	}
	return cmp.Or(s.root, s.meta), file == filepath.Join(s.Home(), ledgerName)
}

// Resembles fails if root holds none of the files and folders that a ledger has at its top, as a
// wrong folder would. It cannot tell a tree from its copy.
func Resembles(ctx context.Context, l *ledger.Ledger, root string) error {
	top, err := l.Subfolders(ctx, "")
	if err != nil {
		return err
	}
	files, err := l.Files(ctx, "")
	for _, f := range files {
		top[f.Path] = true
	}
	for name := range top {
		if exists(filepath.Join(root, name)) {
			return nil
		}
	}
	if err != nil || len(top) == 0 {
		return err
	}
	return fmt.Errorf("%s holds nothing that location %d has at its root; check the path, and that its storage is connected", root, l.Location())
}
