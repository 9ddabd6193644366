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
	dialect  *dialect
	server   *server // nil for SQLite
	name     string
	readOnly bool
}

// Ledger is the part of a database that belongs to one folder tree.
type Ledger struct {
	db       *DB
	location int64
	once     sql.Null[int64] // see LogChecksOnce
}

// Options says how to open a ledger.
type Options struct {
	ReadOnly bool
	// Verify reads the whole of an SQLite file first, and fails with ErrDamaged if it is unsound.
	Verify bool
}

// Open opens the ledger at target, a file or a PostgreSQL URL, creating or upgrading it unless it is read-only.
func Open(ctx context.Context, target string, opts Options) (*DB, error) {
	open := openSQLite
	if IsURL(target) {
		open = openPostgres
	}
	db, err := open(ctx, target, opts)
	if err != nil {
		return nil, err
	}
	if err := db.migrate(ctx); err != nil {
		_ = db.Close() // err is the cause worth reporting
		return nil, err
	}
	return db, nil
}

// Close closes the database.
func (db *DB) Close() error {
	if db.server != nil {
		defer db.server.close()
	}
	return db.sql.Close()
}

// Name names the database in messages. It holds no password.
func (db *DB) Name() string { return db.name }

// DB returns the database that holds the ledger.
func (l *Ledger) DB() *DB { return l.db }

// Location returns the number of the ledger's tree; zero for a tree's own ledger.
func (l *Ledger) Location() int64 { return l.location }

// ReadOnly reports whether nothing can be recorded.
func (l *Ledger) ReadOnly() bool { return l.db.readOnly }

// fail names the ledger in an error.
func (db *DB) fail(err error) error {
	if err == nil {
		return nil
	}
	return fmt.Errorf("ledger %s: %w", db.name, classify(err))
}

// under is the condition for a folder and all below it, with its arguments.
func (l *Ledger) under(dir string) (string, []any) { return l.underAs("dir", dir) }

// underAs is under with another expression for the folder's column.
func (l *Ledger) underAs(column, dir string) (string, []any) {
	if dir == "" {
		return "location = ?", []any{l.location}
	}
	d := escape(dir)
	// "0" follows "/" in byte order. The outer range lets an index do the work.
	return fmt.Sprintf("location = ? AND %[1]s >= ? AND %[1]s < ? AND (%[1]s = ? OR %[1]s >= ?)", column), []any{l.location, d, d + "0", d, d + "/"}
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
	if utf8.ValidString(s) && strings.IndexByte(s, '%') < 0 && strings.IndexByte(s, 0) < 0 {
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
	if strings.IndexByte(s, '%') < 0 {
		return s
	}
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
