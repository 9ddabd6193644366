// Package store is a folder tree's baseline: its sidecars, inventories and
// ledger, read together by Walk and Lookup and changed together by Commit.
//
// Commit writes sidecars, then inventories, then the ledger. Every change of
// baseline leaves the old digests in an event, so after a crash a reader can
// tell a record that is merely behind from one that disagrees.
package store

import (
	"context"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path"
	"path/filepath"
	"strings"
	"sync"

	"github.com/techmd/techmd/internal/ledger"
	"github.com/techmd/techmd/internal/sidecar"
)

// HomeName is the folder that marks a tree's root and holds its ledger.
const HomeName = ".techmd"

// Access is what a command may write.
type Access int

const (
	// Read writes nothing.
	Read Access = iota
	// Index writes only the ledger, and does without where it cannot.
	Index
	// Write writes sidecars, inventories and the ledger.
	Write
)

// Options says where a tree's baseline is and how it is used.
type Options struct {
	Access Access
	Out    string // a mirror that holds our files instead of the media folder
	Ledger string // a ledger other than the tree's own
	Config string // the --config file
	// Exclude leaves out files and folders even if they are recorded.
	Exclude []string
	// Verify checks the whole ledger first, and sets a damaged one aside.
	Verify bool
	// Within says that the folder is only somewhere inside the tree, even with Out.
	Within bool
	// RefuseEmpty fails on an empty folder that was never recorded, before anything is written.
	RefuseEmpty bool
	// RefuseUnrecorded fails likewise on any folder that was never recorded.
	RefuseUnrecorded bool
	// Proven, if set, says which location the tree is.
	Proven *Proven
}

// Store is an open tree. It is safe for concurrent use.
type Store struct {
	// Ledger is nil where there is none and none may be made.
	Ledger *ledger.Ledger
	// LedgerDamage says what was wrong with a ledger that is no longer used. It is a finding.
	LedgerDamage error
	// Unsaved is why nothing can be recorded with Index access.
	Unsaved error

	opts        Options
	root        string // of the media, absolute
	meta        string // of our files: root, or the mirror
	base        string // the folder that was opened, relative to root
	db          *ledger.DB
	ledgerFile  string
	inventories inventoryCache
	committing  sync.Mutex
}

// Open opens the baseline of dir, which may be a subfolder of a recorded tree.
func Open(ctx context.Context, dir string, opts Options) (*Store, error) {
	if err := checkPatterns(opts.Exclude); err != nil {
		return nil, err
	}
	abs, err := existingFolder(dir)
	if err != nil {
		return nil, err
	}
	s := &Store{opts: opts}
	if err := s.spareBags(abs); err != nil {
		return nil, err
	}
	if opts.Out != "" {
		err = s.locateMirror(abs)
	} else {
		err = s.locate(abs)
	}
	if err == nil {
		err = s.openLedger(ctx, abs)
	}
	if err != nil {
		_ = s.Close() // err is the cause worth reporting
		return nil, err
	}
	s.base, _ = below(s.root, abs)
	return s, nil
}

// Close releases the ledger.
func (s *Store) Close() error {
	if s.db == nil {
		return nil
	}
	return s.db.Close()
}

// Dir returns the folder that was opened, absolute. Paths in this package are relative to it.
func (s *Store) Dir() string { return filepath.Join(s.root, filepath.FromSlash(s.base)) }

// Root returns the top of the tree, absolute.
func (s *Store) Root() string { return s.root }

// Home returns the tree's .techmd folder, which may not exist.
func (s *Store) Home() string { return filepath.Join(s.meta, HomeName) }

// Key returns the ledger's name for a path; Key(".") names the opened folder.
func (s *Store) Key(p string) string { return strings.TrimPrefix(path.Join("/", s.base, p), "/") }

// Path is the reverse of Key.
func (s *Store) Path(key string) string {
	if s.base == "" && key != "" {
		return key
	}
	rel, err := filepath.Rel("/"+s.base, "/"+key)
	if err != nil {
		return key
	}
	return filepath.ToSlash(rel)
}

// PathOf returns the path of a file, which need not exist, or false if it lies outside the tree.
func (s *Store) PathOf(file string) (string, bool) {
	key, ok := below(s.root, ResolveParent(file))
	return s.Path(key), ok
}

// locate finds the root as git does: the nearest folder that has our home in it.
func (s *Store) locate(dir string) error {
	s.root = dir
	for at := dir; ; at = filepath.Dir(at) {
		if isFolder(filepath.Join(at, HomeName)) {
			s.root = at
			break
		}
		if filepath.Dir(at) == at {
			break
		}
	}
	// With the ledger lost, the inventories still show where the tree begins.
	for s.opts.Within && !isFolder(filepath.Join(s.root, HomeName)) && s.isListedAbove(s.root) {
		s.root = filepath.Dir(s.root)
	}
	s.meta = s.root
	if source, ok := s.mirrored(); ok {
		return fmt.Errorf("%s holds only the sidecars of %s: name that folder, and give this one as --out", s.root, source)
	}
	return nil
}

func (s *Store) isListedAbove(dir string) bool {
	inv, err := s.inventories.read(filepath.Join(filepath.Dir(dir), sidecar.InventoryName))
	return err == nil && filepath.Dir(dir) != dir && inv.Folders[filepath.Base(dir)]
}

func existingFolder(dir string) (string, error) {
	info, err := os.Stat(dir)
	switch {
	case errors.Is(err, fs.ErrNotExist):
		return "", fmt.Errorf("%s: no such folder; check the path, and that its storage is connected", dir)
	case err != nil:
		return "", fmt.Errorf("%s: %w", dir, Cause(err))
	case !info.IsDir():
		return "", fmt.Errorf("%s is a file: name the folder that holds it", dir)
	}
	return Resolve(dir), nil
}

// Resolve returns an absolute path, with symbolic links followed as far as it exists.
func Resolve(p string) string {
	abs, err := filepath.Abs(p)
	if err != nil {
		return p
	}
	if resolved, err := filepath.EvalSymlinks(abs); err == nil {
		return resolved
	}
	if parent := filepath.Dir(abs); parent != abs {
		return filepath.Join(Resolve(parent), filepath.Base(abs))
	}
	return abs
}

// ResolveParent is Resolve that does not follow a link at p itself.
func ResolveParent(p string) string {
	p = filepath.Clean(p)
	return filepath.Join(Resolve(filepath.Dir(p)), filepath.Base(p))
}

// below returns p relative to root with "/", or false if it lies outside.
func below(root, p string) (string, bool) {
	rel, err := filepath.Rel(root, p)
	if err != nil || rel == ".." || strings.HasPrefix(rel, ".."+string(filepath.Separator)) {
		return "", false
	}
	if rel == "." {
		return "", true
	}
	return filepath.ToSlash(rel), true
}

func isFolder(p string) bool {
	info, err := os.Stat(p)
	return err == nil && info.IsDir()
}

func exists(p string) bool {
	_, err := os.Lstat(p)
	return err == nil
}

// Cause strips the operation and path from an error, for messages that already name the file.
func Cause(err error) error {
	if e, ok := err.(*fs.PathError); ok { //nolint:errorlint // a wrapped one has context worth keeping
		return e.Err
	}
	return err
}
