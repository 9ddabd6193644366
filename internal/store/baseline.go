package store

import (
	"slices"
	"time"

	"github.com/techmd/techmd/fixity"
	"github.com/techmd/techmd/internal/names"
	"github.com/techmd/techmd/internal/record"
)

// Witness is one of the places that hold a file's baseline.
type Witness struct {
	Name    string // "sidecar", "inventory" or "ledger"
	Size    int64
	Digests fixity.Digests
}

func (w Witness) contradicts(other Witness) bool {
	shared := w.Digests.Algorithms()&other.Digests.Algorithms() != 0
	return w.Size != other.Size || shared && !w.Digests.Matches(other.Digests)
}

// Witnesses returns the current baselines, leaving out one that a recorded event has ended.
func (e *Entry) Witnesses() []Witness {
	if e.Record == nil && e.Listed == nil && e.Row == nil {
		return nil
	}
	all := make([]Witness, 0, 3)
	var history []record.Event
	if e.Record != nil {
		all, history = append(all, Witness{"sidecar", e.Record.Size, e.Record.Digests}), e.Record.Events
	}
	add := func(w Witness, ended bool) {
		if !ended || len(all) > 0 && !all[0].contradicts(w) {
			all = append(all, w)
		}
	}
	if e.Listed != nil {
		add(Witness{"inventory", e.Listed.Size, e.Listed.Digests}, ends(history, e.Listed.Digests))
	}
	if e.Row != nil && e.Row.Digests.Algorithms() != 0 {
		_, ended := e.endOfRow()
		add(Witness{"ledger", e.Row.Size, e.Row.Digests}, ended && !e.rowStands)
	}
	return all
}

// endOfRow returns the latest event beside the media that ended the ledger's baseline.
func (e *Entry) endOfRow() (last record.Event, ended bool) {
	if e.Row == nil {
		return last, false
	}
	events := e.departures
	if e.Record != nil {
		events = slices.Concat(events, e.Record.Events)
	}
	for _, ev := range events {
		if ev.Old.Matches(e.Row.Digests) && !ev.Time.Before(last.Time) {
			last, ended = ev, true
		}
	}
	return last, ended
}

func ends(events []record.Event, baseline fixity.Digests) bool {
	return slices.ContainsFunc(events, func(ev record.Event) bool { return ev.Old.Matches(baseline) })
}

// Baseline is what a file's witnesses say together.
type Baseline struct {
	Known    bool
	Conflict bool // they disagree; Size and Digests are then the first one's
	Size     int64
	Digests  fixity.Digests
	// Algorithms is every digest that any of them holds.
	Algorithms fixity.Set
}

// Baseline returns the file's baseline.
func (e *Entry) Baseline() Baseline {
	all := e.Witnesses()
	if len(all) == 0 {
		return Baseline{}
	}
	b := Baseline{Known: true, Size: all[0].Size, Digests: all[0].Digests}
	for i, w := range all {
		b.Algorithms |= w.Digests.Algorithms()
		b.Conflict = b.Conflict || slices.ContainsFunc(all[:i], w.contradicts)
	}
	for _, w := range all[1:] {
		for _, a := range (w.Digests.Algorithms() &^ b.Digests.Algorithms()).List() {
			if !b.Conflict {
				b.Digests.Put(a, w.Digests.Get(a))
			}
		}
	}
	return b
}

// IsNew reports whether nothing at all is recorded about a file.
func (e *Entry) IsNew() bool {
	return e.sidecarName == "" && e.SidecarErr == nil && len(e.Witnesses()) == 0
}

// Misnamed reports whether the sidecar was made for a file of another name, and renamed with it.
func (e *Entry) Misnamed() bool {
	return e.Record != nil && e.Record.Name != e.keyName && names.Fold(e.Record.Name) != names.Fold(e.keyName)
}

// Untouched reports whether the file's size and time are as recorded.
func (e *Entry) Untouched() bool { return e.Present && e.asRecorded(e.Size, e.ModTime) }

func (e *Entry) asRecorded(size int64, modTime time.Time) bool {
	b := e.Baseline()
	switch {
	case !b.Known || size != b.Size:
		return false
	case e.Record != nil && e.Record.ModTime.Equal(modTime):
		return true
	case e.rowIsCurrent(b) && e.Row.ModTime.Equal(modTime):
		return true
	}
	return e.Record == nil && e.Listed != nil && e.Listed.Created == modTime.Format(time.RFC3339)
}

func (e *Entry) rowIsCurrent(b Baseline) bool {
	return e.Row != nil && e.Row.Size == b.Size && e.Row.Digests.Matches(b.Digests)
}

// Judge compares content that was just read with the baseline. It says
// nothing of a sidecar that is lost or damaged.
func (e *Entry) Judge(size int64, modTime time.Time, found fixity.Digests) record.Verdict {
	b := e.Baseline()
	switch {
	case !b.Known && e.SidecarErr == nil:
		return record.VerdictNew
	case !b.Known || b.Conflict:
		return record.VerdictConflict
	case size == b.Size && b.Digests.Matches(found):
		return record.VerdictOK
	case size == b.Size && OneDigestIsOff(b.Digests, found):
		return record.VerdictConflict
	case e.asRecorded(size, modTime):
		return record.VerdictCorrupt
	}
	return record.VerdictModified
}

// OneDigestIsOff tells damage in a recorded digest from damage in the content, which changes them all.
func OneDigestIsOff(recorded, found fixity.Digests) bool {
	same, different := 0, 0
	for _, a := range (recorded.Algorithms() & found.Algorithms()).List() {
		if recorded.Get(a) == found.Get(a) {
			same++
		} else {
			different++
		}
	}
	return same > 0 && different == 1
}

// Agreeing names the witnesses that content matches.
func (e *Entry) Agreeing(size int64, found fixity.Digests) []string {
	agreeing := []string{}
	for _, w := range e.Witnesses() {
		if w.Size == size && w.Digests.Matches(found) {
			agreeing = append(agreeing, w.Name)
		}
	}
	return agreeing
}
