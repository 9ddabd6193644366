package ledger

import (
	"context"
	"database/sql"
	"errors"
	"fmt"
	"strings"
)

// copiedTables are those that hold a location's baseline and history. Numbered rows keep their order.
var copiedTables = []struct{ name, columns, order string }{
	{"folders", folderColumns, ""},
	{"faults", "dir", ""},
	{"files", fileColumns, ""},
	{"tallies", tallyColumns, ""},
	{"blocks", blockColumns, ""},
	{"events", eventColumns, " ORDER BY id"},
	{"audits", auditColumns, " ORDER BY id"},
}

// Transfer is the copying of one location.
type Transfer struct {
	From int64 `json:"-"`
	// Mounts are where the copy is known to be. With none it becomes the destination's own location.
	Mounts []Mount `json:"mounts,omitempty"`

	// The rest is set by Copy.
	To     int64 `json:"location,omitempty"`
	Files  int64 `json:"files"`
	Events int64 `json:"events"`
}

// Copy copies locations as they are at one moment, all or none. It refuses to
// mix one with a history that the destination already has.
func Copy(ctx context.Context, from, to *DB, transfers []*Transfer) error {
	var snapshot *sql.TxOptions
	if from.server != nil {
		snapshot = &sql.TxOptions{Isolation: sql.LevelRepeatableRead, ReadOnly: true}
	}
	err := from.attempt(ctx, snapshot, func(source *session) error {
		if from.server != nil {
			// The snapshot idles while the destination is written.
			if err := source.exec("SET LOCAL idle_in_transaction_session_timeout = 0"); err != nil {
				return err
			}
		}
		return to.attempt(ctx, nil, func(target *session) error {
			for _, t := range transfers {
				if err := t.run(source, target); err != nil {
					return err
				}
			}
			return nil
		})
	})
	if err != nil {
		return fmt.Errorf("copying ledger %s to %s: %w", from.name, to.name, classify(err))
	}
	return nil
}

func (t *Transfer) run(source, target *session) (err error) {
	where := "its tree"
	for i := range t.Mounts {
		m := &t.Mounts[i]
		if i == 0 {
			where = m.Path + " on " + m.Host
			if t.To, err = target.register(*m); err != nil {
				return err
			}
		}
		m.Location = t.To
		if err := target.mount(*m); err != nil {
			return err
		}
	}
	if err := target.lock(t.To); err != nil {
		return err
	}
	for _, table := range copiedTables {
		if err := target.number(new(int64), "SELECT location FROM "+table.name+" WHERE location = ? LIMIT 1", t.To); err == nil {
			return fmt.Errorf("the destination already has a history of %s, and two are not merged; nothing was copied", where)
		} else if !errors.Is(err, sql.ErrNoRows) {
			return err
		}
		rows, err := t.copyTable(source, target, table.name, table.columns, table.order)
		if err != nil {
			return err
		}
		switch table.name {
		case "files":
			t.Files = rows
		case "events":
			t.Events = rows
		}
	}
	return nil
}

func (t *Transfer) copyTable(source, target *session, table, columns, order string) (copied int64, err error) {
	const chunk = 1024
	row, fields := make([]any, strings.Count(columns, ",")+1), []any{}
	for i := range row {
		fields = append(fields, &row[i])
	}
	var values []any
	err = source.each(func(rows *sql.Rows) error {
		if err := rows.Scan(fields...); err != nil {
			return err
		}
		values = append(append(values, t.To), row...)
		if copied++; copied%chunk != 0 {
			return nil
		}
		full := values
		values = values[:0]
		return target.insert(table, columns, "", full)
	}, "SELECT "+columns+" FROM "+table+" WHERE location = ?"+order, t.From)
	if err != nil {
		return 0, err
	}
	return copied, target.insert(table, columns, "", values)
}
