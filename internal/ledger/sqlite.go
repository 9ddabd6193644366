package ledger

import (
	"context"
	"database/sql"
	"errors"
	"fmt"
	"net/url"
	"os"
	"path/filepath"
	"strings"

	"modernc.org/sqlite"
	sqlite3 "modernc.org/sqlite/lib"
)

func openSQLite(ctx context.Context, file string, opts Options) (*DB, error) {
	db := &DB{dialect: &sqliteDialect, name: file, readOnly: opts.ReadOnly}
	source, err := sqliteSource(file, opts.ReadOnly)
	if err == nil {
		db.sql, err = sql.Open("sqlite", source)
	}
	if err != nil {
		return nil, db.fail(err)
	}
	// SQLite takes one writer, and one connection keeps this process from waiting on itself.
	db.sql.SetMaxOpenConns(1)
	if opts.Verify {
		if err := db.verify(ctx); err != nil {
			_ = db.Close() // err is the cause worth reporting
			return nil, err
		}
	}
	return db, nil
}

// sqliteSource keeps the rollback journal, because WAL is unsafe on a network share.
// Without fullfsync, SQLite on macOS leaves a commit in the drive's cache.
func sqliteSource(file string, readOnly bool) (string, error) {
	abs, err := filepath.Abs(file)
	if err != nil {
		return "", err
	}
	abs = filepath.ToSlash(abs)
	if !strings.HasPrefix(abs, "/") {
		abs = "/" + abs
	}
	query := url.Values{"_pragma": {"busy_timeout(120000)", "synchronous(FULL)", "fullfsync(1)", "cache_size(-16000)", "temp_store(MEMORY)"}}
	if readOnly {
		query.Set("mode", "ro")
	} else {
		query.Set("_txlock", "immediate")
	}
	return "file://" + (&url.URL{Path: abs}).EscapedPath() + "?" + query.Encode(), nil
}

const smallLedger = 4 << 20

func (db *DB) verify(ctx context.Context) error {
	// Comparing the indexes with their tables takes too long for a large ledger.
	check := "PRAGMA quick_check(1)"
	if info, err := os.Stat(db.name); err == nil && info.Size() <= smallLedger {
		check = "PRAGMA integrity_check(1)"
	}
	var answer string
	if err := db.sql.QueryRowContext(ctx, check).Scan(&answer); err != nil {
		return db.fail(err)
	}
	if answer != "ok" {
		return db.fail(fmt.Errorf("%w (%s)", ErrDamaged, strings.Join(strings.Fields(answer), " ")))
	}
	return nil
}

// errInterrupted stands for SQLite's "attempt to write a readonly database", from a reader that finds a crash's journal.
var errInterrupted = errors.New("a write to it was interrupted, and a command that only reads cannot undo that; " +
	"keep its -journal file, and run techmd scan or audit as a user who may write to it")

func classify(err error) error {
	if e, ok := errors.AsType[*sqlite.Error](err); ok && !errors.Is(err, ErrDamaged) {
		if e.Code() == sqlite3.SQLITE_READONLY_ROLLBACK {
			return errInterrupted
		}
		switch e.Code() & 0xff {
		case sqlite3.SQLITE_CORRUPT, sqlite3.SQLITE_NOTADB:
			return fmt.Errorf("%w (%w)", ErrDamaged, err)
		case sqlite3.SQLITE_ERROR:
			// The statements are ours, so it is the stored schema that has changed.
			if text := e.Error(); strings.Contains(text, "no such column") || strings.Contains(text, "has no column") {
				return fmt.Errorf("%w (%w)", ErrDamaged, err)
			}
		case sqlite3.SQLITE_FULL:
			return ErrFull
		}
	}
	if sqlState(err) == diskFull {
		return ErrFull
	}
	return err
}
