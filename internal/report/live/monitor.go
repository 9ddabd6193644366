// Package live applies a policy to what the daemon captures, and serves the page that shows it.
//
// Rules such as sequence-gap need a capture's neighbours, so the unit of work
// is the object: a folder with the versions of its pages. The files of the
// objects last worked on stay in memory; of the others, only the findings do.
package live

import (
	"context"
	"log/slog"
	"path/filepath"
	"sync"
	"time"

	"github.com/techmd/techmd/internal/daemon"
	"github.com/techmd/techmd/internal/notify"
	"github.com/techmd/techmd/internal/phrase"
	"github.com/techmd/techmd/internal/policy"
	"github.com/techmd/techmd/internal/raster"
	"github.com/techmd/techmd/internal/report"
)

const (
	// pause lets a burst of captures be judged together.
	pause = 100 * time.Millisecond
	// lastWords is how long a daemon that is told to stop waits for the last captures to be judged.
	lastWords = 2 * time.Second
)

// Options says what is applied, and who hears of it.
type Options struct {
	Policy *policy.Policy
	// Notify sends a notice for each finding. Without it, findings are only shown.
	Notify bool
}

// Monitor is a daemon with a policy and a page.
type Monitor struct {
	*daemon.Daemon
	opts   Options
	log    *slog.Logger
	desks  []*desk // in the order of the daemon's roots
	pages  map[phrase.Language]*report.Pages
	budget *policy.Budget
}

// New returns the daemon that job describes, with the live page on its listener.
func New(job daemon.Options, opts Options) (m *Monitor, err error) {
	m = &Monitor{opts: opts, log: job.Log, budget: policy.NewBudget(raster.DefaultMemory), pages: map[phrase.Language]*report.Pages{}}
	for _, lang := range []phrase.Language{phrase.English, phrase.Italian} {
		m.pages[lang] = report.NewPages(lang)
	}
	byDir := map[string]*desk{}
	for i, root := range job.Roots {
		if root.Dir, err = filepath.Abs(root.Dir); err != nil {
			return nil, err
		}
		byDir[root.Dir] = newDesk(m, i, root)
		m.desks = append(m.desks, byDir[root.Dir])
	}
	next := job.OnCapture
	job.OnCapture = func(c daemon.Capture) {
		if byDir[c.Root].receive(c); next != nil {
			next(c)
		}
	}
	if m.Daemon, err = daemon.New(job); err != nil {
		return nil, err
	}
	m.route()
	return m, nil
}

// Run runs the daemon until ctx ends.
func (m *Monitor) Run(ctx context.Context) error {
	// The daemon sends the notices, so it stops last.
	running, stopDaemon := context.WithCancel(context.WithoutCancel(ctx))
	defer stopDaemon()
	ctx, stopDesks := context.WithCancel(ctx)
	defer stopDesks()
	context.AfterFunc(ctx, func() { time.AfterFunc(lastWords, stopDaemon) })
	var desks sync.WaitGroup
	for _, d := range m.desks {
		desks.Go(func() { d.run(running, ctx.Done()) })
	}
	go func() {
		desks.Wait()
		stopDaemon()
	}()
	err := m.Daemon.Run(running)
	stopDesks()
	select { // a desk may be stuck on storage that does not answer
	case <-running.Done():
	case <-time.After(lastWords):
	}
	return err
}

// tell logs a finding and sends its notice.
func (m *Monitor) tell(dir string, f policy.Finding) {
	level := slog.LevelError
	if f.Mark() != policy.Failed {
		level = slog.LevelWarn
	}
	m.log.Log(context.Background(), level, string(notify.Finding), "root", dir, "path", f.Path, "rule", f.Rule, "message", f.Message)
	m.Notify(notify.Notice{Kind: notify.Finding, Root: dir, Path: f.Path, Message: f.Rule + " (" + string(f.Severity) + "): " + f.Message})
}
