package ledger

import (
	"context"
	"database/sql"
	"errors"
	"fmt"
	"strings"
)

// migrations[n] takes a ledger from version n to n+1. A released one is never edited.
var migrations = [][]string{{
	`CREATE TABLE locations (id {serial}, label TEXT NOT NULL)`,
	`CREATE TABLE mounts (
		host {name} NOT NULL, path {name} NOT NULL, location BIGINT NOT NULL,
		PRIMARY KEY (host, path))`,
	`CREATE TABLE folders (
		location BIGINT NOT NULL, dir {name} NOT NULL, name {name} NOT NULL,
		inventoried INTEGER NOT NULL,
		PRIMARY KEY (location, dir, name)) {clustered}`,
	`CREATE TABLE faults (location BIGINT NOT NULL, dir {name} NOT NULL, PRIMARY KEY (location, dir))`,
	`CREATE TABLE files (
		location BIGINT NOT NULL, dir {name} NOT NULL, name {name} NOT NULL,
		size BIGINT NOT NULL, modified TEXT NOT NULL, mime TEXT NOT NULL, status TEXT NOT NULL,
		digests TEXT NOT NULL, generated_by_us INTEGER NOT NULL,
		arrived_at BIGINT NOT NULL, checked_at BIGINT NOT NULL, quick_at BIGINT NOT NULL,
		finding TEXT NOT NULL,
		PRIMARY KEY (location, dir, name)) {clustered}`,
	`CREATE INDEX files_by_check ON files (location, checked_at, dir, name)`,
	`CREATE INDEX files_with_findings ON files (location, dir, name) WHERE finding <> ''`,
	`CREATE TABLE blocks (
		location BIGINT NOT NULL, xxh3 TEXT NOT NULL, block_size BIGINT NOT NULL, sums {bytes} NOT NULL,
		PRIMARY KEY (location, xxh3))`,
	`CREATE TABLE events (
		id {serial}, location BIGINT NOT NULL, dir {name} NOT NULL, name {name} NOT NULL,
		at BIGINT NOT NULL, kind TEXT NOT NULL, outcome TEXT NOT NULL, agent TEXT NOT NULL,
		reason TEXT NOT NULL, other TEXT NOT NULL, old_digests TEXT NOT NULL, digests TEXT NOT NULL)`,
	`CREATE INDEX events_by_file ON events (location, dir, name)`,
	`CREATE TABLE audits (
		id {serial}, location BIGINT NOT NULL, dir {name} NOT NULL, quick INTEGER NOT NULL, rolling INTEGER NOT NULL,
		started_at BIGINT NOT NULL, resumed_at BIGINT NOT NULL, finished_at BIGINT NOT NULL,
		files BIGINT NOT NULL, bytes BIGINT NOT NULL, findings BIGINT NOT NULL)`,
}}

// sqliteTypes spells the few words of the schema on which databases differ.
var sqliteTypes = strings.NewReplacer("{serial}", "INTEGER PRIMARY KEY", "{name}", "TEXT", "{bytes}", "BLOB", "{clustered}", "WITHOUT ROWID")

const versionQuery = "SELECT version FROM schema_version"

func (db *DB) migrate(ctx context.Context) error {
	var version int
	err := db.sql.QueryRowContext(ctx, versionQuery).Scan(&version)
	switch {
	case err == nil && version == len(migrations):
		return nil
	case err == nil && version > len(migrations):
		return db.fail(ErrNewer)
	case db.readOnly && err == nil:
		return db.fail(errors.New("it needs an upgrade but cannot be written"))
	case db.readOnly:
		return db.fail(err)
	}
	// The transaction is exclusive, so of two processes that start together one finds the work done.
	return db.transact(ctx, func(tx *sql.Tx) error { return upgrade(ctx, tx) })
}

func upgrade(ctx context.Context, tx *sql.Tx) error {
	if _, err := tx.ExecContext(ctx, "CREATE TABLE IF NOT EXISTS schema_version (version INTEGER NOT NULL)"); err != nil {
		return err
	}
	var version int
	err := tx.QueryRowContext(ctx, versionQuery).Scan(&version)
	if errors.Is(err, sql.ErrNoRows) {
		_, err = tx.ExecContext(ctx, "INSERT INTO schema_version VALUES (0)")
	}
	switch {
	case err != nil:
		return err
	case version > len(migrations):
		return ErrNewer
	case version < 0:
		return fmt.Errorf("%w (its version is %d)", ErrDamaged, version)
	}
	for _, statements := range migrations[version:] {
		for _, statement := range statements {
			if _, err := tx.ExecContext(ctx, sqliteTypes.Replace(statement)); err != nil {
				return err
			}
		}
	}
	_, err = tx.ExecContext(ctx, "UPDATE schema_version SET version = ?", len(migrations))
	return err
}
