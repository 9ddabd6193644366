package store

import (
	"cmp"
	"maps"
	"os"
	"path"
	"slices"
	"strings"

	"github.com/techmd/techmd/internal/names"
	"github.com/techmd/techmd/internal/record"
	"github.com/techmd/techmd/internal/sidecar"
)

// pair joins a name on disk to a recorded one. Either may be empty.
type pair struct{ present, recorded string }

func (p pair) name() string { return cmp.Or(p.present, p.recorded) }
func (p pair) key() string  { return cmp.Or(p.recorded, p.present) }

// match pairs equal names, then names that differ only in case or Unicode
// form where that leaves no doubt. So two that really coexist stay two.
func match(present []string, recorded map[string]bool) []pair {
	pairs := make([]pair, 0, max(len(present), len(recorded)))
	recorded = maps.Clone(recorded)
	var loose []string
	for _, name := range present {
		if recorded[name] {
			pairs = append(pairs, pair{name, name})
			delete(recorded, name)
		} else {
			loose = append(loose, name)
		}
	}
	var lost, found map[string][]string
	if len(recorded) > 0 && len(loose) > 0 {
		lost, found = byFold(slices.Collect(maps.Keys(recorded))), byFold(loose)
	}
	for _, name := range loose {
		p := pair{present: name}
		if lost != nil {
			if fold := names.Fold(name); len(lost[fold]) == 1 && len(found[fold]) == 1 {
				p.recorded = lost[fold][0]
				delete(recorded, p.recorded)
			}
		}
		pairs = append(pairs, p)
	}
	for name := range recorded {
		pairs = append(pairs, pair{recorded: name})
	}
	slices.SortFunc(pairs, func(a, b pair) int { return strings.Compare(a.name(), b.name()) })
	return pairs
}

func byFold(list []string) map[string][]string {
	groups := map[string][]string{}
	for _, name := range list {
		fold := names.Fold(name)
		groups[fold] = append(groups[fold], name)
	}
	return groups
}

func addWanted[V any](l *listing, to map[string]bool, from map[string]V) {
	for name := range from {
		if l.wants(name) {
			to[name] = true
		}
	}
}

// filePairs matches the folder's files, and leaves l.sidecars keyed by each pair's recorded name.
func (l *listing) filePairs() []pair {
	recorded := map[string]bool{}
	addWanted(l, recorded, l.inventory.Files)
	addWanted(l, recorded, l.rows)
	// A copy respells sidecars along with their files, but not what is inside them.
	sidecars := make(map[string]string, len(l.sidecars))
	for _, p := range match(slices.Collect(maps.Keys(l.sidecars)), recorded) {
		if p.present != "" {
			sidecars[p.key()], recorded[p.key()] = l.sidecars[p.present], true
		}
	}
	l.sidecars = sidecars
	return match(l.files, recorded)
}

// fileMaker returns a function that makes a pair's entry, not yet loaded, or nil if it is to be left out.
func (s *Store) fileMaker(l *listing) func(pair) *Entry {
	f := l.self.folder
	departures := map[string][]record.Event{}
	for _, ev := range l.inventory.Events {
		departures[ev.Name] = append(departures[ev.Name], ev.Event)
	}
	return func(p pair) *Entry {
		key := p.key()
		e := &Entry{
			Path: path.Join(l.self.Path, p.name()), Key: path.Join(f.key, key), Listed: l.inventory.Files[key], Row: l.rows[key],
			folder: f, name: p.name(), keyName: key, sidecarName: l.sidecars[key], departures: departures[key],
		}
		if Excluded(s.opts.Exclude, e.Path) || p.recorded == "" && s.ignores(f.rules, e.Path, e.File()) {
			return nil
		}
		return e
	}
}

func (s *Store) specials(l *listing) []*Entry {
	var entries []*Entry
	f := l.self.folder
	for _, d := range l.specials {
		e := &Entry{Kind: Special, Path: path.Join(l.self.Path, d.Name()), Present: true, Mode: d.Type(), folder: f, name: d.Name(), keyName: d.Name()}
		if !Excluded(s.opts.Exclude, e.Path) && !s.ignores(f.rules, e.Path, e.File()) {
			entries = append(entries, e)
		}
	}
	return entries
}

// subfolders returns the folder's subfolders, and separately those that are left out.
func (s *Store) subfolders(l *listing) (wanted, excluded []*folder) {
	f := l.self.folder
	recorded := map[string]bool{}
	addWanted(l, recorded, l.inventory.Folders)
	addWanted(l, recorded, l.subfolders)
	var departures map[string][]sidecar.NamedEvent
	for _, p := range match(l.folders, recorded) {
		c := s.child(f, p.name(), p.key())
		c.listed = l.inventory.Folders[c.keyName]
		c.inventoried, c.inLedger = l.subfolders[c.keyName]
		// Another process may have recorded it since the listing was taken.
		if c.gone = f.gone || p.present == "" && !isRealFolder(c.media); c.gone {
			if departures == nil {
				departures = bySubfolder(slices.Concat(f.inherited, l.inventory.Events))
			}
			c.inherited = departures[c.keyName]
			// Only a parent that has an inventory can show that the folder has not been listed again.
			left := slices.ContainsFunc(c.inherited, func(ev sidecar.NamedEvent) bool { return ev.Name == "" })
			c.retired = c.retired || left && f.hasList && !c.listed
		}
		if at := s.Path(c.path); Excluded(s.opts.Exclude, at) || p.recorded == "" && Excluded(f.rules.exclude, at) {
			excluded = append(excluded, c)
		} else {
			wanted = append(wanted, c)
		}
	}
	return wanted, excluded
}

// bySubfolder groups the departures from subfolders, named as from inside them. A subfolder's own has no name.
func bySubfolder(departures []sidecar.NamedEvent) map[string][]sidecar.NamedEvent {
	groups := map[string][]sidecar.NamedEvent{}
	for _, ev := range departures {
		if subfolder, rest, inside := strings.Cut(ev.Name, "/"); inside {
			groups[subfolder] = append(groups[subfolder], sidecar.NamedEvent{Name: rest, Event: ev.Event})
		}
	}
	return groups
}

func isRealFolder(dir string) bool {
	info, err := os.Lstat(dir)
	return err == nil && info.IsDir()
}
