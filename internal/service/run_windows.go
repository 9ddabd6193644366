package service

import (
	"context"
	"os"

	"github.com/kardianos/service"
)

// Run runs work as the named service, and ends its context when the manager asks it to stop.
func Run(ctx context.Context, name string, work func(context.Context) error) error {
	if service.Interactive() {
		return work(ctx)
	}
	p := &program{work: work, done: make(chan struct{})}
	// Windows also signals a service when any user logs off, so only the manager may end it.
	p.ctx, p.stop = context.WithCancel(context.WithoutCancel(ctx))
	defer p.stop()
	managed, err := service.New(p, &service.Config{Name: name})
	if err != nil {
		return err
	}
	return managed.Run()
}

type program struct {
	work func(context.Context) error
	ctx  context.Context
	stop context.CancelFunc
	done chan struct{}
}

func (p *program) Start(managed service.Service) error {
	go func() {
		defer close(p.done)
		if err := p.work(p.ctx); err != nil && p.ctx.Err() == nil {
			if events, logErr := managed.SystemLogger(nil); logErr == nil {
				_ = events.Error(err)
			}
			os.Exit(2) // the manager restarts only a service that dies without reporting a stop
		}
	}()
	return nil
}

func (p *program) Stop(service.Service) error {
	p.stop()
	<-p.done
	return nil
}
