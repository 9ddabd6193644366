package cluster

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"path/filepath"
	"time"

	"github.com/jackc/pgx/v5"
	"github.com/riverqueue/river"

	"github.com/techmd/techmd/internal/config"
	"github.com/techmd/techmd/internal/record"
	"github.com/techmd/techmd/internal/store"
	"github.com/techmd/techmd/internal/version"
)

var errDeposed = errors.New("the run was cancelled, or taken to be dead; what was finished is recorded")

// Run is a run that this process leads.
type Run struct {
	id       int64
	db       database
	queue    *river.Client[pgx.Tx]
	member   *member
	location int64
	root     string
	plan     plan
	tell     func(string)
}

func newRun(ctx context.Context, st *store.Store, task Task, tell func(string)) (*Run, error) {
	if st.Ledger == nil {
		return nil, fmt.Errorf("%s: nothing is recorded there; check the path, or run techmd scan first", st.Dir())
	}
	r := &Run{location: st.Ledger.Location(), root: st.Root(), tell: tell}
	r.plan = plan{Task: task, Version: version.Number, Root: text(filepath.ToSlash(r.root)), Dir: text(st.Key("."))}
	var err error
	if r.db, err = connect(ctx, st.Ledger.DB(), tell); err != nil {
		return nil, err
	}
	if r.queue, err = r.db.inserter(); err != nil {
		return nil, err
	}
	return r, r.endAbandoned(ctx)
}

// Start begins a run that the caller leads, by giving Read to a scan or an audit of
// st and then calling End. Tell is given news for the user, on any goroutine.
func Start(ctx context.Context, st *store.Store, command Command, tell func(string)) (*Run, error) {
	r, err := newRun(ctx, st, Task{Command: command}, tell)
	if err != nil {
		return nil, err
	}
	if r.member, err = join(ctx, r.db, false); err != nil {
		return nil, err
	}
	if err := r.insert(ctx, st, r.member.id); err != nil {
		r.member.leave()
		return nil, err
	}
	return r, nil
}

// Detach leaves a run for a worker to lead, and returns its number. The options are those that opened st.
func Detach(ctx context.Context, st *store.Store, opts store.Options, task Task, tell func(string)) (int64, error) {
	r, err := newRun(ctx, st, task, tell)
	if err != nil {
		return 0, err
	}
	if r.plan.Started = time.Now().UTC(); isMirrored(st) {
		r.plan.Out = text(filepath.Dir(st.Home()))
	}
	for _, pattern := range opts.Exclude {
		r.plan.Exclude = append(r.plan.Exclude, text(pattern))
	}
	if r.plan.Rules, err = rulesFor(task.Command, st.Dir(), opts.Config); err != nil {
		return 0, err
	}
	if r.plan.LastEvent, err = st.Ledger.LastEvent(ctx); err != nil {
		return 0, err
	}
	if err := r.insert(ctx, st, 0); err != nil {
		return 0, err
	}
	workers, _, err := r.workers(ctx)
	if err == nil && workers == 0 {
		tell(r.noWorker())
	}
	return r.id, nil
}

func rulesFor(command Command, dir, configFile string) (rules, error) {
	settings, err := config.Load(dir, configFile)
	if err != nil {
		return rules{}, err
	}
	r := rules{Exclude: settings.Exclude}
	if c := settings.Capture; command == Scan {
		r.Supplied = record.Supplied{Producer: c.Producer, Make: c.Make, Model: c.Model}
	}
	return r, nil
}

// insert stores the run and, if it has no leader, the job of leading it.
func (r *Run) insert(ctx context.Context, st *store.Store, leader int32) error {
	ids, err := query(ctx, r.db, pgx.RowTo[int64], "SELECT nextval(pg_get_serial_sequence('runs', 'id'))")
	if err != nil {
		return err
	}
	r.id, r.plan.Proof = ids[0], newProof(st)
	stored, err := json.Marshal(r.plan)
	if err == nil {
		err = r.db.Persist(ctx, func() error {
			return pgx.BeginFunc(ctx, r.db.Pool(), func(tx pgx.Tx) error {
				tag, err := tx.Exec(ctx, `INSERT INTO runs (id, location, dir, command, detached, plan, leader) OVERRIDING SYSTEM VALUE
					VALUES ($1, $2, $3, $4, $5, $6, $7) ON CONFLICT DO NOTHING`,
					r.id, r.location, append([]byte{}, r.plan.Dir...), r.plan.Command, leader == 0, stored, leader)
				if err == nil && leader == 0 && tag.RowsAffected() > 0 {
					_, err = r.queue.InsertTx(ctx, tx, leadArgs{r.id}, &river.InsertOpts{Queue: leadQueue(r.id)})
				}
				return err
			})
		})
	}
	if err != nil {
		r.plan.Proof.remove(r.root)
	}
	return err
}

