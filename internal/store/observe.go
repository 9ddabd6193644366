package store

import (
	"cmp"
	"slices"
	"time"

	"github.com/techmd/techmd/fixity"
	"github.com/techmd/techmd/internal/ledger"
	"github.com/techmd/techmd/internal/record"
	"github.com/techmd/techmd/internal/sidecar"
)

// Observation is the outcome of comparing a file with its baseline.
type Observation struct {
	Verdict record.Verdict
	Agent   string // the command
	Detail  string
	// The rest is set only if the content was read.
	Found   fixity.Digests
	ModTime time.Time
	Blocks  ledger.Blocks
	Quick   bool
}

// Observe brings the ledger up to the baseline that sidecar and inventory
// hold, and records the observation, if there is one. It changes no baseline,
// and returns nil if there is nothing to record.
func Observe(e *Entry, seen *Observation) *Change {
	change := &Change{entry: e}
	if e.Retired {
		change.addLog(func(tx *ledger.Tx) {
			forget(tx, e)
			e.catchUp(tx)
		})
		return change
	}
	if e.Kind == Folder && (e.Err != nil || e.Opaque || e.InventoryErr != nil) {
		change.unguarded = true
		change.addLog(func(tx *ledger.Tx) { tx.AddFault(e.Key) })
		return change
	}
	if e.Kind != File {
		if f := e.folder; e.Kind != Folder || !f.hasList || f.inventoried {
			return nil
		}
		change.addLog(func(tx *ledger.Tx) { tx.AddFolder(e.Key, true) })
		return change
	}
	row, isNew := e.currentRow()
	if row == nil || !isNew && seen == nil {
		return nil
	}
	change.addLog(func(tx *ledger.Tx) {
		if isNew {
			adopt(tx, e, row)
		}
		if seen != nil {
			note(tx, e.Key, *row, seen)
		}
	})
	change.unguarded = !isNew
	return change
}

// Adopt is Observe for commands that write inventories: it also lists a file
// that has a sidecar, and clears what is left of a retired one.
func Adopt(e *Entry, seen *Observation) *Change {
	change := Observe(e, seen)
	if e.Retired {
		change.leaving = e
		return change
	}
	item := e.currentItem()
	if item == nil || e.Blind() || e.Listed != nil && e.Listed.Size == item.Size && e.Listed.Digests.Matches(e.Baseline().Digests) {
		return change
	}
	if change == nil {
		change = &Change{entry: e}
	}
	change.name, change.item, change.unguarded = e.keyName, item, false
	return change
}

// Repaired is Adopt for a file that was just put back. Its baseline is the same, so only the ledger hears of it.
func Repaired(e *Entry, seen *Observation, ev record.Event) *Change {
	change := cmp.Or(Adopt(e, seen), &Change{})
	change.log = slices.Insert(change.log, 0, func(tx *ledger.Tx) { tx.Log(e.Key, ev) })
	return change
}

// Redescribe rewrites the sidecar of a file that was not read, and whose baseline stays as it is.
func Redescribe(e *Entry, rec *record.Record) *Change {
	change := write(e, e.keyName, Content{Record: rec})
	if observed := Observe(e, nil); observed != nil {
		change.log = observed.log
	}
	return change
}

// currentItem returns the inventory entry that the baseline calls for, or nil if that is in doubt.
func (e *Entry) currentItem() *sidecar.Item {
	b := e.Baseline()
	if !b.Known || b.Conflict || !e.folder.hasMeta {
		return nil
	}
	item := sidecar.Item{Size: b.Size}
	if e.Record != nil {
		item = sidecar.ItemOf(e.Record)
	} else if e.Row != nil {
		item.MIME = e.Row.MIME
	}
	item.Name, item.Digests = e.keyName, fixity.Digests{}
	item.Digests.Put(record.Checksum(b.Digests))
	return &item
}

// currentRow returns the ledger's row as it should be, and whether it has yet to be stored.
func (e *Entry) currentRow() (row *ledger.File, isNew bool) {
	b := e.Baseline()
	if e.Row != nil && (b.Conflict || !b.Known || e.rowIsCurrent(b) && e.Row.Digests == b.Digests) {
		return e.Row, false
	}
	if !b.Known && e.SidecarErr == nil {
		return nil, false
	}
	row = &ledger.File{Path: e.Key, Size: b.Size, Digests: b.Digests}
	if e.rowIsCurrent(b) {
		row.ModTime, row.Arrived = e.Row.ModTime, e.Row.Arrived
	}
	if rec := e.Record; rec != nil && !b.Conflict {
		// It counts as never checked: the sidecar may have been made from another copy.
		row.ModTime, row.MIME, row.Status, row.Generated = rec.ModTime, rec.Info.MIME, rec.Info.Status, rec.Generated
	} else if e.Listed != nil {
		row.MIME = e.Listed.MIME
	}
	if b.Conflict {
		// The ledger takes no side: the row holds the finding, and is no witness.
		row.Digests = fixity.Digests{}
	}
	return row, true
}

func adopt(tx *ledger.Tx, e *Entry, row *ledger.File) {
	if !tx.Add(row) {
		if e.Row == nil {
			return // another process was first
		}
		tx.Put(row)
		e.catchUp(tx)
	}
	if e.Record != nil && e.Row == nil {
		for _, ev := range e.Record.Events {
			tx.Log(e.Key, ev)
		}
	}
	if row.Digests.Algorithms() != 0 {
		tx.Log(e.Key, record.Event{Kind: record.Adopted, Time: record.Now(), Digests: row.Digests})
	}
}

// catchUp logs the event that the ledger was behind.
func (e *Entry) catchUp(tx *ledger.Tx) {
	if e.unheard != nil {
		tx.Log(e.Key, *e.unheard)
	}
}

func note(tx *ledger.Tx, key string, row ledger.File, seen *Observation) {
	now := time.Now().UTC()
	ev := record.Event{Kind: record.Checked, Time: now, Outcome: string(seen.Verdict), Agent: seen.Agent, Reason: seen.Detail}
	if seen.Found.Algorithms() != 0 {
		if row.Quick = now; !seen.Quick {
			row.Checked = now
		}
	}
	switch {
	case seen.Verdict == record.VerdictOK:
		row.Finding, row.ModTime = "", seen.ModTime
	case seen.Verdict.IsFailure() && row.Finding != "":
		// What was found earlier says more than that it cannot be read now.
	default:
		row.Finding, ev.Digests = string(seen.Verdict), seen.Found
	}
	if !tx.Update(&row) {
		return // the baseline has moved on
	}
	tx.Log(key, ev)
	if seen.Verdict == record.VerdictOK && len(seen.Blocks.Sums) > 0 {
		tx.AddBlocks(seen.Found, seen.Blocks)
	}
}
