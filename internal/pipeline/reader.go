package pipeline

import (
	"context"
	"sync"

	"github.com/techmd/techmd/fixity"
)

// Request is a read, and where its outcome goes.
type Request struct {
	Read
	Done func(Reading)
}

// Remote has files read by other machines, and by engine if need be. It calls
// each request's Done exactly once, and returns when the channel is closed and
// every Done has returned. It may fail requests at will only once ctx has
// ended, which it brings about with stop.
type Remote func(ctx context.Context, stop context.CancelCauseFunc, requests <-chan Request, engine fixity.Options)

// reader is where a run sends its reads.
type reader struct {
	read   func(Read, func(Reading))
	finish func() // waits for them all
	window int
}

func startReader(ctx context.Context, stop context.CancelCauseFunc, opts Options) reader {
	var reading sync.WaitGroup
	if opts.Remote != nil {
		requests := make(chan Request, 512)
		reading.Go(func() { opts.Remote(ctx, stop, requests, opts.Engine) })
		return reader{
			read:   func(r Read, done func(Reading)) { requests <- Request{r, done} },
			finish: func() { close(requests); reading.Wait() },
			window: 2 * window, // it has many machines to keep busy
		}
	}
	jobs := make(chan fixity.Job, 512)
	reading.Go(func() { Digest(ctx, jobs, opts.Engine) })
	return reader{
		read:   func(r Read, done func(Reading)) { jobs <- r.Job(done) },
		finish: func() { close(jobs); reading.Wait() },
		window: window,
	}
}

// Digest runs the engine until jobs is closed. After ctx ends it fails each job, so a sender need not watch ctx.
func Digest(ctx context.Context, jobs <-chan fixity.Job, engine fixity.Options) {
	_ = fixity.Run(ctx, jobs, engine) // its only error is ctx's
	for job := range jobs {
		job.Done(fixity.Result{Err: context.Canceled})
	}
}
