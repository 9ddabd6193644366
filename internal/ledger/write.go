package ledger

import (
	"context"
	"database/sql"
	"encoding/binary"
	"time"

	"github.com/techmd/techmd/fixity"
	"github.com/techmd/techmd/internal/record"
)

// Tx is a set of writes that all happen or none does. It keeps the first
// error, after which its methods do nothing.
type Tx struct {
	ctx        context.Context
	tx         *sql.Tx
	location   int64
	statements map[string]*sql.Stmt
	err        error
}

// Write runs do in one transaction.
func (l *Ledger) Write(ctx context.Context, do func(*Tx)) error {
	return l.db.transact(ctx, func(tx *sql.Tx) error {
		// The transaction already ends with ctx; a statement that also watched it would cost a goroutine.
		t := &Tx{ctx: context.WithoutCancel(ctx), tx: tx, location: l.location, statements: map[string]*sql.Stmt{}}
		do(t)
		return t.err
	})
}

// exec reports whether the statement changed a row.
func (t *Tx) exec(query string, args ...any) bool {
	if t.err == nil && t.statements[query] == nil {
		t.statements[query], t.err = t.tx.PrepareContext(t.ctx, query)
	}
	if t.err != nil {
		return false
	}
	var result sql.Result
	if result, t.err = t.statements[query].ExecContext(t.ctx, args...); t.err != nil {
		return false
	}
	var n int64
	n, t.err = result.RowsAffected()
	return n > 0
}

const insertFile = "INSERT INTO files (location, " + fileColumns + ") VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?) ON CONFLICT (location, dir, name) "

func (t *Tx) insert(query string, f *File) bool {
	dir, name := split(f.Path)
	return t.exec(query, t.location, dir, name, f.Size, formatModTime(f.ModTime), f.MIME, string(f.Status),
		formatDigests(f.Digests), flag(f.Generated), stamp(f.Arrived), stamp(f.Checked), stamp(f.Quick), f.Finding)
}

// Add stores a file unless the ledger has one at that path, and reports whether it did.
func (t *Tx) Add(f *File) bool { return t.insert(insertFile+"DO NOTHING", f) }

// Put stores a file in place of any at that path.
func (t *Tx) Put(f *File) {
	t.insert(insertFile+`DO UPDATE SET size = excluded.size, modified = excluded.modified, mime = excluded.mime,
		status = excluded.status, digests = excluded.digests, generated_by_us = excluded.generated_by_us, arrived_at = excluded.arrived_at,
		checked_at = excluded.checked_at, quick_at = excluded.quick_at, finding = excluded.finding`, f)
}

// Update stores the times and the finding of f, unless its baseline has changed meanwhile.
func (t *Tx) Update(f *File) bool {
	dir, name := split(f.Path)
	return t.exec(`UPDATE files SET modified = ?, checked_at = ?, quick_at = ?, finding = ?
		WHERE location = ? AND dir = ? AND name = ? AND digests = ?`,
		formatModTime(f.ModTime), stamp(f.Checked), stamp(f.Quick), f.Finding, t.location, dir, name, formatDigests(f.Digests))
}

// Remove takes a file out of the baseline. Its events stay.
func (t *Tx) Remove(path string) {
	dir, name := split(path)
	t.exec("DELETE FROM files WHERE location = ? AND dir = ? AND name = ?", t.location, dir, name)
}

// AddFolder records a folder, and whether it is known to have an inventory.
func (t *Tx) AddFolder(path string, inventoried bool) {
	dir, name := split(path)
	t.exec(`INSERT INTO folders (location, dir, name, inventoried) VALUES (?, ?, ?, ?)
		ON CONFLICT (location, dir, name) DO UPDATE SET inventoried = 1 WHERE excluded.inventoried > folders.inventoried`,
		t.location, dir, name, flag(inventoried))
}

// RemoveFolder forgets a folder whose files have been removed.
func (t *Tx) RemoveFolder(path string) {
	dir, name := split(path)
	t.exec("DELETE FROM folders WHERE location = ? AND dir = ? AND name = ?", t.location, dir, name)
}

// AddFault notes that something was wrong with a folder itself, or with its inventory.
func (t *Tx) AddFault(dir string) {
	t.exec("INSERT INTO faults (location, dir) VALUES (?, ?) ON CONFLICT (location, dir) DO NOTHING", t.location, escape(dir))
}

// RemoveFault is the reverse of AddFault.
func (t *Tx) RemoveFault(dir string) {
	t.exec("DELETE FROM faults WHERE location = ? AND dir = ?", t.location, escape(dir))
}

// AddBlocks stores the block map of some content. It is keyed by the content,
// so it follows a file that moves and can never describe another baseline.
func (t *Tx) AddBlocks(content fixity.Digests, blocks Blocks) {
	sums := make([]byte, 0, 8*len(blocks.Sums))
	for _, sum := range blocks.Sums {
		sums = binary.BigEndian.AppendUint64(sums, sum)
	}
	t.exec("INSERT INTO blocks (location, xxh3, block_size, sums) VALUES (?, ?, ?, ?) ON CONFLICT (location, xxh3) DO NOTHING",
		t.location, content.XXH3, blocks.Size, sums)
}

// Log adds an event to a file's history.
func (t *Tx) Log(path string, ev record.Event) {
	dir, name := split(path)
	t.exec(`INSERT INTO events (location, dir, name, at, kind, outcome, agent, reason, other, old_digests, digests)
		VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?)`, t.location, dir, name, stamp(ev.Time), string(ev.Kind), ev.Outcome,
		escape(ev.Agent), escape(ev.Reason), escape(ev.Other), formatDigests(ev.Old), formatDigests(ev.Digests))
}

// formatModTime uses text because files carry times that 64 bits of nanoseconds cannot.
func formatModTime(t time.Time) string { return t.UTC().Format(time.RFC3339Nano) }

func flag(b bool) int {
	if b {
		return 1
	}
	return 0
}
