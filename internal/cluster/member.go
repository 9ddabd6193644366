package cluster

import (
	"context"
	"fmt"
	"maps"
	"os"
	"slices"
	"strings"
	"sync"
	"time"

	"github.com/jackc/pgx/v5"

	"github.com/techmd/techmd/internal/ledger"
)

// River rescues a job by its age, every 30 seconds, and only from a leader that
// may itself take 20 to replace. That is too late for a killed worker, and too
// soon for a file that takes hours. So jobs have no time limit, and PostgreSQL
// says who is alive: a member holds an advisory lock, which ends with its session.

const (
	beat = time.Second
	// silence ends the session of a machine that froze or lost power, and so never closed it.
	silence = 15 * time.Second
	// grace lets every member return after a restart of the database, before its jobs are given to others.
	grace = 5 * time.Second
)

// liveMembers is a subquery.
const liveMembers = `(SELECT * FROM members WHERE id::oid IN (SELECT objid FROM pg_locks
	WHERE locktype = 'advisory' AND classid = 'members'::regclass::oid AND objsubid = 2
	AND database = (SELECT oid FROM pg_database WHERE datname = current_database())))`

// member is this process's presence in the cluster.
type member struct {
	db     database
	id     int32
	host   string
	worker bool
	leave  func()

	mu      sync.Mutex
	runs    map[int64]bool // those that it reads for
	jobs    map[int64]bool // those in hand
	changed chan struct{}
}

// attempt is one try at a job.
type attempt struct {
	Job   int64
	Began time.Time
}

func join(ctx context.Context, db database, worker bool) (*member, error) {
	m := &member{
		db: db, host: strings.ToValidUTF8(ledger.ThisHost(), "?"), worker: worker,
		runs: map[int64]bool{}, jobs: map[int64]bool{}, changed: make(chan struct{}, 1),
	}
	ids, err := query(ctx, db, pgx.RowTo[int32], `WITH old AS (DELETE FROM members WHERE seen_at < now() - interval '1 day')
		INSERT INTO members (host, pid, worker) VALUES ($1, $2, $3) RETURNING id`, m.host, os.Getpid(), worker)
	if err != nil {
		return nil, err
	}
	m.id = ids[0]
	var conn *pgx.Conn
	if err := db.Persist(ctx, func() (err error) { conn, err = m.enter(ctx); return err }); err != nil {
		return nil, err
	}
	ctx, cancel := context.WithCancel(context.WithoutCancel(ctx))
	var staying sync.WaitGroup
	staying.Go(func() { m.stay(ctx, conn) })
	m.leave = func() { cancel(); staying.Wait() }
	return m, nil
}

func (m *member) String() string { return fmt.Sprintf("%s, process %d", m.host, os.Getpid()) }

func (m *member) enter(ctx context.Context) (*pgx.Conn, error) {
	conn, err := m.db.session(ctx)
	if err != nil {
		return nil, err
	}
	_, err = conn.Exec(ctx, "SELECT set_config('idle_session_timeout', $1, false), pg_advisory_lock_shared('members'::regclass::oid::integer, $2)",
		fmt.Sprint(silence.Milliseconds()), m.id)
	if err != nil {
		_ = conn.Close(ctx) // err is the cause worth reporting
		return nil, err
	}
	return conn, nil
}

// stay keeps a session until ctx ends. The pool's callers tell of a lost server.
func (m *member) stay(ctx context.Context, conn *pgx.Conn) {
	for {
		if conn != nil {
			m.attend(ctx, conn)
			_ = conn.Close(ctx) // it is broken, or no longer wanted
		}
		if !pause(ctx, beat) {
			return
		}
		conn, _ = m.enter(ctx)
	}
}

func (m *member) attend(ctx context.Context, conn *pgx.Conn) {
	unheld := map[attempt]time.Time{}
	for tick := time.Tick(beat); ; {
		bounded, cancel := context.WithTimeout(ctx, silence)
		err := m.announce(bounded, conn)
		if err == nil && m.worker {
			unheld, err = release(bounded, conn, unheld)
		}
		if cancel(); err != nil {
			return
		}
		select {
		case <-tick:
		case <-m.changed:
		case <-ctx.Done():
			return
		}
	}
}

func (m *member) announce(ctx context.Context, conn *pgx.Conn) error {
	m.mu.Lock()
	runs, jobs := slices.AppendSeq([]int64{}, maps.Keys(m.runs)), slices.AppendSeq([]int64{}, maps.Keys(m.jobs))
	m.mu.Unlock()
	_, err := conn.Exec(ctx, `INSERT INTO members (id, host, pid, worker, runs, jobs) OVERRIDING SYSTEM VALUE VALUES ($1, $2, $3, $4, $5, $6)
		ON CONFLICT (id) DO UPDATE SET runs = excluded.runs, jobs = excluded.jobs, seen_at = now()`, m.id, m.host, os.Getpid(), m.worker, runs, jobs)
	return err
}

// release gives River back the running jobs that no live member has held for
// a while. It takes and returns when each such attempt was first noticed.
func release(ctx context.Context, conn *pgx.Conn, earlier map[attempt]time.Time) (map[attempt]time.Time, error) {
	rows, _ := conn.Query(ctx, `SELECT id, attempted_at FROM river_job
		WHERE state = 'running' AND id NOT IN (SELECT unnest(jobs) FROM `+liveMembers+` AS live)`) // CollectRows returns its error
	attempts, err := pgx.CollectRows(rows, pgx.RowToStructByPos[attempt])
	unheld := map[attempt]time.Time{}
	for _, a := range attempts {
		since, seen := earlier[a]
		if !seen {
			since = time.Now()
		}
		if unheld[a] = since; err == nil && time.Since(since) > grace {
			_, err = conn.Exec(ctx, "UPDATE river_job SET state = 'available' WHERE id = $1 AND state = 'running' AND attempted_at = $2", a.Job, a.Began)
		}
	}
	return unheld, err
}

// hold says that a job is in hand, until the function that it returns is called.
func (m *member) hold(job int64) (release func()) { return m.add(m.jobs, job) }

// serve is hold for a run.
func (m *member) serve(run int64) (leave func()) {
	remove := m.add(m.runs, run)
	select {
	case m.changed <- struct{}{}:
	default:
	}
	return remove
}

func (m *member) add(set map[int64]bool, id int64) (remove func()) {
	m.mu.Lock()
	defer m.mu.Unlock()
	set[id] = true
	return func() {
		m.mu.Lock()
		defer m.mu.Unlock()
		delete(set, id)
	}
}
