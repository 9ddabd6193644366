package checklist

import (
	"context"
	"errors"
	"slices"
	"sync"
)

// Options says how to check a list.
type Options struct {
	Reading
	// Ignore tells the paths that need not be listed. They are not reported as new.
	Ignore func(path string) bool
}

// Check reads the listed files and reports on them and on the files that are
// not listed, one call at a time, in order of path.
func (l *List) Check(ctx context.Context, opts Options, report func(Result)) error {
	if l.Tree.bare() {
		report(Result{Path: ".", Verdict: Offline, Message: "the folder is quite empty, as a mount point is with nothing mounted"})
		return nil
	}
	unlisted, err := l.FindMoves(ctx, opts)
	if err != nil {
		return err
	}
	rows := make([]row, 0, len(l.Items)+len(unlisted))
	for _, it := range l.Items {
		rows = append(rows, row{path: it.name(), item: it})
	}
	for _, file := range unlisted {
		if l.owners[file] == nil {
			rows = append(rows, row{path: file})
		}
	}
	for p := range l.Tree.blocked {
		if !opts.ignores(p) && !l.lists(p) {
			rows = append(rows, row{path: p})
		}
	}
	slices.SortStableFunc(rows, func(a, b row) int { return comparePaths(a.path, b.path) })

	out := inOrder{report: report, waiting: map[int]Result{}}
	return opts.Digest(ctx, func(yield func(Source) bool) {
		for i, row := range rows {
			if r, ok := l.unread(row); ok {
				out.put(i, r)
				continue
			}
			s := Source{Path: l.Tree.Abs(row.path), Done: func(size int64, found Digests, err error) {
				if err == nil {
					out.put(i, row.item.Judge(size, found))
				} else if ctx.Err() == nil {
					out.put(i, failed(row.path, err))
				}
			}}
			if s.Algorithms, s.SHA224 = row.item.Claims.Needs(); !yield(s) {
				return
			}
		}
	})
}

func (o Options) ignores(path string) bool { return o.Ignore != nil && o.Ignore(path) }

// lists reports whether an item that was not found has exactly this path.
func (l *List) lists(path string) bool {
	if l.absent == nil {
		l.absent = map[string]bool{}
		for _, it := range l.Items {
			if it.File == "" {
				l.absent[it.Path] = true
			}
		}
	}
	return l.absent[path]
}

// row is one line of the report. It has no item if the path is not listed.
type row struct {
	path string
	item *Item
}

// unread returns the verdict on a row whose file need not be read.
func (l *List) unread(r row) (Result, bool) {
	switch err := l.Tree.blocked[r.path]; {
	case r.item != nil:
		return l.Settled(r.item)
	case errors.Is(err, ErrSpecial):
		return Result{Path: r.path, Verdict: New, Warning: err.Error()}, true
	case err != nil:
		return failed(r.path, err), true
	}
	return Result{Path: r.path, Verdict: New}, true
}

// inOrder passes on numbered results as soon as all earlier ones have come.
type inOrder struct {
	mu      sync.Mutex
	report  func(Result)
	next    int
	waiting map[int]Result
}

func (o *inOrder) put(i int, r Result) {
	o.mu.Lock()
	defer o.mu.Unlock()
	if i != o.next {
		o.waiting[i] = r
		return
	}
	for ok := true; ok; r, ok = o.waiting[o.next] {
		delete(o.waiting, o.next)
		o.report(r)
		o.next++
	}
}
