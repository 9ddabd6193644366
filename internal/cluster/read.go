package cluster

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"sync/atomic"
	"time"

	"github.com/riverqueue/river"

	"github.com/techmd/techmd/fixity"
	"github.com/techmd/techmd/internal/pipeline"
	"github.com/techmd/techmd/internal/store"
)

const (
	answerEvery = 500 * time.Millisecond
	// challengeDelay is how long a network mount's cache may hide a new file.
	challengeDelay = 5 * time.Second
)

var errDropped = errors.New("the batch is no longer wanted")

// read reads a batch, and answers as it goes.
func (w *worker) read(p *post, job *river.Job[readArgs]) error {
	err := w.readBatch(p, job)
	if errors.Is(err, errDropped) {
		return nil
	}
	return err
}

func (w *worker) readBatch(p *post, job *river.Job[readArgs]) error {
	var files []wanted
	if err := json.Unmarshal(job.Args.Files, &files); err != nil {
		return unfit{fmt.Errorf("job %d cannot be read: %w", job.ID, err)}
	}
	if err := w.verify(p, job); err != nil {
		return err
	}
	ctx, cancel := context.WithCancel(p.ctx)
	defer cancel()
	var read atomic.Int64
	results := make(chan found, len(files))
	go func() {
		for i, file := range files {
			done := func(r pipeline.Reading) { results <- foundOf(i, r) }
			if job.Attempt > mostAttempts {
				done(pipeline.Reading{Err: fmt.Errorf("%d workers ended while they had its batch", mostAttempts)})
			} else if !w.submit(ctx, confined(ctx, p.root, file, &read, done)) {
				return
			}
		}
	}()
	a := answer{Token: job.Args.Token, Worker: w.member.String()}
	for tick, left := time.Tick(answerEvery), len(files); left > 0; {
		select {
		case f := <-results:
			if a.Files, left = append(a.Files, f), left-1; left > 0 {
				continue
			}
		case <-tick:
		case <-ctx.Done():
			return context.Cause(ctx)
		}
		// What was read counts only if the tree was here both before and after.
		if err := w.verify(p, job); err != nil {
			return err
		}
		a.Read = read.Load()
		if err := w.send(ctx, job, a); err != nil {
			return err
		}
		a.Files = nil
	}
	return nil
}

// verify fails unless the post's root is the storage that the leader has.
func (w *worker) verify(p *post, job *river.Job[readArgs]) error {
	proof, args := p.plan.Proof, job.Args
	if !args.Challenged && !p.certain {
		return unfit{errUncertain(p.openRun, p.site)}
	}
	for began := time.Now(); ; {
		switch {
		case p.ctx.Err() != nil:
			return context.Cause(p.ctx)
		case !w.mounted(p):
			return w.explainLoss(p.ctx, p)
		case !args.Challenged || w.ask(args.Token, func() bool { return proof.shows(p.root, args.Token) }):
			return nil
		}
		if queued, err := w.db.holds(p.ctx, "SELECT true FROM river_job WHERE id = $1", job.ID); err != nil {
			return err
		} else if !queued {
			return errDropped
		}
		if time.Since(began) > challengeDelay {
			return unfit{fmt.Errorf("%s does not show what the run's leader has just written, so it is a copy", p.root)}
		}
		pause(p.ctx, answerEvery)
	}
}

func (w *worker) send(ctx context.Context, job *river.Job[readArgs], a answer) error {
	stored, err := json.Marshal(a)
	if err != nil {
		for i, f := range a.Files {
			if _, err := json.Marshal(f); err != nil {
				a.Files[i] = found{Index: f.Index, Declined: err.Error()}
			}
		}
		if stored, err = json.Marshal(a); err != nil {
			return err
		}
	}
	wanted, err := w.db.exec(ctx, "INSERT INTO answers (run, answer) SELECT $1, $2 FROM river_job WHERE id = $3", job.Args.Run, stored, job.ID)
	if err == nil && !wanted {
		return errDropped
	}
	return err
}

// confined returns the read of a file that must be a regular one within root, whatever links lie on its way.
func confined(ctx context.Context, root string, file wanted, read *atomic.Int64, done func(pipeline.Reading)) fixity.Job {
	name := filepath.FromSlash(string(file.Path))
	job := pipeline.Read{
		File: filepath.Join(root, name), Name: string(file.Name), Size: file.Size, Algorithms: file.Algorithms,
		Parse: file.Parse, BlockSize: file.BlockSize, Uncached: file.Uncached, SHA224: file.SHA224,
	}.Job(func(r pipeline.Reading) {
		if r.Err == nil {
			if err := checkWithin(root, name); err != nil {
				r = pipeline.Reading{Err: err}
			}
		}
		done(r)
	})
	open := job.Open
	job.Open = func() (io.Reader, error) {
		if err := errors.Join(ctx.Err(), checkWithin(root, name)); err != nil {
			return nil, err
		}
		source, err := open()
		return &counted{ctx, source, read}, err
	}
	return job
}

func checkWithin(root, name string) error {
	if !filepath.IsLocal(name) {
		return errors.New("it lies outside the worker's root")
	}
	tree, err := os.OpenRoot(root)
	if err != nil {
		return store.Cause(err)
	}
	defer tree.Close()
	info, err := tree.Lstat(name)
	if err == nil && !info.Mode().IsRegular() {
		return errors.New("it is not a regular file")
	}
	return store.Cause(err)
}

// counted adds up what is read, and ends with its batch, which the shared engine does not.
type counted struct {
	ctx    context.Context
	source io.Reader
	total  *atomic.Int64
}

func (c *counted) Read(p []byte) (int, error) {
	if err := c.ctx.Err(); err != nil {
		return 0, err
	}
	n, err := c.source.Read(p)
	c.total.Add(int64(n))
	return n, err
}
