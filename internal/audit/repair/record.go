package repair

import (
	"cmp"
	"context"
	"errors"
	"time"

	"github.com/techmd/techmd/internal/audit"
	"github.com/techmd/techmd/internal/pipeline"
	"github.com/techmd/techmd/internal/record"
	"github.com/techmd/techmd/internal/store"
)

// repair is the work on one path, until it is recorded and reported.
type repair struct {
	outcome *audit.Outcome
	inPlace bool // the file holds the goal's content, which got is a reading of
	goal    goal
	got     pipeline.Reading
	changes []*store.Change
}

// record commits a batch of repairs and reports them.
func (r *repairer) record(ctx context.Context, batch []*repair) error {
	var restored []*repair
	var paths []string
	for _, one := range batch {
		if one.inPlace {
			restored, paths = append(restored, one), append(paths, one.outcome.Path)
		}
	}
	entries, err := r.store.Lookup(ctx, paths...) // their folders may be new
	if err != nil {
		return err
	}
	var changes []*store.Change
	for i, one := range restored {
		if one.changes, err = r.changes(ctx, entries[i], one); err != nil {
			one.outcome.Fail(err)
		}
		changes = append(changes, one.changes...)
	}
	if err := r.store.Commit(ctx, changes...); err != nil {
		return err
	}
	for _, one := range batch {
		for _, c := range one.changes {
			if c.Err != nil {
				one.outcome.Fail(c.Err)
			}
		}
		if err := r.report(one.outcome); err != nil {
			return err
		}
	}
	return nil
}

// changes close the finding, and write the sidecar again if it was lost, damaged or wrong.
func (r *repairer) changes(ctx context.Context, e *store.Entry, one *repair) (changes []*store.Change, err error) {
	if e == nil {
		return nil, errors.New("it is restored, but no longer recorded; run techmd scan")
	}
	ev := record.Event{Kind: record.Repaired, Time: time.Now().UTC(), Outcome: string(one.outcome.Verdict), Agent: r.opts.Agent, Digests: one.got.Digests}
	content := one.got.Content(e)
	if content.Generated = e.Row != nil && e.Row.Generated; one.goal.record != nil {
		content.Record = one.goal.record
	} else {
		content.Events, err = r.store.Changes(ctx, e)
	}
	if err := cmp.Or(e.Err, err); err != nil {
		return nil, err
	}
	if one.goal.disputed {
		ev.Reason = "its records disagreed"
		return []*store.Change{store.Restore(e, content, ev)}, nil
	}
	if e.Record == nil {
		changes = append(changes, store.Describe(e, content))
	}
	return append(changes, store.Repaired(e, pipeline.Observed(record.VerdictOK, "repair", one.got), ev)), nil
}
