// Package cluster spreads the reading of a scan or an audit over many machines.
//
// A run has one leader, which does all that a local run does, with the same
// code, except read media: it walks, judges, commits and reports. Its reads go
// in batches through River to workers, which answer with digests and facts.
// So a worker gives no verdict and writes nothing, and a batch that is read
// twice is harmless. The leader is the caller or, for a detached run, a worker.
package cluster

import (
	"context"
	"errors"
	"fmt"
	"log/slog"
	"sync"
	"time"

	"github.com/jackc/pgx/v5"
	"github.com/riverqueue/river"
	"github.com/riverqueue/river/riverdriver/riverpgxv5"
	"github.com/riverqueue/river/rivermigrate"

	"github.com/techmd/techmd/internal/ledger"
)

// ErrNoServer is the error of a ledger that cannot hold a queue.
var ErrNoServer = errors.New("a cluster needs a PostgreSQL ledger: give --ledger postgres://USER@HOST/DATABASE")

// database is the ledger's server. Its calls wait out a restart, so each must be safe to repeat.
type database struct{ *ledger.DB }

// connect prepares a ledger for a cluster, and tells of each time that its server is lost.
func connect(ctx context.Context, db *ledger.DB, tell func(string)) (database, error) {
	if db.Pool() == nil {
		return database{}, ErrNoServer
	}
	var mu sync.Mutex
	var last time.Time
	db.Outwait(func(err error) {
		mu.Lock()
		defer mu.Unlock()
		if time.Since(last) > time.Minute {
			tell(fmt.Sprintf("waiting for the database to come back (%v)", err))
		}
		last = time.Now()
	})
	d := database{db}
	return d, d.Persist(ctx, func() error { return d.migrateQueue(ctx) })
}

// migrateQueue makes River's tables. Its migrations cannot share a transaction, so a session holds the lock.
func (d database) migrateQueue(ctx context.Context) error {
	migrator, err := rivermigrate.New(riverpgxv5.New(d.Pool()), &rivermigrate.Config{Logger: slog.New(slog.DiscardHandler)})
	if err != nil {
		return err
	}
	if state, err := migrator.Validate(ctx, nil); err != nil || state.OK {
		return err
	}
	conn, err := d.session(ctx)
	if err != nil {
		return err
	}
	defer conn.Close(ctx)
	if _, err := conn.Exec(ctx, "SELECT pg_advisory_lock('runs'::regclass::oid::integer, 0)"); err != nil {
		return err
	}
	_, err = migrator.Migrate(ctx, rivermigrate.DirectionUp, nil)
	return err
}

// session opens a connection outside the pool.
func (d database) session(ctx context.Context) (*pgx.Conn, error) {
	return pgx.ConnectConfig(ctx, d.Pool().Config().ConnConfig)
}

// exec reports whether the statement changed a row.
func (d database) exec(ctx context.Context, statement string, args ...any) (changed bool, err error) {
	err = d.Persist(ctx, func() error {
		tag, err := d.Pool().Exec(ctx, statement, args...)
		changed = tag.RowsAffected() > 0
		return err
	})
	return changed, err
}

func query[T any](ctx context.Context, d database, scan pgx.RowToFunc[T], statement string, args ...any) (all []T, err error) {
	err = d.Persist(ctx, func() error {
		rows, _ := d.Pool().Query(ctx, statement, args...) // CollectRows returns its error
		all, err = pgx.CollectRows(rows, scan)
		return err
	})
	return all, err
}

// holds runs a query for one truth.
func (d database) holds(ctx context.Context, statement string, args ...any) (bool, error) {
	answers, err := query(ctx, d, pgx.RowTo[bool], statement, args...)
	return len(answers) == 1 && answers[0], err
}

// inserter returns a River client that only adds jobs.
func (d database) inserter() (*river.Client[pgx.Tx], error) {
	return river.NewClient(riverpgxv5.New(d.Pool()), &river.Config{Logger: slog.New(slog.DiscardHandler), FetchCooldown: fetchCooldown})
}

// lingering returns a context for tidying up, which outlasts ctx by a moment.
func lingering(ctx context.Context) (context.Context, context.CancelFunc) {
	longer, cancel := context.WithCancel(context.WithoutCancel(ctx))
	stop := context.AfterFunc(ctx, func() { time.AfterFunc(5*time.Second, cancel) })
	return longer, func() { stop(); cancel() }
}

// pause reports whether ctx lasted so long.
func pause(ctx context.Context, d time.Duration) bool {
	select {
	case <-time.After(d):
		return true
	case <-ctx.Done():
		return false
	}
}
