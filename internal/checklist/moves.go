package checklist

import (
	"context"
	"slices"
	"sync"

	"github.com/techmd/techmd/fixity"
	"github.com/techmd/techmd/internal/record"
)

// findMoves looks for the content of missing items among the files that are
// not listed, and returns the rest of those in order. They are read only if
// something is missing, and each answers for one item at most.
func (l *List) findMoves(ctx context.Context, reading Reading) (unlisted []string, err error) {
	for file := range l.Tree.Files() {
		if it := l.owners[file]; (it == nil || it.unlisted) && !l.Exempts(file) {
			unlisted = append(unlisted, file)
		}
	}
	slices.SortFunc(unlisted, comparePaths)
	lost := l.lost()
	if len(lost.items) == 0 {
		return unlisted, nil
	}

	var mu sync.Mutex
	contents := map[string]Digests{}
	err = reading.Digest(ctx, func(yield func(Source) bool) {
		for _, file := range unlisted {
			if info, err := l.Tree.Stat(file); err != nil || !lost.anySize && !lost.sizes[info.Size()] {
				continue
			}
			// A file that cannot be read is not shown to be the lost one, which stays missing.
			done := func(_ int64, found Digests, err error) {
				if err == nil && lost.candidates(found) != nil {
					mu.Lock()
					defer mu.Unlock()
					contents[file] = found
				}
			}
			if !yield(Source{Path: l.Tree.Abs(file), Algorithms: lost.algorithms, SHA224: lost.sha224, Done: done}) {
				return
			}
		}
	})
	return slices.DeleteFunc(unlisted, func(file string) bool {
		found, ok := contents[file]
		return ok && lost.take(file, found)
	}), err
}

// lostItems is the missing items, by their first digest, and what it takes to recognize them.
type lostItems struct {
	items      map[string][]*Item
	algorithms fixity.Set
	sha224     bool
	sizes      map[int64]bool
	anySize    bool
}

func (l *List) lost() *lostItems {
	lost := &lostItems{items: map[string][]*Item{}, sizes: map[int64]bool{}}
	for _, it := range l.Items {
		if r, _ := l.Unread(it); r.Verdict != record.VerdictMissing || len(it.Claims.list) == 0 {
			continue
		}
		key := it.Claims.list[0].digest
		lost.items[key] = append(lost.items[key], it)
		set, withSHA224 := it.Claims.Needs()
		lost.algorithms |= set
		lost.sha224 = lost.sha224 || withSHA224
		lost.anySize = lost.anySize || !it.Claims.sized
		lost.sizes[it.Claims.size] = true
	}
	return lost
}

// candidates returns the keys under which items may have this content.
func (lost *lostItems) candidates(found Digests) (keys []string) {
	for _, a := range append(lost.algorithms.List(), sha224) {
		if key := found.get(a); len(lost.items[key]) > 0 {
			keys = append(keys, key)
		}
	}
	return keys
}

// take makes file the new place of the first lost item with its content.
func (lost *lostItems) take(file string, found Digests) bool {
	for _, key := range lost.candidates(found) {
		items := lost.items[key]
		for i, it := range items {
			if it.Claims.Judge(file, it.Claims.size, found).Verdict == record.VerdictOK {
				it.movedTo = file
				// Move up what precedes it, which is seldom anything.
				copy(items[1:i+1], items[:i])
				lost.items[key] = items[1:]
				return true
			}
		}
	}
	return false
}
