package ledger

import (
	"context"
	"database/sql"
	"errors"
	"path/filepath"
)

// Own returns the one location of a ledger that lies inside the folder it
// describes. It has no path or host, so it follows the folder anywhere.
func (db *DB) Own() *Ledger { return &Ledger{db: db} }

// Find returns the location whose root on this host is dir or its nearest
// parent, and that root. The ledger is nil if there is none.
func (db *DB) Find(ctx context.Context, host, dir string) (*Ledger, string, error) {
	for {
		l := &Ledger{db: db}
		err := db.sql.QueryRowContext(ctx, "SELECT location FROM mounts WHERE host = ? AND path = ?", escape(host), escape(dir)).Scan(&l.location)
		if !errors.Is(err, sql.ErrNoRows) {
			return l, dir, db.fail(err)
		}
		parent := filepath.Dir(dir)
		if parent == dir {
			return nil, "", nil
		}
		dir = parent
	}
}

// Register returns the location whose root on this host is root, making it if need be.
func (db *DB) Register(ctx context.Context, host, root string) (*Ledger, error) {
	l := &Ledger{db: db}
	host, root = escape(host), escape(root)
	return l, db.transact(ctx, func(tx *sql.Tx) error {
		err := tx.QueryRowContext(ctx, "SELECT location FROM mounts WHERE host = ? AND path = ?", host, root).Scan(&l.location)
		if !errors.Is(err, sql.ErrNoRows) {
			return err
		}
		if err := tx.QueryRowContext(ctx, "INSERT INTO locations (label) VALUES (?) RETURNING id", host+":"+root).Scan(&l.location); err != nil {
			return err
		}
		_, err = tx.ExecContext(ctx, "INSERT INTO mounts (host, path, location) VALUES (?, ?, ?)", host, root, l.location)
		return err
	})
}
