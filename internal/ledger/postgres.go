package ledger

import (
	"context"
	"crypto/rand"
	"database/sql"
	"database/sql/driver"
	"errors"
	"fmt"
	"io"
	"net"
	"net/url"
	"regexp"
	"strconv"
	"strings"
	"sync"
	"time"

	"github.com/cenkalti/backoff/v5"
	"github.com/jackc/pgx/v5"
	"github.com/jackc/pgx/v5/pgconn"
	"github.com/jackc/pgx/v5/pgxpool"
	"github.com/jackc/pgx/v5/stdlib"
)

// patience is how long a command waits for a server that has gone away, unless it calls Outwait.
const patience = 2 * time.Minute

// PostgreSQL's error codes.
const undefinedTable, diskFull = "42P01", "53100"

// server is what a PostgreSQL ledger has besides its SQL.
type server struct {
	pool    *pgxpool.Pool
	waiting func(error) // see Outwait

	writing sync.Mutex
	writer  string // this handle's name in the table of receipts
	serial  int64  // of its latest write
}

var (
	notAFile = regexp.MustCompile(`(?i)^([a-z][a-z0-9+.-]+://|postgres(ql)?:)|(^|\s)(password|dbname|host)\s*=`)
	secrets  = regexp.MustCompile(`(?i)(postgres(?:ql)?:/+[^:/\s]*:)\S*(@)|(\b(?:ssl)?password\s*=\s*)(?:'[^']*'|[^\s&]+)`)
)

// IsURL reports whether target is meant as a server's address, even a mistaken one, and so is no file's name.
func IsURL(target string) bool { return notAFile.MatchString(target) }

// Redact hides the password of any ledger's URL in a message.
func Redact(message string) string { return secrets.ReplaceAllString(message, "${1}${3}xxxxx${2}") }

// parseURL quotes nothing of a URL that it refuses, since any part of one may be a password.
func parseURL(target string) (*pgxpool.Config, error) {
	const form = "the ledger's URL must be postgres://USER@HOST:PORT/DATABASE, with any of / ? # @ % & in a password percent-encoded"
	u, err := url.Parse(target)
	if err != nil || !strings.HasPrefix(target, "postgres://") && !strings.HasPrefix(target, "postgresql://") ||
		strings.Contains(u.EscapedPath()+u.RawQuery, "@") || strings.Contains(target, "#") || strings.Count(target, "@") > 1 {
		return nil, errors.New(form)
	}
	for setting := range strings.SplitSeq(u.RawQuery, "&") {
		if setting != "" && !strings.Contains(setting, "=") {
			return nil, errors.New(form)
		}
	}
	config, err := pgxpool.ParseConfig(target)
	if err != nil {
		return nil, errors.New("the ledger's URL or a PG variable has a setting that is not valid; check the port, sslmode, service and any certificate's file")
	}
	return config, nil
}

func openPostgres(ctx context.Context, target string, opts Options) (*DB, error) {
	config, err := parseURL(target)
	if err != nil {
		return nil, err
	}
	c := config.ConnConfig
	if c.ConnectTimeout == 0 {
		c.ConnectTimeout = 10 * time.Second
	}
	if c.RuntimeParams["application_name"] == "" {
		c.RuntimeParams["application_name"] = "techmd"
	}
	c.RuntimeParams["client_encoding"] = "UTF8"
	config.AfterConnect = func(ctx context.Context, conn *pgx.Conn) error {
		// A plan made once for all values would treat a small folder as it does the root,
		// and a machine that dies in a transaction must not keep its location locked.
		_, err := conn.Exec(ctx, "SET plan_cache_mode = force_custom_plan; SET jit = off; SET idle_in_transaction_session_timeout = '5min'")
		return err
	}
	db := &DB{
		dialect: &postgresDialect, readOnly: opts.ReadOnly, server: &server{writer: rand.Text()},
		name: fmt.Sprintf("postgres://%s@%s/%s", c.User, net.JoinHostPort(c.Host, strconv.Itoa(int(c.Port))), c.Database),
	}
	if db.server.pool, err = pgxpool.NewWithConfig(context.WithoutCancel(ctx), config); err != nil {
		return nil, db.fail(err)
	}
	db.sql = stdlib.OpenDBFromPool(db.server.pool)
	return db, nil
}

