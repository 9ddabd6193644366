package cluster

import (
	"context"
	"crypto/rand"
	"encoding/json"
	"errors"
	"fmt"
	"path/filepath"
	"slices"
	"sync"
	"time"

	"github.com/jackc/pgx/v5"
	"github.com/riverqueue/river"

	"github.com/techmd/techmd/fixity"
	"github.com/techmd/techmd/internal/pipeline"
)

// The leader looks for answers more often while they are coming.
const shortestPoll, longestPoll = 10 * time.Millisecond, 250 * time.Millisecond

// patience is how long a run has no worker before it says so.
const patience = 2 * time.Second

// batch is a job that has yet to be answered in full.
type batch struct {
	requests []*pipeline.Request // nil once answered
	left     int
	// Progress has been told of shown bytes, and is due to be told of answered ones.
	shown, answered int64
}

// dispatcher is one call of Run.Read.
type dispatcher struct {
	*Run
	progress func(int64)
	waiting  backlog
	batches  map[string]*batch
	local    chan fixity.Job
	deciding sync.WaitGroup
	warn     sync.Once

	live         int       // workers
	served       time.Time // when the run last had one, or zero if it has said that it has none
	counted      time.Time // when they were last counted
	files, bytes int64     // since then
}

// Read is the run's pipeline.Remote.
func (r *Run) Read(ctx context.Context, stop context.CancelCauseFunc, requests <-chan pipeline.Request, engine fixity.Options) {
	d := &dispatcher{Run: r, progress: engine.Progress, batches: map[string]*batch{}, local: make(chan fixity.Job), served: time.Now()}
	if d.progress == nil {
		d.progress = func(int64) {}
	}
	var reading sync.WaitGroup
	reading.Go(func() { pipeline.Digest(ctx, d.local, engine) })
	if err := d.dispatch(ctx, requests); err != nil {
		stop(err)
		d.abandon(ctx, requests)
	}
	d.deciding.Wait()
	close(d.local)
	reading.Wait()
}

func (d *dispatcher) dispatch(ctx context.Context, requests <-chan pipeline.Request) error {
	for poll := shortestPoll; requests != nil || len(d.waiting.requests)+len(d.batches) > 0; {
		arrived := false
		for timeout, due := time.After(poll), false; !due; {
			select {
			case request, ok := <-requests:
				if arrived = ok; ok {
					d.waiting.add(&request)
				} else {
					requests, due = nil, true
				}
			case <-timeout:
				due = true
			case <-ctx.Done():
				return context.Cause(ctx)
			}
		}
		news, err := d.collect(ctx)
		if err == nil && time.Since(d.counted) > beat {
			err = d.count(ctx)
		}
		if err == nil {
			err = d.enqueue(ctx, arrived)
		}
		if err != nil {
			return err
		}
		if poll = min(poll+poll/4, longestPoll); news || arrived {
			poll = shortestPoll
		}
	}
	return d.advance(ctx, d.files, d.bytes)
}

// count brings the run's figures up to date, and says when it has no worker.
func (d *dispatcher) count(ctx context.Context) (err error) {
	started := time.Now()
	if err := d.advance(ctx, d.files, d.bytes); err != nil {
		return err
	}
	var serving int
	d.live, serving, err = d.workers(ctx)
	switch {
	case serving > 0 || len(d.batches) == 0 || started.Sub(d.counted) > patience || time.Since(started) > beat:
		d.served = time.Now() // after a pause of the database, workers need a moment to return
	case err == nil && !d.served.IsZero() && time.Since(d.served) > patience:
		d.served = time.Time{}
		d.tell(d.noWorker())
	}
	d.counted, d.files, d.bytes = time.Now(), 0, 0
	return err
}

// enqueue keeps a batch ready behind each one in hand. While requests are still arriving it sends only full ones.
func (d *dispatcher) enqueue(ctx context.Context, arriving bool) error {
	var jobs []river.InsertManyParams
	for workers := max(1, d.live); len(d.batches) < 2*workers; {
		requests := d.waiting.cut(workers, arriving)
		if len(requests) == 0 {
			break
		}
		args := readArgs{Run: d.id, Token: rand.Text()}
		d.batches[args.Token] = &batch{requests: requests, left: len(requests)}
		var err error
		if args.Files, err = d.describe(requests); err != nil {
			return err
		}
		args.Challenged = d.plan.Proof.challenge(d.root, args.Token)
		jobs = append(jobs, river.InsertManyParams{Args: args, InsertOpts: &river.InsertOpts{Queue: readQueue(d.id)}})
	}
	if len(jobs) == 0 {
		return nil
	}
	return d.db.Persist(ctx, func() error {
		_, err := d.queue.InsertMany(ctx, jobs)
		return err
	})
}

