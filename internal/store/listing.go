package store

import (
	"context"
	"fmt"
	"io/fs"
	"os"
	"path"
	"path/filepath"
	"slices"
	"strings"

	"github.com/techmd/techmd/internal/config"
	"github.com/techmd/techmd/internal/durable"
	"github.com/techmd/techmd/internal/ledger"
	"github.com/techmd/techmd/internal/names"
	"github.com/techmd/techmd/internal/sidecar"
)

// listing is the raw material on one folder, before names are matched.
type listing struct {
	self       *Entry
	inventory  *sidecar.Inventory
	rows       map[string]*ledger.File
	subfolders map[string]bool   // the ledger's, and whether each had an inventory
	sidecars   map[string]string // a file's name to its sidecar's
	files      []string
	folders    []string
	specials   []fs.DirEntry
	only       map[string]bool // folded names, if not all are wanted
}

func (l *listing) wants(name string) bool { return l.only == nil || l.only[names.Fold(name)] }

// list reads a folder. The error is the ledger's; the folder's own is in its entry.
func (s *Store) list(ctx context.Context, f *folder, only []string, emptyIsGone bool) (*listing, error) {
	l := &listing{
		self:      &Entry{Kind: Folder, Path: s.Path(f.path), Key: f.key, Present: !f.gone, folder: f},
		inventory: sidecar.NewInventory(), rows: map[string]*ledger.File{}, sidecars: map[string]string{},
	}
	if only != nil {
		l.only = map[string]bool{}
		for _, name := range only {
			l.only[names.Fold(name)] = true
		}
	}
	if l.self.Err = f.err; f.err != nil {
		return l, nil
	}
	media, ours, err := s.readFolders(f)
	if err == nil {
		err = s.readInventory(l, ours)
	}
	if err != nil {
		l.self.Err = err
		return l, nil
	}
	s.noticeBag(f, media)
	s.sortOut(l, media, ours)
	if err := s.readRows(ctx, l, only); err != nil {
		return nil, err
	}
	expected := f.listed || f.inventoried
	if s.meta != s.root {
		expected = len(l.inventory.Files)+len(l.inventory.Folders) > 0
	}
	switch {
	case !f.gone && isBare(media) && (expected || len(l.rows)+len(l.subfolders) > 0) && !emptyIsGone:
		f.err, l.self.Err, l.self.InventoryErr = ErrOffline, ErrOffline, nil
	case !f.gone && !f.hasList && !f.damagedList && (f.listed || f.inventoried):
		l.self.InventoryErr = ErrInventoryLost
	}
	if !f.hasList {
		l.self.subfolders = l.subfolders
	}
	return l, nil
}

func (s *Store) readFolders(f *folder) (media, ours []fs.DirEntry, err error) {
	if !f.gone {
		if media, err = os.ReadDir(f.media); err != nil {
			return nil, nil, fmt.Errorf("the folder cannot be listed: %w", Cause(err))
		}
	}
	if f.meta == f.media {
		f.hasMeta = !f.gone
		return media, media, nil
	}
	if ours, err = os.ReadDir(f.meta); err != nil && !isAbsent(err) {
		return nil, nil, err
	}
	f.hasMeta = err == nil
	return media, ours, nil
}

func (s *Store) readInventory(l *listing, ours []fs.DirEntry) error {
	f := l.self.folder
	if f.inventoryName = sidecar.InventoryName; f.tookOurFiles() {
		return nil
	}
	for _, d := range ours {
		if strings.EqualFold(d.Name(), sidecar.InventoryName) {
			f.inventoryName = d.Name() // the listing is sorted, so lower case wins
		}
	}
	inv, err := s.inventories.read(f.inventoryFile())
	switch {
	case err == nil:
		l.inventory, f.hasList = inv, true
	case isDamage(err):
		l.self.InventoryErr, f.damagedList = err, true
	case !isAbsent(err):
		return fmt.Errorf("its inventory cannot be read: %w", Cause(err))
	}
	return nil
}

func (s *Store) sortOut(l *listing, media, ours []fs.DirEntry) {
	f := l.self.folder
	for _, d := range media {
		switch name := d.Name(); {
		case strings.EqualFold(name, config.FileName) && f.parent != nil:
			f.rules = s.loadRules(f.media)
		case !l.wants(name):
		case !IsContent(name) && (!d.IsDir() || !isSidecar(name)):
		case d.IsDir():
			l.folders = append(l.folders, name)
		case d.Type().IsRegular():
			l.files = append(l.files, name)
		default:
			l.specials = append(l.specials, d)
		}
	}
	for _, d := range ours {
		switch name := d.Name(); {
		case durable.IsLeftover(d):
			l.self.leftovers = append(l.self.leftovers, filepath.Join(f.meta, name))
		case isSidecar(name) && !d.IsDir() && !isLitter(name):
			if subject := s.subjectOf(l, name); l.wants(subject) {
				l.sidecars[subject] = name
			}
		}
	}
}

// subjectOf returns the name of the file that a sidecar describes.
func (s *Store) subjectOf(l *listing, sidecarName string) string {
	subject := sidecarName[:len(sidecarName)-len(sidecar.Suffix)]
	if !sidecar.IsShortened(sidecarName) {
		return subject
	}
	if rec, _, err := readSidecar(filepath.Join(l.self.folder.meta, sidecarName)); err == nil && sidecar.NameFor(rec.Name) == sidecarName {
		return rec.Name
	}
	if i := slices.IndexFunc(l.files, func(name string) bool { return sidecar.NameFor(name) == sidecarName }); i >= 0 {
		return l.files[i]
	}
	return subject
}

func (s *Store) readRows(ctx context.Context, l *listing, only []string) error {
	f := l.self.folder
	if s.Ledger == nil || !f.inLedger {
		return nil
	}
	var err error
	if l.subfolders, err = s.Ledger.Subfolders(ctx, f.key); err != nil {
		return err
	}
	if only == nil || len(only) > 200 {
		rows, err := s.Ledger.Files(ctx, f.key)
		for _, row := range rows {
			l.rows[path.Base(row.Path)] = row
		}
		return err
	}
	wanted := slices.Clone(only)
	for name := range l.inventory.Files {
		if l.wants(name) {
			wanted = append(wanted, name)
		}
	}
	slices.Sort(wanted)
	for _, name := range slices.Compact(wanted) {
		row, err := s.Ledger.File(ctx, path.Join(f.key, name))
		if err != nil {
			return err
		}
		if row != nil {
			l.rows[name] = row
		}
	}
	return nil
}
