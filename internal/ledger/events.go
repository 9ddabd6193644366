package ledger

import (
	"context"
	"database/sql"

	"github.com/techmd/techmd/internal/record"
)

// Event is one step in the history of the file at Path.
type Event struct {
	ID   int64
	Path string
	record.Event
}

func (l *Ledger) events(ctx context.Context, condition string, args ...any) ([]Event, error) {
	var events []Event
	err := l.db.each(ctx, func(rows *sql.Rows) error {
		var ev Event
		var dir, name, old, digests string
		var at int64
		if err := rows.Scan(&ev.ID, &dir, &name, &at, &ev.Kind, &ev.Outcome, &ev.Agent, &ev.Reason, &ev.Other, &old, &digests); err != nil {
			return err
		}
		ev.Path, ev.Time, ev.Old, ev.Digests = join(dir, name), timeOf(at), parseDigests(old), parseDigests(digests)
		ev.Agent, ev.Reason, ev.Other = unescape(ev.Agent), unescape(ev.Reason), unescape(ev.Other)
		events = append(events, ev)
		return nil
	}, "SELECT id, dir, name, at, kind, outcome, agent, reason, other, old_digests, digests FROM events WHERE "+condition, args...)
	return events, err
}

// History returns one file's events, in the order in which they were recorded.
func (l *Ledger) History(ctx context.Context, path string) ([]Event, error) {
	dir, name := split(path)
	return l.events(ctx, "location = ? AND dir = ? AND name = ? ORDER BY id", l.location, dir, name)
}

// Events returns up to limit events in and below dir whose ID is above after, in order.
func (l *Ledger) Events(ctx context.Context, dir string, after int64, limit int) ([]Event, error) {
	under, args := l.under(dir)
	return l.events(ctx, under+" AND id > ? ORDER BY id LIMIT ?", append(args, after, limit)...)
}
