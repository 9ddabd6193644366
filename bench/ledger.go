package main

import (
	"bytes"
	"context"
	"database/sql"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"time"

	"github.com/techmd/techmd/internal/ledger"
	"github.com/techmd/techmd/internal/store"
)

const filesInVolume, collections = 100, 10

// fillLedger makes volumes of 100 files in ten collections, checked in order over 200 days, with a finding in 100,000.
// Its verbs are the files, the location, the files in a collection, the first check, and the time between checks.
const fillLedger = `INSERT INTO files
	WITH RECURSIVE numbers (n) AS (SELECT CAST(0 AS BIGINT) UNION ALL SELECT n + 1 FROM numbers WHERE n + 1 < %d)
	SELECT %d, 'collection' || CAST(n / %d AS TEXT) || '/volume' || CAST(10000000 + n / 100 AS TEXT), 'page' || CAST(1000 + n %% 100 AS TEXT) || '.tif',
		100000000, '2020-01-02T03:04:05.123456789Z', 'image/tiff', 'ok', '%[6]s', 0, 0, %[4]d + n * %[5]d, %[4]d + n * %[5]d,
		CASE WHEN n %% 100000 = 99999 THEN 'corrupt' ELSE '' END FROM numbers`

const fillTallies = `INSERT INTO tallies SELECT location, dir, mime, (checked_at >> 37) << 37, (quick_at >> 37) << 37, COUNT(*), SUM(size), 0
	FROM files GROUP BY 1, 2, 3, 4, 5`

func largePostgres(b *bench) error {
	return withDatabase(func(address string) error {
		return b.largeLedger("pgx", address, "SELECT pg_total_relation_size('files') + pg_total_relation_size('tallies')", "VACUUM ANALYZE")
	})
}

func largeSQLite(b *bench) error {
	return b.largeLedger("sqlite", filepath.Join(b.scratch, "ledger.db"), "SELECT page_count * page_size FROM pragma_page_count, pragma_page_size")
}

func (b *bench) largeLedger(driver, address, sizeQuery string, settle ...string) error {
	if b.ledgerFiles < 10_000*collections || b.ledgerFiles%(collections*filesInVolume) != 0 {
		return errors.New("-ledger-files must be whole thousands, and at least 100000")
	}
	ctx, root := context.Background(), store.Resolve(filepath.Join(b.scratch, "tree"))
	db, err := ledger.Open(ctx, address, ledger.Options{})
	if err != nil {
		return err
	}
	defer db.Close()
	l, err := db.Register(ctx, ledger.ThisHost(), root)
	if err != nil {
		return err
	}
	const span = 200 * 24 * time.Hour
	fill := fmt.Sprintf(fillLedger, b.ledgerFiles, l.Location(), b.ledgerFiles/collections, time.Now().Add(-span).UnixNano(), int64(span)/b.ledgerFiles,
		fmt.Sprintf("md5:%032d sha256:%064d xxh3:%032d", 0, 0, 0))
	size, err := runSQL(driver, address, append([]string{fill, fillTallies}, settle...), sizeQuery)
	if err != nil {
		return err
	}
	fmt.Printf("  %d files, %d bytes each without events\n", b.ledgerFiles, size/b.ledgerFiles)
	// The last folders' checks lie behind all others in the index of age.
	volume := fmt.Sprintf("collection%d/volume%d", collections-1, 10_000_000+b.ledgerFiles/filesInVolume-1)
	if err := os.MkdirAll(filepath.Join(root, volume), 0o755); err != nil {
		return err
	}
	for _, folder := range []struct {
		label, key string
		files      int64
	}{{"root", "", b.ledgerFiles}, {"a tenth", filepath.Dir(volume), b.ledgerFiles / collections}, {"one folder", volume, filesInVolume}} {
		costs, err := b.best(b.status(address, filepath.Join(root, folder.key), folder.files), nextBatch(l, folder.key, false), nextBatch(l, folder.key, true))
		if err != nil {
			return err
		}
		for i, what := range []string{"status", "next batch", "quick batch"} {
			printRow(what+", "+folder.label, costs[i], "seconds"+target{atMost: 1}.judge(costs[i].wall.Seconds()))
		}
	}
	return nil
}

// runSQL runs statements, and then a query for one number.
func runSQL(driver, address string, statements []string, query string) (n int64, err error) {
	db, err := sql.Open(driver, address)
	if err != nil {
		return 0, err
	}
	defer db.Close()
	for _, statement := range statements {
		if _, err := db.Exec(statement); err != nil {
			return 0, err
		}
	}
	err = db.QueryRow(query).Scan(&n)
	return n, err
}

// status is the trial of the whole command, which must count the files and exit 1 for the open findings.
func (b *bench) status(address, dir string, files int64) trial {
	return func() (cost, error) {
		start := time.Now()
		out, err := b.techmd(b.kernels[0], "status", dir, "--ledger", address, "--json").CombinedOutput()
		c := cost{wall: time.Since(start)}
		if exit, ok := errors.AsType[*exec.ExitError](err); !ok || exit.ExitCode() != 1 || !bytes.Contains(out, fmt.Appendf(nil, `"summary":{"files":%d,`, files)) {
			return c, errors.Join(err, fmt.Errorf("status does not show %d files and their findings: %.500s", files, out))
		}
		return c, nil
	}
}

// nextBatch is the trial of the query by which a rolling audit takes its next thousand files.
func nextBatch(l *ledger.Ledger, dir string, quick bool) trial {
	return func() (cost, error) {
		start := time.Now()
		files, err := l.Due(context.Background(), ledger.Due{Dir: dir, Before: start, Quick: quick, Limit: 1000})
		if err == nil && len(files) < filesInVolume-1 {
			err = fmt.Errorf("only %d files are due in %q", len(files), dir)
		}
		return cost{wall: time.Since(start)}, err
	}
}
