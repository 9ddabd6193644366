// Package ledger keeps baselines, verdicts and history in SQL.
//
// Paths are relative to a location's root, with "/"; the root itself is "".
// The SQL is what SQLite and PostgreSQL have in common.
package ledger

import (
	"context"
	"database/sql"
	"errors"
	"fmt"
	"net/url"
	"path"
	"strings"
	"syscall"
	"time"
	"unicode/utf8"
)

var (
	// ErrDamaged marks a ledger that is not a sound database.
	ErrDamaged = errors.New("the ledger is damaged")
	// ErrFull marks a write for which the disk had no room.
	ErrFull = fmt.Errorf("the disk is full (%w); nothing recorded is lost: free some space and run the command again", syscall.ENOSPC)
	// ErrNewer marks a ledger from a later release.
	ErrNewer = errors.New("the ledger was written by a newer techmd; upgrade techmd to use it")
)

// DB is an open ledger database, which may hold many locations.
type DB struct {
	sql      *sql.DB
	name     string
	readOnly bool
}

// Ledger is the part of a database that belongs to one folder tree.
type Ledger struct {
	db       *DB
	location int64
}

// Close closes the database.
func (db *DB) Close() error { return db.sql.Close() }

// ReadOnly reports whether nothing can be recorded.
func (l *Ledger) ReadOnly() bool { return l.db.readOnly }

// fail names the ledger in an error.
func (db *DB) fail(err error) error {
	if err == nil {
		return nil
	}
	return fmt.Errorf("ledger %s: %w", db.name, classify(err))
}

// each calls scan for every row of a query.
func (db *DB) each(ctx context.Context, scan func(*sql.Rows) error, query string, args ...any) error {
	rows, err := db.sql.QueryContext(ctx, query, args...)
	if err != nil {
		return db.fail(err)
	}
	defer rows.Close()
	for rows.Next() {
		if err := scan(rows); err != nil {
			return db.fail(err)
		}
	}
	return db.fail(rows.Err())
}

// transact runs do in one transaction.
func (db *DB) transact(ctx context.Context, do func(*sql.Tx) error) error {
	tx, err := db.sql.BeginTx(ctx, nil)
	if err != nil {
		return db.fail(err)
	}
	if err := do(tx); err != nil {
		_ = tx.Rollback() // err is the cause worth reporting
		return db.fail(err)
	}
	return db.fail(tx.Commit())
}

// under is the condition for a folder and all below it, with its arguments.
func (l *Ledger) under(dir string) (string, []any) {
	if dir == "" {
		return "location = ?", []any{l.location}
	}
	d := escape(dir)
	// "0" follows "/" in byte order. The outer range lets an index do the work.
	return "location = ? AND dir >= ? AND dir < ? AND (dir = ? OR dir >= ?)", []any{l.location, d, d + "0", d, d + "/"}
}

func split(p string) (dir, name string) {
	dir, name = path.Split(p)
	return escape(strings.TrimSuffix(dir, "/")), escape(name)
}

func join(dir, name string) string {
	if dir == "" {
		return unescape(name)
	}
	return unescape(dir + "/" + name)
}

// escape makes any bytes storable as SQL text: "%", NUL and what is not UTF-8 become %XX.
func escape(s string) string {
	if utf8.ValidString(s) && !strings.ContainsAny(s, "%\x00") {
		return s
	}
	var b strings.Builder
	for len(s) > 0 {
		r, width := utf8.DecodeRuneInString(s)
		if r == '%' || r == 0 || r == utf8.RuneError && width == 1 {
			fmt.Fprintf(&b, "%%%02X", s[0])
		} else {
			b.WriteString(s[:width])
		}
		s = s[width:]
	}
	return b.String()
}

func unescape(s string) string {
	if plain, err := url.PathUnescape(s); err == nil {
		return plain
	}
	return s
}

// stamp stores a time as nanoseconds since 1970; 0 stands for never.
func stamp(t time.Time) int64 {
	if t.IsZero() {
		return 0
	}
	return t.UnixNano()
}

func timeOf(nanoseconds int64) time.Time {
	if nanoseconds == 0 {
		return time.Time{}
	}
	return time.Unix(0, nanoseconds).UTC()
}
