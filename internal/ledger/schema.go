package ledger

import (
	"context"
	"database/sql"
	"errors"
	"fmt"
	"slices"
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
	// Only a file whose last check was quick pays for two entries; see ageIndex.
	`CREATE INDEX files_by_check ON files (location, checked_at, dir, name) WHERE quick_at = checked_at`,
	`CREATE INDEX files_by_full_check ON files (location, checked_at, dir, name) WHERE quick_at <> checked_at`,
	`CREATE INDEX files_by_quick_check ON files (location, quick_at, dir, name) WHERE quick_at <> checked_at`,
	`CREATE TABLE tallies (
		location BIGINT NOT NULL, dir {name} NOT NULL, mime {name} NOT NULL, checked_slot BIGINT NOT NULL, quick_slot BIGINT NOT NULL,
		files BIGINT NOT NULL, bytes BIGINT NOT NULL, damaged BIGINT NOT NULL,
		PRIMARY KEY (location, dir, mime, checked_slot, quick_slot)) {clustered}`,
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

// serverMigrations[n] follows migrations[n] on PostgreSQL. All but receipts are the cluster's tables.
var serverMigrations = [][]string{{
	`CREATE TABLE receipts (writer TEXT PRIMARY KEY, serial BIGINT NOT NULL)`,
	`CREATE TABLE members (
		id INTEGER GENERATED ALWAYS AS IDENTITY PRIMARY KEY, host TEXT NOT NULL, pid BIGINT NOT NULL, worker BOOLEAN NOT NULL,
		runs BIGINT[] NOT NULL DEFAULT '{}', jobs BIGINT[] NOT NULL DEFAULT '{}', seen_at TIMESTAMPTZ NOT NULL DEFAULT now())`,
	`CREATE TABLE runs (
		id {serial}, location BIGINT NOT NULL, dir BYTEA NOT NULL, command TEXT NOT NULL, detached BOOLEAN NOT NULL,
		plan BYTEA NOT NULL, leader INTEGER NOT NULL DEFAULT 0, started_at TIMESTAMPTZ NOT NULL DEFAULT now(), ended_at TIMESTAMPTZ,
		files BIGINT NOT NULL DEFAULT 0, bytes BIGINT NOT NULL DEFAULT 0, error BYTEA NOT NULL DEFAULT '')`,
	`CREATE INDEX runs_by_location ON runs (location, id)`,
	`CREATE INDEX runs_open ON runs (id) WHERE ended_at IS NULL`,
	`CREATE TABLE run_problems (
		id {serial}, run BIGINT NOT NULL, digest BYTEA NOT NULL, path BYTEA NOT NULL, verdict TEXT NOT NULL, failure BOOLEAN NOT NULL,
		message BYTEA NOT NULL, UNIQUE (run, digest))`,
	`CREATE TABLE answers (id {serial}, run BIGINT NOT NULL, answer BYTEA NOT NULL)`,
}}

const versionQuery = "SELECT version FROM schema_version"

func (db *DB) migrate(ctx context.Context) error {
	var version int
	// This is the first query, and is not tried again: a wrong address should fail at once.
	err := db.sql.QueryRowContext(ctx, versionQuery).Scan(&version)
	switch {
	case err == nil && version == len(migrations):
		return nil
	case err == nil && version > len(migrations):
		return db.fail(ErrNewer)
	case db.server != nil && err != nil && sqlState(err) != undefinedTable:
		return db.fail(err)
	case db.readOnly && err == nil:
		return db.fail(errors.New("it needs an upgrade but cannot be written"))
	case db.readOnly && db.server != nil:
		return db.fail(errors.New("the database holds no ledger yet; run techmd scan with it first"))
	case db.readOnly:
		return db.fail(err)
	}
	return db.transact(ctx, upgrade)
}

func upgrade(s *session) error {
	// Of two processes that start together, one finds the work done.
	if err := s.lock(wholeLedger); err != nil {
		return err
	}
	if err := s.exec("CREATE TABLE IF NOT EXISTS schema_version (version INTEGER NOT NULL)"); err != nil {
		return err
	}
	var version int64
	err := s.number(&version, versionQuery)
	if errors.Is(err, sql.ErrNoRows) {
		err = s.exec("INSERT INTO schema_version VALUES (0)")
	}
	switch {
	case err != nil:
		return err
	case version > int64(len(migrations)):
		return ErrNewer
	case version < 0:
		return fmt.Errorf("%w (its version is %d)", ErrDamaged, version)
	}
	for ; version < int64(len(migrations)); version++ {
		statements := migrations[version]
		if s.db.server != nil {
			statements = slices.Concat(statements, serverMigrations[version])
		}
		for _, statement := range statements {
			if err := s.exec(statement); err != nil {
				return err
			}
		}
	}
	return s.exec("UPDATE schema_version SET version = ?", version)
}