// End closes a run from Start. The outcome is the error, if any, of its scan or audit.
func (r *Run) End(ctx context.Context, outcome error) error {
	defer r.member.leave()
	if outcome != nil && ctx.Err() != nil {
		outcome = errInterrupted
	}
	ctx, cancel := lingering(ctx)
	defer cancel()
	defer r.plan.Proof.remove(r.root)
	_, err := r.db.end(ctx, r.id, outcome)
	return err
}

var errInterrupted = errors.New("it was interrupted")

// end closes a run and drops its jobs, which stops whoever has one in hand. It reports whether the run was open.
func (d database) end(ctx context.Context, run int64, outcome error) (bool, error) {
	message := []byte{}
	if outcome != nil {
		message = []byte(outcome.Error())
	}
	return d.exec(ctx, `WITH jobs AS (DELETE FROM river_job WHERE queue IN ($2, $3)), news AS (DELETE FROM answers WHERE run = $1)
		UPDATE runs SET ended_at = now(), error = $4 WHERE id = $1 AND ended_at IS NULL`, run, readQueue(run), leadQueue(run), message)
}

// endAbandoned clears away the location's runs whose callers were killed.
func (r *Run) endAbandoned(ctx context.Context) error {
	runs, err := r.db.openRuns(ctx, `location = $1 AND NOT detached
		AND leader NOT IN (SELECT id FROM members WHERE seen_at > (SELECT max(seen_at) FROM members) - interval '1 minute')`, r.location)
	for _, old := range runs {
		if _, err := r.db.end(ctx, old.id, errInterrupted); err != nil {
			return err
		}
		old.plan.Proof.remove(r.root)
	}
	return err
}

// Cancel ends a run in the store's tree. What it has recorded stays.
func Cancel(ctx context.Context, st *store.Store, run int64) error {
	if st.Ledger == nil || st.Ledger.DB().Pool() == nil {
		return ErrNoServer
	}
	db := database{st.Ledger.DB()}
	runs, err := db.openRuns(ctx, "id = $1 AND location = $2", run, st.Ledger.Location())
	if err != nil {
		return err
	}
	if len(runs) == 0 {
		return fmt.Errorf("no run %d is under way in %s; techmd status lists the runs", run, st.Root())
	}
	defer runs[0].plan.Proof.remove(st.Root())
	_, err = db.end(ctx, run, errors.New("it was cancelled"))
	return err
}

// openRun is a run as a worker finds it.
type openRun struct {
	id, location int64
	detached     bool
	plan         plan
}

func (d database) openRuns(ctx context.Context, condition string, args ...any) ([]openRun, error) {
	return query(ctx, d, func(row pgx.CollectableRow) (r openRun, err error) {
		var stored []byte
		if err := row.Scan(&r.id, &r.location, &r.detached, &stored); err != nil {
			return r, err
		}
		if json.Unmarshal(stored, &r.plan) != nil {
			r.plan = plan{} // of no version, so no worker takes it
		}
		return r, nil
	}, "SELECT id, location, detached, plan FROM runs WHERE ended_at IS NULL AND "+condition+" ORDER BY id", args...)
}

// workers counts those that are alive, and those of them that read for this run.
func (r *Run) workers(ctx context.Context) (live, serving int, err error) {
	counts, err := query(ctx, r.db, pgx.RowToStructByPos[struct{ Live, Serving int }],
		"SELECT count(*), count(*) FILTER (WHERE $1 = ANY (runs)) FROM "+liveMembers+" AS live WHERE worker", r.id)
	if err != nil {
		return 0, 0, err
	}
	return counts[0].Live, counts[0].Serving, nil
}

func (r *Run) noWorker() string {
	message := fmt.Sprintf("no live worker has %s, so the run waits; start techmd worker on a machine that has it mounted", r.root)
	if r.plan.Proof.Token == "" {
		message += fmt.Sprintf("; as nothing can be written there, first run techmd ledger join %d ROOT for each other path to it", r.location)
	}
	return message
}

// advance adds to the run's figures, and fails if this process no longer leads it.
func (r *Run) advance(ctx context.Context, files, bytes int64) error {
	leads, err := r.db.exec(ctx, "UPDATE runs SET files = files + $3, bytes = bytes + $4 WHERE id = $1 AND leader = $2 AND ended_at IS NULL",
		r.id, r.member.id, files, bytes)
	if err == nil && !leads {
		return errDeposed
	}
	return err
}
