package ledger

import (
	"cmp"
	"context"
	"database/sql"
	"math"
	"slices"
	"strings"
	"time"
)

// fewFiles is the most files that are sooner read by path and sorted than found through an index of age.
const fewFiles = 50_000

// ageIndex is an index of files by the time of a check. Two of them hold every file between them.
type ageIndex struct{ column, holds string }

func ageIndexes(quick bool) [2]ageIndex {
	indexes := [2]ageIndex{{"checked_at", "quick_at = checked_at"}, {"checked_at", "quick_at <> checked_at"}}
	if quick {
		indexes[1].column = "quick_at"
	}
	return indexes
}

// ageRange is the files in and below dir that were last checked in [from, to).
type ageRange struct {
	dir      string
	quick    bool
	from, to int64
	byPath   bool // the folder has few files
}

// condition selects the range's share of one index. The column it returns gives the order of age.
func (l *Ledger) condition(r ageRange, index ageIndex) (condition string, args []any, column string) {
	if r.byPath {
		condition, args = l.under(r.dir)
		column = index.column + " + 0" // which no index has
	} else {
		condition, args = l.underAs("{filtered dir}", r.dir)
		column = index.column
	}
	return condition + " AND " + index.holds + " AND " + column + " < ?", append(args, r.to), column
}

// Due asks for the files that have gone longest without a check.
type Due struct {
	Dir    string
	Before time.Time // last checked before this
	Quick  bool      // a quick check counts as one
	After  *File     // the last file of the previous page
	Limit  int
}

// Due returns one page of files with no open finding, longest unchecked first.
func (l *Ledger) Due(ctx context.Context, q Due) ([]*File, error) {
	whole := ageRange{dir: q.Dir, quick: q.Quick, from: math.MinInt64, to: stamp(q.Before)}
	if q.After != nil {
		whole.from = stamp(q.After.LastCheck(q.Quick))
	}
	ranges, err := l.narrow(ctx, whole)
	var page []*File
	for i := 0; err == nil && i < len(ranges) && len(page) < q.Limit; i++ {
		var files []*File
		files, err = l.oldest(ctx, ranges[i], " AND finding = ''", q.After, q.Limit-len(page))
		page = append(page, files...)
	}
	return page, err
}

// narrow cuts a subfolder's range down to the slots in which it has files, so that the rest of the tree is not read.
func (l *Ledger) narrow(ctx context.Context, whole ageRange) ([]ageRange, error) {
	if whole.dir == "" {
		return []ageRange{whole}, nil
	}
	column := "checked_slot"
	if whole.quick {
		column = "quick_slot"
	}
	type filled struct{ start, files int64 }
	under, args := l.under(whole.dir)
	slots, err := collect(ctx, l.db, func(rows *sql.Rows) (s filled, err error) {
		err = rows.Scan(&s.start, &s.files)
		return s, err
	}, "SELECT "+column+", CAST(SUM(files) AS BIGINT) FROM tallies WHERE "+under+" GROUP BY 1 ORDER BY 1", args...)
	var ranges []ageRange
	var files int64
	for _, s := range slots {
		r := whole
		r.from, r.to, files = max(r.from, s.start), min(r.to, slotEnd(s.start)), files+s.files
		if r.from < r.to {
			ranges = append(ranges, r)
		}
	}
	if whole.byPath = files <= fewFiles; whole.byPath {
		return []ageRange{whole}, err
	}
	return ranges, err
}

// oldest returns the first files of a range that meet a further condition and come after a file, which may be nil.
func (l *Ledger) oldest(ctx context.Context, r ageRange, further string, after *File, limit int) ([]*File, error) {
	start := []any{r.from, "", ""}
	if after != nil && stamp(after.LastCheck(r.quick)) == r.from {
		start = appendKey(start[:1], after.Path)
	}
	var all []*File
	for _, index := range ageIndexes(r.quick) {
		condition, args, column := l.condition(r, index)
		files, err := l.files(ctx, condition+further+" AND ("+column+", dir, name) > (?, ?, ?) ORDER BY "+column+", dir, name LIMIT ?",
			append(append(args, start...), limit)...)
		if err != nil {
			return nil, err
		}
		all = append(all, files...)
	}
	slices.SortFunc(all, func(a, b *File) int {
		dirA, nameA := split(a.Path)
		dirB, nameB := split(b.Path)
		return cmp.Or(cmp.Compare(stamp(a.LastCheck(r.quick)), stamp(b.LastCheck(r.quick))), strings.Compare(dirA, dirB), strings.Compare(nameA, nameB))
	})
	return all[:min(limit, len(all))], nil
}

func (l *Ledger) countIn(ctx context.Context, r ageRange) (total int64, _ error) {
	for _, index := range ageIndexes(r.quick) {
		condition, args, column := l.condition(r, index)
		n, err := first(collect(ctx, l.db, scanOne[int64], "SELECT COUNT(*) FROM files WHERE "+condition+" AND "+column+" >= ?", append(args, r.from)...))
		if err != nil {
			return 0, err
		}
		total += n
	}
	return total, nil
}
