package cluster

import (
	"context"
	"strings"
	"time"

	"github.com/jackc/pgx/v5"

	"github.com/techmd/techmd/internal/pipeline"
	"github.com/techmd/techmd/internal/store"
)

// State is how far a run has come.
type State string

// The states of a run.
const (
	Waiting  State = "waiting" // for a worker
	Running  State = "running"
	Finished State = "finished"
	Stopped  State = "stopped" // before its end
)

// RunStatus describes a run.
type RunStatus struct {
	ID       int64     `json:"id"`
	Command  Command   `json:"command"`
	Dir      string    `json:"dir"`
	Detached bool      `json:"detached"`
	State    State     `json:"state"`
	Started  time.Time `json:"started"`
	Ended    time.Time `json:"ended,omitzero"`
	Files    int64     `json:"files_read"`
	Bytes    int64     `json:"bytes_read"`
	// Error is why it stopped, or why the last worker that tried could not lead it.
	Error   string         `json:"error,omitempty"`
	Workers []WorkerStatus `json:"workers,omitempty"`
	// Problems are what a detached run found wrong, at the time.
	Problems []Problem `json:"problems,omitempty"`
}

// WorkerStatus describes a live worker of a run.
type WorkerStatus struct {
	Host    string `json:"host"`
	PID     int64  `json:"pid"`
	Reading bool   `json:"reading"`
	Leading bool   `json:"leading"`
}

// Problem is a finding of a detached run, or a failure.
type Problem struct {
	Path        string `json:"path"`
	PathEncoded string `json:"path_encoded,omitempty"`
	Verdict     string `json:"verdict"`
	Message     string `json:"message"`
	Failure     bool   `json:"failure,omitempty"`
}

// Runs describes the runs that touch the store's folder: those under way, and the last of each command in each folder.
func Runs(ctx context.Context, st *store.Store) ([]*RunStatus, error) {
	if st.Ledger == nil || st.Ledger.DB().Pool() == nil {
		return nil, nil
	}
	db, here := database{st.Ledger.DB()}, st.Key(".")
	all, err := query(ctx, db, scanRun, `SELECT id, command, dir, detached, started_at, ended_at, files, bytes, error,
		leader IN (SELECT id FROM `+liveMembers+` AS live) FROM runs
		WHERE location = $1 AND (ended_at IS NULL OR id IN (SELECT max(id) FROM runs WHERE location = $1 GROUP BY dir, command)) ORDER BY id`,
		st.Ledger.Location())
	if err != nil {
		return nil, err
	}
	var runs []*RunStatus
	for _, r := range all {
		if !within(here, r.Dir) && !within(r.Dir, here) {
			continue
		}
		if err := r.complete(ctx, db, st); err != nil {
			return nil, err
		}
		runs = append(runs, r)
	}
	return runs, nil
}

func within(dir, key string) bool { return dir == "" || key == dir || strings.HasPrefix(key, dir+"/") }

func scanRun(row pgx.CollectableRow) (*RunStatus, error) {
	var r RunStatus
	var dir, failure []byte
	var ended *time.Time
	var led bool
	err := row.Scan(&r.ID, &r.Command, &dir, &r.Detached, &r.Started, &ended, &r.Files, &r.Bytes, &failure, &led)
	r.Dir, r.Error, r.Started = string(dir), string(failure), r.Started.UTC()
	switch {
	case ended != nil && r.Error == "":
		r.State, r.Ended = Finished, ended.UTC()
	case ended != nil:
		r.State, r.Ended = Stopped, ended.UTC()
	case led:
		r.State = Running
	case r.Detached:
		r.State = Waiting
	default:
		r.State, r.Error = Stopped, errInterrupted.Error()
	}
	return &r, err
}

func (r *RunStatus) complete(ctx context.Context, db database, st *store.Store) (err error) {
	if r.Dir = st.Path(r.Dir); r.State == Running || r.State == Waiting {
		r.Workers, err = query(ctx, db, pgx.RowToStructByPos[WorkerStatus], `SELECT host, pid,
			EXISTS (SELECT FROM river_job WHERE queue = $2 AND id = ANY (jobs)), id = (SELECT leader FROM runs WHERE id = $1)
			FROM `+liveMembers+` AS live WHERE $1 = ANY (runs) ORDER BY host, pid`, r.ID, readQueue(r.ID))
		if len(r.Workers) == 0 {
			r.State = Waiting
		}
	}
	if err != nil || !r.Detached {
		return err
	}
	problems, err := query(ctx, db, func(row pgx.CollectableRow) (p Problem, err error) {
		var key, message []byte
		err = row.Scan(&key, &p.Verdict, &message, &p.Failure)
		p.Path, p.Message = string(key), string(message)
		return p, err
	}, "SELECT path, verdict, message, failure FROM run_problems WHERE run = $1 ORDER BY id", r.ID)
	for _, p := range problems {
		if here := st.Key("."); within(here, p.Path) || within(p.Path, here) {
			p.Path = st.Path(p.Path)
			p.PathEncoded = pipeline.Encoded(p.Path)
			r.Problems = append(r.Problems, p)
		}
	}
	return err
}
