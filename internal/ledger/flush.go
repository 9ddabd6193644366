package ledger

import (
	"database/sql"
	"encoding/binary"
	"slices"
	"time"

	"github.com/techmd/techmd/internal/record"
)

const (
	blockColumns  = "xxh3, block_size, sums"
	folderColumns = "dir, name, inventoried"
)

func appendKey(values []any, path string) []any {
	dir, name := split(path)
	return append(values, dir, name)
}

// byKey visits the rows of a table that are at the given keys and meet a further condition.
func (l *Ledger) byKey(s *session, table, columns string, keys []any, visit func(*sql.Rows) error, condition string, args ...any) error {
	join := "CROSS JOIN " + table + " WHERE location = ? AND dir = wanted.column1 AND name = wanted.column2" + condition
	if s.db.server != nil {
		// OFFSET 0 holds PostgreSQL to a look-up for each key, even when it takes a growing table for a small one.
		join = "CROSS JOIN LATERAL (SELECT * FROM " + join[len("CROSS JOIN "):] + " OFFSET 0) AS found"
	}
	return s.inChunks(2, keys, func(list string, keys []any) error {
		return s.each(visit, "SELECT "+columns+" FROM (VALUES "+list+") AS wanted "+join, append(append(keys, l.location), args...)...)
	})
}

// load reads the rows that t has named since the last load, and reports whether there were any.
func (l *Ledger) load(s *session, t *Tx) (found bool, err error) {
	var keys []any
	filled := map[string]bool{}
	for _, r := range t.order[len(t.order)-t.unknown:] {
		dir, name := split(r.path)
		// A first scan's folders are empty, and to ask costs SQLite no round trip.
		if _, asked := filled[dir]; !asked {
			if filled[dir] = s.db.server != nil; !filled[dir] {
				err := s.each(func(*sql.Rows) error { filled[dir] = true; return nil }, "SELECT 1 FROM files WHERE location = ? AND dir = ? LIMIT 1", l.location, dir)
				if err != nil {
					return false, err
				}
			}
		}
		if filled[dir] {
			keys = append(keys, dir, name)
		}
	}
	t.unknown = 0
	err = l.byKey(s, "files", fileColumns, keys, func(rows *sql.Rows) error {
		f, err := scanFile(rows)
		t.row(f.Path).stored, found = f, true
		return err
	}, "")
	return found, err
}

func (l *Ledger) flush(s *session, t *Tx) error {
	for _, part := range []func(*session, *Tx) error{l.flushFiles, l.flushTallies, l.flushFolders, l.flushFaults, l.flushBlocks, l.flushEvents} {
		if err := part(s, t); err != nil {
			return err
		}
	}
	return nil
}

func (l *Ledger) flushFiles(s *session, t *Tx) error {
	var gone []any
	var added, changed []*File
	for _, r := range t.order {
		switch f := r.now; {
		case f == r.stored:
		case f == nil:
			gone = appendKey(gone, r.path)
		case r.stored == nil:
			added = append(added, f)
		default:
			changed = append(changed, f)
		}
	}
	if err := s.remove("files", "dir, name", l.location, gone); err != nil {
		return err
	}
	if err := insertEach(s, "files", fileColumns, "", added, l.appendFile); err != nil {
		return err
	}
	return insertEach(s, "files", fileColumns, `ON CONFLICT (location, dir, name) DO UPDATE SET size = excluded.size, modified = excluded.modified,
		mime = excluded.mime, status = excluded.status, digests = excluded.digests, generated_by_us = excluded.generated_by_us,
		arrived_at = excluded.arrived_at, checked_at = excluded.checked_at, quick_at = excluded.quick_at, finding = excluded.finding`, changed, l.appendFile)
}

func (l *Ledger) appendFile(values []any, f *File) []any {
	// The time is text because files carry times that 64 bits of nanoseconds cannot.
	return append(appendKey(append(values, l.location), f.Path), f.Size, f.ModTime.UTC().Format(time.RFC3339Nano), escape(f.MIME),
		escape(string(f.Status)), formatDigests(f.Digests), flag(f.Generated), stamp(f.Arrived), stamp(f.Checked), stamp(f.Quick), f.Finding)
}

func (l *Ledger) flushFolders(s *session, t *Tx) error {
	var gone, added []any
	for path, change := range t.folders {
		if change.removed {
			gone = appendKey(gone, path)
		}
		if change.added {
			added = append(appendKey(append(added, l.location), path), flag(change.inventoried))
		}
	}
	if err := s.remove("folders", "dir, name", l.location, gone); err != nil {
		return err
	}
	return s.insert("folders", folderColumns,
		"ON CONFLICT (location, dir, name) DO UPDATE SET inventoried = 1 WHERE excluded.inventoried > folders.inventoried", added)
}

func (l *Ledger) flushFaults(s *session, t *Tx) error {
	var gone, added []any
	for dir, faulty := range t.faults {
		if faulty {
			added = append(added, l.location, escape(dir))
		} else {
			gone = append(gone, escape(dir))
		}
	}
	if err := s.remove("faults", "dir", l.location, gone); err != nil {
		return err
	}
	return s.insert("faults", "dir", "ON CONFLICT (location, dir) DO NOTHING", added)
}

func (l *Ledger) flushBlocks(s *session, t *Tx) error {
	var values []any
	for content, blocks := range t.blocks {
		sums := make([]byte, 0, 8*len(blocks.Sums))
		for _, sum := range blocks.Sums {
			sums = binary.BigEndian.AppendUint64(sums, sum)
		}
		values = append(values, l.location, escape(content), blocks.Size, sums)
	}
	return s.insert("blocks", blockColumns, "ON CONFLICT (location, xxh3) DO NOTHING", values)
}

func (l *Ledger) flushEvents(s *session, t *Tx) error {
	if l.once.Valid {
		if err := l.dropRepeatedChecks(s, t); err != nil {
			return err
		}
	}
	return insertEach(s, "events", eventColumns, "", t.events, func(values []any, ev *Event) []any {
		return append(appendKey(append(values, l.location), ev.Path), stamp(ev.Time), string(ev.Kind), ev.Outcome,
			escape(ev.Agent), escape(ev.Reason), escape(ev.Other), formatDigests(ev.Old), formatDigests(ev.Digests))
	})
}

func (l *Ledger) dropRepeatedChecks(s *session, t *Tx) error {
	type check struct{ path, outcome, agent string }
	var keys []any
	for _, ev := range t.events {
		if ev.Kind == record.Checked {
			keys = appendKey(keys, ev.Path)
		}
	}
	told := map[check]bool{}
	err := l.byKey(s, "events", "dir, name, outcome, agent", keys, func(rows *sql.Rows) error {
		var dir, name, outcome, agent string
		err := rows.Scan(&dir, &name, &outcome, &agent)
		told[check{join(dir, name), outcome, unescape(agent)}] = true
		return err
	}, " AND id + 0 > ? AND kind = ?", l.once.V, string(record.Checked))
	t.events = slices.DeleteFunc(t.events, func(ev *Event) bool { return ev.Kind == record.Checked && told[check{ev.Path, ev.Outcome, ev.Agent}] })
	return err
}

func flag(b bool) int64 {
	if b {
		return 1
	}
	return 0
}