func (s *server) close() {
	if s.serial > 0 {
		ctx, cancel := context.WithTimeout(context.Background(), 2*time.Second)
		defer cancel()
		_, _ = s.pool.Exec(ctx, "DELETE FROM receipts WHERE writer = $1", s.writer) // one that stays does no harm
	}
	s.pool.Close()
}

// Pool returns the connections to PostgreSQL, or nil for SQLite.
func (db *DB) Pool() *pgxpool.Pool {
	if db.server == nil {
		return nil
	}
	return db.server.pool
}

// Outwait makes every later call wait for a lost server however long it takes, and tell waiting of each failed try.
// It is called before the database is shared between goroutines.
func (db *DB) Outwait(waiting func(error)) {
	if db.server != nil {
		db.server.waiting = waiting
	}
}

// Persist runs do, and again while it fails for want of the server. It names the ledger in the error.
func (db *DB) Persist(ctx context.Context, do func() error) error {
	err := do()
	if db.server == nil || !isOutage(err) || ctx.Err() != nil {
		return db.fail(err)
	}
	limit, waiting := patience, func(error) {}
	if db.server.waiting != nil {
		limit, waiting = 0, db.server.waiting
	}
	pauses := &backoff.ExponentialBackOff{InitialInterval: 100 * time.Millisecond, RandomizationFactor: 0.3, Multiplier: 1.5, MaxInterval: 2 * time.Second}
	_, err = backoff.Retry(ctx, func() (none struct{}, err error) {
		if err = do(); err != nil && !isOutage(err) {
			err = backoff.Permanent(err)
		}
		return none, err
	}, backoff.WithBackOff(pauses), backoff.WithMaxElapsedTime(limit), backoff.WithNotify(func(err error, _ time.Duration) { waiting(db.fail(err)) }))
	return db.fail(err)
}

func sqlState(err error) string {
	if e, ok := errors.AsType[*pgconn.PgError](err); ok {
		return e.Code
	}
	return ""
}

// isOutage reports whether an error may pass if the same is tried later.
func isOutage(err error) bool {
	if err == nil {
		return false
	}
	if state := sqlState(err); state != "" {
		// A failed connection, a shutdown or start, a deadlock; too many clients, a standby, a session that idled.
		return strings.HasPrefix(state, "08") || strings.HasPrefix(state, "57P") || strings.HasPrefix(state, "40") ||
			state == "53300" || state == "25006" || state == "25P03"
	}
	_, network := errors.AsType[*net.OpError](err)
	_, connecting := errors.AsType[*pgconn.ConnectError](err)
	return network || connecting || pgconn.SafeToRetry(err) || errors.Is(err, driver.ErrBadConn) || errors.Is(err, sql.ErrConnDone) ||
		errors.Is(err, pgconn.ErrConnClosed) || errors.Is(err, io.EOF) || errors.Is(err, io.ErrUnexpectedEOF)
}

// transactOnce is transact for what must not happen twice. A commit whose answer
// is lost may have taken effect, so each leaves a receipt that the next try looks for.
func (db *DB) transactOnce(ctx context.Context, do func(*session) error) error {
	if db.server == nil {
		return db.transact(ctx, do)
	}
	db.server.writing.Lock()
	defer db.server.writing.Unlock()
	db.server.serial++
	return db.transact(ctx, func(s *session) error {
		err := s.number(new(int64), `INSERT INTO receipts (writer, serial) VALUES (?, ?)
			ON CONFLICT (writer) DO UPDATE SET serial = excluded.serial WHERE receipts.serial < excluded.serial RETURNING serial`,
			db.server.writer, db.server.serial)
		if errors.Is(err, sql.ErrNoRows) {
			return nil
		} else if err != nil {
			return err
		}
		return do(s)
	})
}
