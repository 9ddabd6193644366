package ledger

import (
	"context"
	"database/sql"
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
	under, args := l.under(dir)
	err := l.db.each(ctx, func(rows *sql.Rows) error {
		var f Format
		var oldest sql.NullInt64
		var never, overdue int64
		err := rows.Scan(&f.MIME, &f.Files, &f.Bytes, &f.Damaged, &oldest, &never, &overdue)
		if at := timeOf(oldest.Int64); oldest.Valid && (t.Oldest.IsZero() || at.Before(t.Oldest)) {
			t.Oldest = at
		}
		t.Formats, t.Never, t.Overdue = append(t.Formats, f), t.Never+never, t.Overdue+overdue
		return err
	}, `SELECT mime, COUNT(*), CAST(SUM(size) AS BIGINT), COUNT(*) FILTER (WHERE status = 'damaged'),
		MIN(NULLIF(checked_at, 0)), COUNT(*) FILTER (WHERE checked_at = 0), COUNT(*) FILTER (WHERE checked_at < ?)
		FROM files WHERE `+under+" GROUP BY mime ORDER BY mime", append([]any{max(1, stamp(due))}, args...)...)
	return t, err
}

// Faults returns the folders in and below dir at which something was last seen to be wrong.
func (l *Ledger) Faults(ctx context.Context, dir string) ([]string, error) {
	var dirs []string
	under, args := l.under(dir)
	err := l.db.each(ctx, func(rows *sql.Rows) error {
		var d string
		err := rows.Scan(&d)
		dirs = append(dirs, unescape(d))
		return err
	}, "SELECT dir FROM faults WHERE "+under+" ORDER BY dir", args...)
	return dirs, err
}
