package daemon

import (
	"cmp"
	"time"

	"github.com/techmd/techmd/formats/media"
	"github.com/techmd/techmd/internal/record"
	"github.com/techmd/techmd/internal/store"
)

// agent names the daemon in a file's history.
const agent = "watch"

// openedAt returns the time from which a recorded file is open to retakes: its
// arrival, or else the modification time of its baseline. Never the present
// one, which any change would renew. It is zero for a file that the ledger lacks.
func openedAt(e *store.Entry) time.Time {
	switch {
	case e.Row == nil:
		return time.Time{}
	case !e.Row.Arrived.IsZero():
		return e.Row.Arrived
	}
	at := e.Row.ModTime
	if e.Record != nil {
		// A device with a wrong clock dates its files in the future.
		for _, t := range [...]time.Time{e.Record.ModTime, e.Record.Recorded} {
			if t.Before(at) {
				at = t
			}
		}
	}
	return at
}

// clockSlack is how far in the future a time may lie, as after a clock was set back.
const clockSlack = 5 * time.Minute

// isOpen reports whether the daemon may change a file's baseline by itself.
func isOpen(e *store.Entry, seal time.Duration, now time.Time) bool {
	at := openedAt(e)
	if at.IsZero() || seal == 0 || e.Baseline().Conflict || e.SidecarErr != nil {
		return false
	}
	// Otherwise a mere touch would turn decay that was found into a retake.
	if finding := record.Verdict(e.Row.Finding); finding == record.VerdictCorrupt || finding == record.VerdictConflict {
		return false
	}
	age := now.Sub(at)
	return -clockSlack < age && age < seal
}

// isRetake reports whether content that differs from an open file's baseline may replace it.
func isRetake(e *store.Entry, verdict record.Verdict, found media.Status, seenWritten bool) bool {
	was := e.Row.Status
	if e.Record != nil {
		was = e.Record.Info.Status
	}
	// Content that no parser knows is no better than damage where there was a known format.
	worse := found != media.OK && found != cmp.Or(was, media.OK) && (found == media.Damaged || was != media.Damaged)
	return !worse && (verdict == record.VerdictModified || verdict == record.VerdictCorrupt && seenWritten)
}

func (s *session) isOpen(e *store.Entry) bool {
	return isOpen(e, time.Duration(s.Watch.Seal), time.Now())
}
