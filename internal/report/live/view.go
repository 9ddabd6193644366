package live

import (
	"cmp"
	"errors"
	"maps"
	"net/url"
	"path/filepath"
	"slices"
	"strconv"

	"github.com/techmd/techmd/internal/daemon"
	"github.com/techmd/techmd/internal/phrase"
	"github.com/techmd/techmd/internal/policy"
	"github.com/techmd/techmd/internal/report"
	"github.com/techmd/techmd/internal/use"
	"github.com/techmd/techmd/watcher"
)

const (
	shownFindings = 50
	shownWaiting  = 8
)

var phases = map[daemon.Phase]phrase.Text{
	daemon.Starting: phrase.New("Starting"), daemon.Watching: phrase.New("Watching"), daemon.Offline: phrase.New("The storage is offline"),
	daemon.Failing: phrase.New("Nothing can be recorded"), daemon.Stalled: phrase.New("The storage does not answer"),
}

// view returns what the page shows. It never waits for storage.
func (m *Monitor) view(lang phrase.Language) *report.Live {
	l := &report.Live{Policy: m.opts.Policy.Name}
	for i, state := range m.Snapshot().Roots {
		l.Roots = append(l.Roots, m.desks[i].view(state, lang))
	}
	return l
}

func (d *desk) view(state daemon.RootState, lang phrase.Language) report.Root {
	a := state.Audit
	r := report.Root{
		Name: filepath.Base(d.Dir), State: phases[state.Phase], Problem: state.Problem,
		Healthy: state.Phase == daemon.Watching || state.Phase == daemon.Starting,
		Audit: report.Progress{
			Scheduled: d.Audit.Every > 0, Running: a.Running, Paused: a.Paused, Finished: a.Finished,
			Files: a.Files, DueFiles: a.DueFiles, Bytes: a.Bytes, DueBytes: a.DueBytes,
		},
	}
	var latest []report.Capture
	var findings map[string][]policy.Finding
	pending := map[string]bool{}
	d.locked(func() {
		latest, findings, r.Sweeping = slices.Clone(d.latest), maps.Clone(d.findings), len(d.unswept) > 0
		for _, c := range d.inbox {
			pending[c.Path] = true
		}
		if r.Healthy && d.problem != "" {
			r.Healthy, r.State, r.Problem = false, phrase.New("The rules cannot be applied"), d.problem
		}
	})
	for _, w := range state.Watcher.Waiting {
		if pending[w.Path] = true; len(r.Waiting) < shownWaiting {
			r.Waiting = append(r.Waiting, waiting(w))
		}
	}
	r.MoreWaiting = max(0, state.Watcher.Unsettled-len(r.Waiting)) + state.Reading
	for i := range latest {
		c, size := &latest[i], "small"
		if i == 0 {
			r.Latest, r.Earlier, size = c, latest[1:], "large"
		}
		c.Pending, c.Link, c.Picture = pending[c.Path], d.link(c.Path, lang), d.picture(&c.File, size)
	}
	d.listFindings(&r, findings, latest, lang)
	return r
}

func waiting(w watcher.Waiting) report.Waiting {
	shown := report.Waiting{Path: w.Path, Since: w.Since}
	switch {
	case w.Reason == nil, errors.Is(w.Reason, watcher.ErrChanging):
		shown.Reason = phrase.New("Still being written")
	case errors.Is(w.Reason, watcher.ErrInUse):
		shown.Reason = phrase.New("Open in another program")
	default:
		shown.Reason, shown.Detail = phrase.New("Not yet whole, or not readable"), w.Reason.Error()
	}
	return shown
}

// listFindings lists those of the latest captures, and then the others from the end of the folder.
func (d *desk) listFindings(r *report.Root, findings map[string][]policy.Finding, latest []report.Capture, lang phrase.Language) {
	add := func(f policy.Finding) {
		if len(r.Findings) < shownFindings {
			r.Findings = append(r.Findings, report.Row{Finding: f, Link: d.link(f.Path, lang)})
		}
	}
	listed := map[string]bool{}
	for _, c := range latest {
		listed[c.Path] = true
		for _, f := range c.Findings {
			add(f)
		}
	}
	for _, object := range slices.Backward(slices.SortedFunc(maps.Keys(findings), use.Compare)) {
		r.Open += len(findings[object])
		for _, f := range slices.Backward(findings[object]) {
			if !listed[f.Path] {
				add(f)
			}
		}
	}
	r.Open = max(r.Open, len(r.Findings))
	slices.SortStableFunc(r.Findings, func(a, b report.Row) int { return cmp.Compare(b.Mark(), a.Mark()) })
}

// address returns a URL, relative to the page, that is about one file and is ready for a further parameter.
func (d *desk) address(page, path string) string {
	return page + "?" + url.Values{"root": {strconv.Itoa(d.index)}, "path": {path}}.Encode() + "&"
}

func (d *desk) link(path string, lang phrase.Language) string {
	return d.address("file", path) + "lang=" + lang.String()
}

// picture returns the address of a thumbnail. It holds the digest, so a retake is never shown the old one.
func (d *desk) picture(f *policy.File, size string) string {
	if f.Info == nil || f.Info.Image == nil {
		return ""
	}
	return d.address("thumbnail", f.Path) + "size=" + size + "&v=" + f.Digest
}
