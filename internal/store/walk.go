package store

import (
	"context"
	"errors"
	"path"
	"slices"
	"strings"
)

// loadChunk is how many entries are examined together, on several goroutines.
const loadChunk = 256

// WalkOptions narrows a walk.
type WalkOptions struct {
	// From is the folder to walk, which may be absent; empty means the opened one.
	From string
	// Skim, if it returns true for a file that is present, leaves its sidecar
	// unread and its Record nil. It is called from several goroutines.
	Skim func(*Entry) bool
	// Shallow leaves out the subfolders.
	Shallow bool
	// EmptyIsGone takes From, if it looks offline, as a folder whose files were deleted.
	EmptyIsGone bool
}

// SkimAll is the Skim that reads the sidecar of no file that is present.
func SkimAll(*Entry) bool { return true }

// Walk visits every folder and file that is present or recorded: a folder,
// its files by name, then its subfolders by name.
func (s *Store) Walk(ctx context.Context, opts WalkOptions, visit func(*Entry) error) error {
	f, err := s.descend(ctx, s.Key(opts.From), map[string]*folder{})
	if err != nil {
		return err
	}
	return s.walk(ctx, f, opts, visit)
}

func (s *Store) walk(ctx context.Context, f *folder, opts WalkOptions, visit func(*Entry) error) error {
	subfolders, err := s.visitFolder(ctx, f, opts, visit)
	opts.EmptyIsGone = false
	for i := 0; err == nil && !opts.Shallow && i < len(subfolders); i++ {
		err = s.walk(ctx, subfolders[i], opts, visit)
	}
	return err
}

func (s *Store) visitFolder(ctx context.Context, f *folder, opts WalkOptions, visit func(*Entry) error) ([]*folder, error) {
	if err := ctx.Err(); err != nil {
		return nil, err
	}
	l, err := s.list(ctx, f, nil, opts.EmptyIsGone)
	if err != nil {
		return nil, err
	}
	if l.self.Err != nil {
		return nil, visit(l.self)
	}
	if bag := s.closedBag(f); bag != nil {
		return nil, visit(bag)
	}
	pairs, entryOf := l.filePairs(), s.fileMaker(l)
	subfolders, excluded := s.subfolders(l)
	l.self.Retired = f.retired
	l.self.Opaque = f.gone && (f.listed || f.inLedger) && len(pairs)+len(subfolders)+len(excluded) == 0
	if err := visit(l.self); err != nil {
		return nil, err
	}
	for chunk := range slices.Chunk(pairs, loadChunk) {
		entries := make([]*Entry, 0, len(chunk))
		for _, p := range chunk {
			if e := entryOf(p); e != nil {
				entries = append(entries, e)
			}
		}
		if err := s.load(ctx, entries, opts.Skim); err != nil {
			return nil, err
		}
		// A new file that vanished after the listing is no one's concern.
		entries = slices.DeleteFunc(entries, func(e *Entry) bool { return !e.Present && e.Err == nil && !e.Retired && e.IsNew() })
		if err := visitAll(ctx, entries, visit); err != nil {
			return nil, err
		}
	}
	return subfolders, visitAll(ctx, s.specials(l), visit)
}

func visitAll(ctx context.Context, entries []*Entry, visit func(*Entry) error) error {
	for _, e := range entries {
		if err := ctx.Err(); err != nil {
			return err
		}
		if err := visit(e); err != nil {
			return err
		}
	}
	return nil
}

// Folder returns the entry of one folder, which may be neither present nor recorded.
func (s *Store) Folder(ctx context.Context, p string) (*Entry, error) {
	var folder *Entry
	found := errors.New("found")
	err := s.Walk(ctx, WalkOptions{From: p}, func(e *Entry) error {
		folder = e
		return found
	})
	if folder == nil {
		return nil, err
	}
	return folder, nil
}

// Subfolders returns the names of a folder's subfolders, present or recorded, in every spelling.
func (s *Store) Subfolders(ctx context.Context, p string) (map[string]bool, error) {
	f, err := s.descend(ctx, s.Key(p), map[string]*folder{})
	if err != nil {
		return nil, err
	}
	l, err := s.list(ctx, f, nil, false)
	if err != nil {
		return nil, err
	}
	found := map[string]bool{}
	wanted, excluded := s.subfolders(l)
	for _, c := range slices.Concat(wanted, excluded) {
		found[c.name], found[c.keyName] = true, true
	}
	return found, nil
}

// Lookup returns an entry of kind File for each path, spelt as on disk or as
// recorded, in order. An entry is nil where the path is excluded, not content, or new inside a bag.
func (s *Store) Lookup(ctx context.Context, paths ...string) ([]*Entry, error) {
	byFolder := map[string][]string{}
	for _, p := range paths {
		dir, name := path.Split(s.Key(p))
		byFolder[dir] = append(byFolder[dir], name)
	}
	found, known := map[string]*Entry{}, map[string]*folder{}
	var all []*Entry
	for dir, wanted := range byFolder {
		f, err := s.descend(ctx, strings.TrimSuffix(dir, "/"), known)
		if err != nil {
			return nil, err
		}
		own := *f // listing changes a folder, and its subfolders may share this one
		l, err := s.list(ctx, &own, wanted, false)
		if err != nil {
			return nil, err
		}
		pairs, entryOf := map[string]pair{}, s.fileMaker(l)
		for _, p := range l.filePairs() {
			pairs[p.name()], pairs[p.key()] = p, p
		}
		for _, name := range wanted {
			p, ok := pairs[name]
			if !ok {
				p = pair{present: name}
			}
			if e := entryOf(p); e != nil && found[dir+name] == nil && IsContent(name) && name != "" && !f.excluded {
				e.Err, found[dir+name], all = l.self.Err, e, append(all, e)
			}
		}
	}
	if err := s.load(ctx, all, nil); err != nil {
		return nil, err
	}
	entries := make([]*Entry, len(paths))
	for i, p := range paths {
		if e := found[s.Key(p)]; e != nil && (!e.folder.sealed || !e.IsNew()) {
			entries[i] = e
		}
	}
	return entries, nil
}

// descend finds the folder at a path from the root, through the listings of those above it.
func (s *Store) descend(ctx context.Context, at string, known map[string]*folder) (f *folder, err error) {
	if f = known[at]; f != nil {
		return f, nil
	}
	defer func() { known[at] = f }()
	if at == "" {
		f = &folder{media: s.root, meta: s.meta, rules: s.loadRules(s.root), inLedger: s.Ledger != nil}
		if s.Ledger != nil {
			f.inventoried, err = s.Ledger.Inventoried(ctx, "")
		}
		return f, err
	}
	dir, name := path.Split(at)
	parent, err := s.descend(ctx, strings.TrimSuffix(dir, "/"), known)
	if err != nil {
		return nil, err
	}
	l, err := s.list(ctx, parent, []string{name}, false)
	if err != nil {
		return nil, err
	}
	wanted, excluded := s.subfolders(l)
	for i, c := range slices.Concat(wanted, excluded) {
		if l.self.Err == nil && (c.name == name || c.keyName == name) {
			// The folder that was opened is wanted, whatever the patterns say of it and those above.
			c.excluded = parent.excluded || i >= len(wanted) && len(at) > len(s.base)
			return c, nil
		}
	}
	f = s.child(parent, name, name)
	f.gone, f.inLedger = parent.gone || !isRealFolder(f.media), s.Ledger != nil && l.self.Err != nil
	f.excluded = parent.excluded || !IsContent(name)
	if f.gone && f.err == nil {
		f.err = l.self.Err
	}
	return f, nil
}
