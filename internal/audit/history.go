package audit

import (
	"context"
	"path"
	"slices"
	"time"

	"github.com/techmd/techmd/internal/pipeline"
	"github.com/techmd/techmd/internal/record"
	"github.com/techmd/techmd/internal/store"
)

// Happening is an event, with the path that the file had at the time, from the root of the tree.
type Happening struct {
	Path        string `json:"path"`
	PathEncoded string `json:"path_encoded,omitempty"`
	record.Event
}

// History returns a file's events from its sidecar, its folder's inventory and
// the ledger, oldest first, with those from before it was moved to p.
func History(ctx context.Context, st *store.Store, p string) ([]Happening, error) {
	entries, err := st.Lookup(ctx, p)
	if err != nil || entries[0] == nil {
		return nil, err
	}
	e := entries[0]
	var all []Happening
	if st.Ledger != nil {
		if all, err = ledgerHistory(ctx, st, e.Key, time.Time{}); err != nil {
			return nil, err
		}
	}
	kept := e.Departures()
	if e.Record != nil {
		kept = slices.Concat(kept, e.Record.Events)
		if !slices.ContainsFunc(all, func(h Happening) bool { return h.Kind == record.Described }) && !slices.ContainsFunc(e.Record.Events, isReplacement) {
			kept = append(kept, record.Event{Kind: record.Described, Time: e.Record.Recorded, Digests: e.Record.Digests})
		}
	}
	for _, ev := range kept {
		all = append(all, Happening{Path: e.Key, Event: ev})
	}
	slices.SortStableFunc(all, func(a, b Happening) int { return a.Time.Compare(b.Time) })
	// The ledger repeats what the sidecar keeps.
	seen := map[record.Event]bool{}
	all = slices.DeleteFunc(all, func(h Happening) bool {
		key := record.Event{Kind: h.Kind, Time: h.Time.UTC(), Old: h.Old, Digests: h.Digests}
		repeated := seen[key]
		seen[key] = true
		return repeated
	})
	for i := range all {
		all[i].PathEncoded = pipeline.Encoded(all[i].Path)
	}
	if len(all) == 0 {
		return nil, e.Err
	}
	return all, nil
}

func isReplacement(ev record.Event) bool { return ev.Kind == record.Replaced }

// ledgerHistory follows moves backwards. Each step goes to an earlier time, so it ends.
func ledgerHistory(ctx context.Context, st *store.Store, key string, before time.Time) ([]Happening, error) {
	events, err := st.Ledger.History(ctx, key)
	var all []Happening
	for _, ev := range events {
		if err != nil || !before.IsZero() && !ev.Time.Before(before) {
			continue
		}
		if ev.Kind == record.Moved {
			var earlier []Happening
			earlier, err = ledgerHistory(ctx, st, path.Join(path.Dir(key), ev.Other), ev.Time)
			all = append(all, earlier...)
		}
		all = append(all, Happening{Path: key, Event: ev.Event})
	}
	return all, err
}
