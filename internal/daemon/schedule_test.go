package daemon

import (
	"context"
	"os"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/techmd/techmd/internal/config"
	"github.com/techmd/techmd/internal/ledger"
	"github.com/techmd/techmd/internal/notify"
	"github.com/techmd/techmd/internal/store"
)

// lastChecked tells the ledger that each file was checked so many days ago.
func (l *lab) lastChecked(days map[string]int) {
	l.withStore(store.Write, func(st *store.Store) error {
		rows, err := st.Ledger.Files(context.Background(), "")
		must(l.T, err)
		return st.Ledger.Write(context.Background(), func(tx *ledger.Tx) {
			for _, row := range rows {
				row.Checked = time.Now().AddDate(0, 0, -days[row.Path])
				tx.Put(row)
			}
		})
	})
}

// checks returns the files that audits have checked, in order.
func (l *lab) checks() (paths []string) {
	l.withStore(store.Read, func(st *store.Store) error {
		events, err := st.Ledger.Events(context.Background(), "", 0, 1000)
		for _, ev := range events {
			if ev.Agent == "audit" {
				paths = append(paths, ev.Path)
			}
		}
		return err
	})
	return paths
}

func (l *lab) awaitAuditNotice() (message string) {
	l.Helper()
	l.until("an audit's result", func() bool { return slices.Contains(l.told(), "audit") })
	l.locked(func() {
		message = l.notices[slices.IndexFunc(l.notices, func(n notify.Notice) bool { return n.Kind == notify.Audit })].Message
	})
	return message
}

const ninetyDays = config.Duration(90 * 24 * time.Hour)

func TestAScheduledAuditTakesTheOldestFirstAndIsNotRepeatedAfterARestart(t *testing.T) {
	t.Parallel()
	l := newLab(t)
	l.archive(map[string][]byte{"a.png": page(1), "b.png": page(2), "c.png": page(3), "fresh.png": page(4)})
	l.lastChecked(map[string]int{"a.png": 100, "b.png": 300, "c.png": 200, "fresh.png": 89})
	info, err := os.Stat(l.path("c.png"))
	must(t, err)
	l.putDated("c.png", page(9), info.ModTime())
	l.root.Audit.Every, l.root.Engine.Readers = ninetyDays, 1
	l.start()
	if got := l.awaitAuditNotice(); !strings.HasSuffix(got, "2 ok, 1 with a finding, 0 unreadable, 1 not due") {
		t.Errorf("the notice says %q", got)
	}
	l.finish("audit", "finding c.png")

	l.start().until("the schedule is looked at", func() bool { return !l.state().Audit.Finished.IsZero() })
	l.putDated("new.png", page(5), time.Now())
	l.expect("new.png new")
	l.finish("audit", "finding c.png")
	// Files that are read together may be recorded in either order, so only the set is certain here.
	if got := slices.Sorted(slices.Values(l.checks())); !slices.Equal(got, []string{"a.png", "b.png", "c.png"}) {
		t.Errorf("checked %q", got)
	}
}

func TestASlowAuditGivesWayToCapturesAndResumesAfterARestart(t *testing.T) {
	t.Parallel()
	l := newLab(t)
	l.archive(map[string][]byte{"a-large.bin": make([]byte, 32<<20), "z-oldest.png": page(1)})
	l.lastChecked(map[string]int{"a-large.bin": 100, "z-oldest.png": 200})
	l.root.Audit, l.root.Engine.Readers = config.Schedule{Every: ninetyDays, Limit: 500_000}, 1
	l.start().until("the oldest is checked", func() bool { return l.state().Audit.Files == 1 })

	l.until("the audit pauses", func() bool {
		l.put("busy.txt", []byte(time.Now().String()))
		return l.state().Audit.Paused
	})
	l.until("the capture is recorded", func() bool { return l.state().Captures["new"] == 1 })
	l.until("the audit goes on", func() bool { a := l.state().Audit; return a.Running && !a.Paused })
	l.finish()

	l.root.Audit.Limit = 0
	l.start().awaitAuditNotice()
	if got := l.checks(); !slices.Equal(got, []string{"z-oldest.png", "a-large.bin"}) {
		t.Errorf("checked %q", got)
	}
}

func TestWhenAnAuditIsDue(t *testing.T) {
	nightly := config.Schedule{Every: ninetyDays}
	must(t, nightly.Hours.Set("22:00-06:00"))
	night := time.Date(2026, 3, 1, 23, 30, 0, 0, time.UTC)
	for name, c := range map[string]struct {
		now, finished  time.Time
		filesDue, want bool
	}{
		"never yet":                  {night, time.Time{}, false, true},
		"by day":                     {night.Add(-2 * time.Hour), time.Time{}, true, false},
		"files are due":              {night, night.Add(-21 * time.Hour), true, true},
		"one ended this night":       {night, night.Add(-time.Hour), true, false},
		"nothing is due":             {night, night.AddDate(0, 0, -89), false, false},
		"a period without any audit": {night, night.AddDate(0, 0, -90), false, true},
		"the clock was set back":     {night, night.AddDate(1, 0, 0), true, true},
	} {
		if got := isDue(nightly, c.now, c.finished, c.filesDue); got != c.want {
			t.Errorf("%s: due = %v", name, got)
		}
	}
	if got := timeLeft(nightly.Hours, night); got != 6*time.Hour+30*time.Minute {
		t.Errorf("the night goes on for %v", got)
	}
	if got := timeLeft(config.Hours{}, night); got != 0 {
		t.Errorf("the whole day ends after %v", got)
	}
}
