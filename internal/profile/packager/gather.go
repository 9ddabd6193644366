package packager

import (
	"cmp"
	"context"
	"fmt"
	"slices"

	"github.com/techmd/techmd/fixity"
	"github.com/techmd/techmd/formats/media"
	"github.com/techmd/techmd/internal/names"
	"github.com/techmd/techmd/internal/pipeline"
	"github.com/techmd/techmd/internal/profile/object"
	"github.com/techmd/techmd/internal/record"
	"github.com/techmd/techmd/internal/store"
	"github.com/techmd/techmd/internal/use"
)

// gatherer collects the results of a scan. The pipeline never calls it twice at once.
type gatherer struct {
	*run
	scan     pipeline.ScanOptions
	files    []*object.File
	differs  bool
	failures object.Faults
}

// gather scans what lacks a sidecar, compares the rest with its baseline, and returns the object's content.
func (r *run) gather(ctx context.Context, output *pipeline.Output) (files []*object.File, intact bool, err error) {
	if damage := r.store.LedgerDamage; damage != nil {
		r.object.Fail("damaged-ledger", r.store.LedgerPath(), "%v", damage)
	}
	var inputs []string
	for _, file := range r.inputs() {
		if p, inside := r.store.PathOf(file); inside {
			inputs = append(inputs, p)
		}
	}
	g := &gatherer{run: r}
	if g.scan, err = g.scan.Honouring(r.store); err != nil {
		return nil, false, err
	}
	err = pipeline.Run(ctx, r.store, pipeline.Options{Engine: r.Engine}, func(ctx context.Context, submit pipeline.Submit) error {
		return r.store.Walk(ctx, store.WalkOptions{}, func(e *store.Entry) error {
			if e.Kind != store.Folder && (output.Is(e.Path) || slices.Contains(inputs, e.Path) || isOurs(e) || r.table.Place(e.Path).Use == use.None) {
				return nil
			}
			return submit(g.step(ctx, e))
		})
	})
	if err == nil && g.failures != nil {
		err = fmt.Errorf("%s: %w", r.Dir, g.failures)
	}
	return g.files, !g.differs, err
}

// isOurs reports whether an entry is a document or a report that techmd wrote.
func isOurs(e *store.Entry) bool {
	return e.Record != nil && e.Record.Generated || e.Record == nil && e.Row != nil && e.Row.Generated
}

func (g *gatherer) step(ctx context.Context, e *store.Entry) *pipeline.Step {
	digests := g.Digests
	// A first record has MD5 by default; asking for it alone would drop the other default.
	if (g.needsMD5 || g.old != nil) && (digests != 0 || e.Record != nil) {
		digests |= fixity.SetOf(fixity.MD5)
	}
	opts := g.scan
	opts.Digests = digests
	step := pipeline.Scanner{Store: g.store, Options: opts, Report: g.report}.Step(ctx, e)
	if !g.Quick && step.Read == nil && e.Kind == store.File && e.Err == nil && e.Present && !e.Retired && e.Record != nil {
		g.verify(e, step)
	}
	return step
}

// verify adds a read to the step of a file that a scan would trust: decay changes neither size nor time.
func (g *gatherer) verify(e *store.Entry, step *pipeline.Step) {
	algorithms := e.Record.Digests.Algorithms()
	if algorithms.Has(fixity.XXH3) {
		algorithms = fixity.SetOf(fixity.XXH3)
	}
	change, report := step.Change, step.Report
	var verdict record.Verdict
	var message string
	step.Read = &pipeline.Read{File: e.File(), Size: e.Size, Algorithms: algorithms}
	step.Decide = func(got pipeline.Reading) *store.Change {
		if got.Err != nil {
			verdict, message = pipeline.Failure(got.Err)
			return nil
		}
		if verdict = e.Judge(got.Size, got.ModTime, got.Digests); verdict == record.VerdictOK {
			return change
		}
		message = pipeline.Explain(e, verdict, e.Agreeing(got.Size, got.Digests))
		return store.Adopt(e, pipeline.Observed(verdict, "package", got))
	}
	step.Report = func(err error) error {
		if verdict == record.VerdictOK {
			return report(err)
		}
		return g.report(&pipeline.Result{Path: e.Path, State: pipeline.State(verdict), Info: media.Info{
			Problems: []media.Problem{{Severity: media.Error, Code: string(verdict), Message: message}},
		}})
	}
}

func (g *gatherer) report(r *pipeline.Result) error {
	o := g.object
	if r.State == pipeline.StateSkipped {
		o.Fail("not-regular", r.Path, "%s, so it is not in the document: put the file itself there, or use --exclude", r.Problems[len(r.Problems)-1].Message)
		return nil
	}
	g.differs = g.differs || record.Verdict(r.State).IsFinding()
	for _, p := range r.Problems {
		switch {
		case p.Severity != media.Error:
		case r.Failed():
			g.failures.Add("%s: %s", names.Display(r.Path), p.Message)
		case r.Record != nil && slices.Contains(r.Record.Info.Problems, p):
			o.Fail("damaged", r.Path, "the file is damaged (%s): replace it before delivery", p.Message)
		default:
			o.Fail(p.Code, r.Path, "%s", p.Message)
		}
	}
	if r.Record != nil {
		rec := new(*r.Record) // the store may still be using its own
		// A table of objects may give capture data that the folder's own settings, and so its sidecars, lack.
		c, s := g.Settings.Capture, &rec.Supplied
		s.Producer, s.Make, s.Model = cmp.Or(s.Producer, c.Producer), cmp.Or(s.Make, c.Make), cmp.Or(s.Model, c.Model)
		g.files = append(g.files, &object.File{Path: r.Path, Record: rec})
	}
	return nil
}

// readHistory gives each file its events: the ledger's, after those that only its sidecar brought from elsewhere.
func (r *run) readHistory(ctx context.Context) error {
	const page = 5000
	byKey := map[string]*object.File{}
	for _, f := range r.object.Files() {
		byKey[r.store.Key(f.Path)] = f
	}
	for after := int64(0); r.store.Ledger != nil; {
		events, err := r.store.Ledger.Events(ctx, r.store.Key("."), after, page)
		if err != nil {
			return err
		}
		for _, ev := range events {
			if after = ev.ID; byKey[ev.Path] != nil {
				byKey[ev.Path].Remember(ev.Event)
			}
		}
		if len(events) < page {
			break
		}
	}
	for _, f := range byKey {
		for _, ev := range f.Events {
			if !slices.ContainsFunc(f.History, func(h record.Event) bool { return h.Kind == ev.Kind && h.Time.Unix() == ev.Time.Unix() }) {
				f.History = append(f.History, ev)
			}
		}
		slices.SortStableFunc(f.History, func(a, b record.Event) int { return a.Time.Compare(b.Time) })
	}
	return nil
}
