// Package checklist compares a folder with what other tools' manifests say of
// it. It needs no baseline and writes nothing.
package checklist

import (
	"fmt"
	"slices"

	"github.com/techmd/techmd/fixity/manifest"
	"github.com/techmd/techmd/internal/names"
	"github.com/techmd/techmd/internal/record"
)

// Item is one listed file.
type Item struct {
	Path   string // as listed, relative to the tree
	File   string // where Locate found it; empty if it did not
	Claims Claims

	spellings []string
	refused   error
	movedTo   string
	settled   record.Verdict
	unlisted  bool // known only from its companion
}

func (it *Item) readings() []string {
	if it.spellings == nil {
		return []string{it.Path}
	}
	return it.spellings
}

// name is the path under which the item is reported.
func (it *Item) name() string {
	if it.File != "" {
		return it.File
	}
	return it.Path
}

// List is the files that are expected in a tree.
type List struct {
	Tree  *Tree
	Items []*Item
	// Notes tell how the listed paths were fitted to the tree.
	Notes []string
	// Ignore, if set, tells the paths that need not be listed. They are not reported as new.
	Ignore func(path string) bool

	listed map[string]*Item // by first reading, until Locate
	owners map[string]*Item // by File
	absent map[string]bool  // the paths of the items with no File, once asked for
}

// NewList returns an empty list. Add its entries, then call Locate.
func NewList(tree *Tree) *List { return &List{Tree: tree, listed: map[string]*Item{}} }

// Add takes an entry whose paths are clean and relative to the tree, and
// returns its item. Entries that spell the same name share one.
func (l *List) Add(source *string, e manifest.Entry) *Item {
	it := &Item{Path: e.Path, spellings: e.Spellings}
	it.Claims.Add(source, e)
	return l.insert(it)
}

func (l *List) insert(it *Item) *Item {
	key := it.readings()[0]
	if earlier := l.listed[key]; earlier != nil {
		earlier.Claims.Merge(it.Claims)
		return earlier
	}
	l.listed[key] = it
	l.Items = append(l.Items, it)
	return it
}

// refuse lists a path that must not be opened.
func (l *List) refuse(path string, why error) {
	l.Items = append(l.Items, &Item{Path: path, refused: why})
}

// Locate finds each item's file. A file answers for one item only, and the
// closest spelling takes it first, so that of two listed names that differ
// only in case neither hides the other's loss.
func (l *List) Locate() {
	l.listed, l.owners = nil, make(map[string]*Item, len(l.Items))
	l.assign(func(it *Item) []string { return it.readings()[:1] })
	l.assign((*Item).readings)
	l.assign(func(it *Item) (candidates []string) {
		for _, reading := range it.readings() {
			candidates = append(candidates, l.Tree.similar(reading)...)
		}
		return candidates
	})
	// Tables from a folder listing have a row for each folder too.
	l.Items = slices.DeleteFunc(l.Items, func(it *Item) bool {
		return it.refused == nil && it.Claims.Empty() && (it.Path == "." || l.Tree.HasFolder(it.Path))
	})
}

func (l *List) assign(candidates func(*Item) []string) {
	for _, it := range l.Items {
		if it.File != "" || it.refused != nil || l.Tree.Obstacle(it.readings()[0]) != nil {
			continue
		}
		for _, file := range candidates(it) {
			if l.Tree.HasFile(file) && l.owners[file] == nil {
				it.File, l.owners[file] = file, it
				break
			}
		}
	}
}

// Exempts reports whether a path need not be listed.
func (l *List) Exempts(path string) bool { return l.Ignore != nil && l.Ignore(path) }

// Drop takes items out of a located list.
func (l *List) Drop(unwanted func(*Item) bool) { l.Items = slices.DeleteFunc(l.Items, unwanted) }

// Owner returns the item that lists a file of the tree, or nil.
func (l *List) Owner(file string) *Item { return l.owners[file] }

// Twin returns the item that took the file whose name differs from that of a
// missing item only in case or normal form, if it is listed with the same digests.
func (l *List) Twin(missing *Item) *Item {
	for _, file := range l.Tree.similar(missing.Path) {
		if it := l.owners[file]; it != nil && it.Claims.Expected() == missing.Claims.Expected() {
			return it
		}
	}
	return nil
}

// Settle gives the verdict on an item whose file the caller has read, so that Check need not.
func (it *Item) Settle(size int64, found Digests, readErr error) Result {
	r := it.judge(size, found, readErr)
	it.settled = r.Verdict
	return r
}

func (it *Item) judge(size int64, found Digests, readErr error) Result {
	if readErr != nil {
		return failed(it.File, readErr)
	}
	r := it.Claims.Judge(it.File, size, found)
	if it.unlisted && r.Verdict == record.VerdictOK {
		r.Verdict, r.Message = record.VerdictNew, "it matches its companion"
	}
	if !slices.Contains(it.readings(), it.File) {
		if r.Warning != "" {
			r.Warning += "; "
		}
		r.Warning += fmt.Sprintf("listed as %s, which differs in case or Unicode form", names.Display(it.Path))
	}
	return r
}

// Unread returns the verdict on an item that needs no reading.
func (l *List) Unread(it *Item) (r Result, ok bool) {
	switch {
	case it.settled != "":
		return Result{Path: it.File, Verdict: it.settled, Settled: true}, true
	case it.refused != nil:
		return failed(it.Path, it.refused), true
	case it.File != "" && it.Claims.Empty():
		return failed(it.File, errNoDigest), true
	case it.File != "":
		return Result{}, false
	case it.movedTo != "":
		return Result{Path: it.Path, Verdict: record.VerdictMoved, To: it.movedTo, Message: "its content is at another path"}, true
	}
	for _, reading := range it.readings() {
		if err := l.Tree.Obstacle(reading); err != nil {
			return failed(it.Path, err), true
		}
	}
	r = Result{Path: it.Path, Verdict: record.VerdictMissing, Expected: it.Claims.Expected(), Message: "it is listed, with no checksum, and is not there"}
	if len(it.Claims.list) > 0 {
		r.Message = fmt.Sprintf("it is listed in %s, and is not there", it.Claims.list[0])
	}
	return r, true
}
