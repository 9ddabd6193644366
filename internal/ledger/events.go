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

const eventColumns = "dir, name, at, kind, outcome, agent, reason, other, old_digests, digests"

func (l *Ledger) events(ctx context.Context, condition string, args ...any) ([]Event, error) {
	return collect(ctx, l.db, func(rows *sql.Rows) (Event, error) {
		var ev Event
		var dir, name, old, digests string
		var at int64
		err := rows.Scan(&ev.ID, &dir, &name, &at, &ev.Kind, &ev.Outcome, &ev.Agent, &ev.Reason, &ev.Other, &old, &digests)
		ev.Path, ev.Time, ev.Old, ev.Digests = join(dir, name), timeOf(at), parseDigests(old), parseDigests(digests)
		ev.Agent, ev.Reason, ev.Other = unescape(ev.Agent), unescape(ev.Reason), unescape(ev.Other)
		return ev, err
	}, "SELECT id, "+eventColumns+" FROM events WHERE "+condition, args...)
}

// LastEvent returns an ID that every later event's is above.
func (l *Ledger) LastEvent(ctx context.Context) (int64, error) {
	return first(collect(ctx, l.db, scanOne[int64], "SELECT COALESCE(MAX(id), 0) FROM events"))
}

// LogChecksOnce leaves out, from now on, a check whose outcome the file already
// has in an event with an ID above after. So a run that is taken over tells nothing twice.
func (l *Ledger) LogChecksOnce(after int64) { l.once = sql.Null[int64]{V: after, Valid: true} }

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
