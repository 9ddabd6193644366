package ledger

import (
	"context"
	"database/sql"
	"math"
	"time"
)

// Format counts the files of one MIME type.
type Format struct {
	MIME    string `json:"mime"`
	Files   int64  `json:"files"`
	Bytes   int64  `json:"bytes"`
	Damaged int64  `json:"damaged,omitempty"`
}

// Totals sums up a folder and all below it.
type Totals struct {
	Formats []Format  // by MIME type
	Oldest  time.Time // the oldest full check, of the files that have had one
	Never   int64     // files that have had none
	Overdue int64     // files that have had none since the time asked about
}

// Totals returns the sums for dir, counting as overdue what was last checked before due.
func (l *Ledger) Totals(ctx context.Context, dir string, due time.Time) (Totals, error) {
	var t Totals
	var files, inLastSlot int64
	type sums struct {
		Format
		oldest                     sql.NullInt64
		never, overdue, inLastSlot int64
	}
	limit := max(1, stamp(due))
	under, args := l.under(dir)
	formats, err := collect(ctx, l.db, func(rows *sql.Rows) (s sums, err error) {
		err = rows.Scan(&s.MIME, &s.Files, &s.Bytes, &s.Damaged, &s.oldest, &s.never, &s.overdue, &s.inLastSlot)
		s.MIME = unescape(s.MIME)
		return s, err
	}, `SELECT mime, CAST(SUM(files) AS BIGINT), CAST(SUM(bytes) AS BIGINT), CAST(SUM(damaged) AS BIGINT), MIN(NULLIF(checked_slot, 0)),
		CAST(SUM(CASE WHEN checked_slot = 0 THEN files ELSE 0 END) AS BIGINT),
		CAST(SUM(CASE WHEN checked_slot < ? THEN files ELSE 0 END) AS BIGINT),
		CAST(SUM(CASE WHEN checked_slot = ? THEN files ELSE 0 END) AS BIGINT)
		FROM tallies WHERE `+under+" GROUP BY mime ORDER BY mime", append([]any{slot(limit), slot(limit)}, args...)...)
	oldest := int64(math.MaxInt64)
	for _, s := range formats {
		t.Formats, t.Never, t.Overdue = append(t.Formats, s.Format), t.Never+s.never, t.Overdue+s.overdue
		if files, inLastSlot = files+s.Files, inLastSlot+s.inLastSlot; s.oldest.Valid {
			oldest = min(oldest, s.oldest.Int64)
		}
	}
	if err != nil || files == t.Never {
		return t, err
	}
	byPath := dir != "" && files <= fewFiles
	if inLastSlot > 0 {
		n, err := l.countIn(ctx, ageRange{dir: dir, from: slot(limit), to: limit, byPath: byPath})
		if t.Overdue += n; err != nil {
			return t, err
		}
	}
	f, err := first(l.oldest(ctx, ageRange{dir: dir, from: oldest, to: slotEnd(oldest), byPath: byPath}, "", nil, 1))
	if f != nil {
		t.Oldest = f.Checked
	}
	return t, err
}

// Faults returns the folders in and below dir at which something was last seen to be wrong.
func (l *Ledger) Faults(ctx context.Context, dir string) ([]string, error) {
	under, args := l.under(dir)
	return collect(ctx, l.db, func(rows *sql.Rows) (string, error) {
		dir, err := scanOne[string](rows)
		return unescape(dir), err
	}, "SELECT dir FROM faults WHERE "+under+" ORDER BY dir", args...)
}