func (d *dispatcher) describe(requests []*pipeline.Request) ([]byte, error) {
	files := make([]wanted, len(requests))
	for i, r := range requests {
		rel, err := filepath.Rel(d.root, r.File)
		if err != nil {
			return nil, err
		}
		files[i] = wanted{text(filepath.ToSlash(rel)), text(r.Name), r.Size, r.Algorithms, r.Parse, r.BlockSize, r.Uncached, r.SHA224}
	}
	return json.Marshal(files)
}

// collect takes the workers' answers, and reports whether there were any.
func (d *dispatcher) collect(ctx context.Context) (bool, error) {
	if len(d.batches) == 0 {
		return false, nil
	}
	type stored struct {
		ID     int64
		Answer []byte
	}
	// A leader that has been replaced must not take the answers of the one that replaced it.
	rows, err := query(ctx, d.db, pgx.RowToStructByPos[stored],
		"SELECT answers.id, answer FROM answers JOIN runs ON runs.id = run WHERE run = $1 AND leader = $2 ORDER BY answers.id", d.id, d.member.id)
	if len(rows) == 0 {
		return false, err
	}
	var ids []int64
	var finished []string
	for _, row := range rows {
		var a answer
		if err := json.Unmarshal(row.Answer, &a); err != nil {
			return false, fmt.Errorf("a worker's answer cannot be read: %w", err)
		}
		if ids = append(ids, row.ID); d.take(ctx, a) {
			finished = append(finished, a.Token)
		}
	}
	if _, err := d.db.exec(ctx, "DELETE FROM answers WHERE id = ANY ($1)", ids); err != nil {
		return false, err
	}
	return true, d.drop(ctx, finished)
}

// take acts on the first answer about each file, and reports whether that finished a batch.
func (d *dispatcher) take(ctx context.Context, a answer) bool {
	b := d.batches[a.Token]
	if b == nil {
		return false
	}
	var decisions []func()
	for _, f := range a.Files {
		if f.Index < 0 || f.Index >= len(b.requests) || b.requests[f.Index] == nil {
			continue
		}
		request := b.requests[f.Index]
		b.requests[f.Index], b.left, b.answered, d.files = nil, b.left-1, b.answered+f.Size, d.files+1
		decisions = append(decisions, func() { d.decide(ctx, a.Worker, request, f) })
	}
	d.deciding.Go(func() {
		for _, decide := range decisions {
			decide()
		}
	})
	shown := max(b.shown, a.Read)
	if b.left == 0 {
		shown = b.answered
		delete(d.batches, a.Token)
	}
	d.progress(shown - b.shown)
	d.bytes, b.shown = d.bytes+shown-b.shown, shown
	return b.left == 0
}

// decide passes a reading on. What a worker could not read, or saw otherwise, the leader reads itself.
func (d *dispatcher) decide(ctx context.Context, worker string, request *pipeline.Request, f found) {
	reading, err := f.reading(request.Read)
	if err == nil {
		request.Done(reading)
		return
	}
	d.progress(-f.Size)
	d.local <- request.Job(func(reading pipeline.Reading) {
		if reading.Err == nil && ctx.Err() == nil {
			d.warn.Do(func() {
				d.tell(fmt.Sprintf("%s: the worker on %s, gave no reading (%v); such files are read by the run's leader", request.File, worker, err))
			})
		}
		request.Done(reading)
	})
}

// drop deletes batches' jobs and then their challenges: a worker that misses one can tell why.
func (d *dispatcher) drop(ctx context.Context, tokens []string) error {
	if len(tokens) == 0 {
		return nil
	}
	_, err := d.db.exec(ctx, "DELETE FROM river_job WHERE queue = $1 AND args->>'token' = ANY ($2)", readQueue(d.id), tokens)
	for _, token := range tokens {
		d.plan.Proof.withdraw(d.root, token)
	}
	return err
}

// abandon fails every request that is left, once ctx has ended.
func (d *dispatcher) abandon(ctx context.Context, requests <-chan pipeline.Request) {
	failed := pipeline.Reading{Err: errors.Join(errInterrupted, context.Cause(ctx))}
	var tokens []string
	left := d.waiting.requests
	for token, b := range d.batches {
		tokens, left = append(tokens, token), append(left, b.requests...)
	}
	for _, request := range slices.DeleteFunc(left, func(r *pipeline.Request) bool { return r == nil }) {
		request.Done(failed)
	}
	for request := range requests {
		request.Done(failed)
	}
	ctx, cancel := lingering(ctx)
	defer cancel()
	_ = errors.Join(d.drop(ctx, tokens), d.advance(ctx, d.files, d.bytes)) // the run's end drops every job
}
