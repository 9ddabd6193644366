package repair

import (
	"slices"
	"time"

	"github.com/techmd/techmd/fixity"
	"github.com/techmd/techmd/internal/audit"
	"github.com/techmd/techmd/internal/record"
	"github.com/techmd/techmd/internal/store"
)

// goal is the content that a file must have again.
type goal struct {
	size    int64
	digests fixity.Digests
	// record is a sound sidecar for that content, this folder's or a copy's, if there is one.
	record *record.Record
	// disputed says that some witness here holds another baseline.
	disputed bool
}

func (g goal) isMet(size int64, found fixity.Digests) bool {
	return size == g.size && g.digests.Matches(found)
}

func (g goal) isOneDigestFrom(rec *record.Record) bool {
	return rec.Size == g.size && store.OneDigestIsOff(g.digests, rec.Digests)
}

// chooseGoal takes the baseline. Where the witnesses disagree it takes what
// two of them say, or one of them and a copy's sidecar; else there is no goal.
func chooseGoal(e *store.Entry, finding *audit.Result, copies []*record.Record) (goal, bool) {
	b := e.Baseline()
	g := goal{size: b.Size, digests: b.Digests, disputed: b.Conflict || finding.Verdict == record.VerdictConflict && e.Record != nil}
	if g.disputed || !b.Known {
		var agreed bool
		if g.size, g.digests, agreed = majority(e.Witnesses(), copies, finding.Found); !agreed {
			return goal{}, false
		}
	}
	for _, rec := range append([]*record.Record{e.Record}, copies...) {
		if rec != nil && g.record == nil && g.isMet(rec.Size, rec.Digests) {
			g.record = rec
			for _, a := range rec.Digests.Algorithms().List() {
				g.digests.Put(a, rec.Digests.Get(a))
			}
		}
	}
	return g, true
}

// majority counts the content that is there as a voice too, so a tie leaves media alone.
func majority(witnesses []store.Witness, copies []*record.Record, found fixity.Digests) (size int64, digests fixity.Digests, agreed bool) {
	voices := slices.Clone(witnesses)
	for _, rec := range copies {
		voices = append(voices, store.Witness{Size: rec.Size, Digests: rec.Digests})
	}
	best, tied := 0, false
	for _, v := range voices {
		agrees := func(w store.Witness) bool { return w.Size == v.Size && w.Digests.Matches(v.Digests) }
		if len(witnesses) > 0 && !slices.ContainsFunc(witnesses, agrees) {
			continue // a copy alone cannot overrule this folder
		}
		votes := 0
		for _, w := range voices {
			// A lone checksum agrees with both of two sidecars that differ elsewhere, and must not outvote them.
			if agrees(w) && w.Digests.Algorithms()&^v.Digests.Algorithms() == 0 {
				votes += 2
			}
		}
		if v.Digests.Matches(found) {
			votes += 3
		}
		if votes > best {
			best, tied, size, digests = votes, false, v.Size, v.Digests
		} else if votes == best && !v.Digests.Matches(digests) {
			tied = true
		}
	}
	return size, digests, !tied && best > 2
}

// modTime returns the time to give the restored file, or zero if none is recorded.
func (g goal) modTime(e *store.Entry) time.Time {
	if e.Row != nil && g.isMet(e.Row.Size, e.Row.Digests) && !e.Row.ModTime.IsZero() {
		return e.Row.ModTime
	}
	if g.record != nil {
		return g.record.ModTime
	}
	return time.Time{}
}
