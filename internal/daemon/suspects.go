package daemon

import (
	"context"
	"fmt"
	"log/slog"
	"slices"
	"sync"
	"time"

	"github.com/dustin/go-humanize"

	"github.com/techmd/techmd/internal/audit"
	"github.com/techmd/techmd/internal/notify"
	"github.com/techmd/techmd/internal/record"
)

// An audit cannot tell damage from a retake that is under way. So what it finds
// is held as a suspect until the watcher has had its say, and only then notified.
type suspect struct {
	result   *audit.Result
	inLedger bool           // as an open finding
	summary  *audit.Summary // instead of a result: an audit ended here
	since    time.Time
}

type suspects struct {
	mu   sync.Mutex
	list []suspect
	// withdrawn counts the present audit's findings and failures that turned out to be retakes.
	withdrawn audit.Summary
}

func (q *suspects) add(s suspect) {
	q.mu.Lock()
	defer q.mu.Unlock()
	s.since = time.Now()
	q.list = append(q.list, s)
}

func (q *suspects) length() int {
	q.mu.Lock()
	defer q.mu.Unlock()
	return len(q.list)
}

// takeRipe takes out the suspects that need wait no longer. A summary waits for all before it.
func (q *suspects) takeRipe(isRipe func(suspect) bool) (ripe []suspect) {
	q.mu.Lock()
	defer q.mu.Unlock()
	anyWaits, fenced := false, false
	q.list = slices.DeleteFunc(q.list, func(s suspect) bool {
		fenced = fenced || anyWaits && s.summary != nil
		if fenced || s.summary == nil && !isRipe(s) {
			anyWaits = true
			return false
		}
		ripe = append(ripe, s)
		return true
	})
	return ripe
}

// suspect takes in one of an audit's results.
func (s *session) suspect(ctx context.Context, r *audit.Result) error {
	if !r.Verdict.IsFinding() && !r.Verdict.IsFailure() {
		if r.Verdict == record.VerdictOK {
			s.isWell(r.Path)
		}
		return nil
	}
	if err := s.reachable(); err != nil {
		return err
	}
	row, err := s.store.Ledger.File(context.WithoutCancel(ctx), s.store.Key(r.Path))
	s.suspects.add(suspect{result: r, inLedger: row != nil && row.Finding != ""})
	return err
}

func (s *session) confirmSuspects(ctx context.Context, u unsettled) error {
	grace, patience := 2*s.grace(), s.patience()
	ripe := s.suspects.takeRipe(func(one suspect) bool {
		age, p := time.Since(one.since), one.result.Path
		return age > patience || age > grace && !u.unnamed && !u.paths[p] && !s.departures.has(p)
	})
	for _, one := range ripe {
		if one.summary != nil {
			s.reportAudit(one.summary)
		} else if err := s.confirm(ctx, one); err != nil {
			return err
		}
	}
	return nil
}

func (s *session) confirm(ctx context.Context, one suspect) error {
	r := one.result
	row, err := s.store.Ledger.File(ctx, s.store.Key(r.Path))
	switch {
	case err != nil:
		return err
	case one.inLedger && (row == nil || row.Finding == ""):
		s.suspects.withdrawn.Add(r)
	case r.Verdict.IsFailure():
		s.tell(r.Path, notify.Failure, string(r.Verdict), r.Message)
	default:
		s.tell(r.Path, notify.Finding, string(r.Verdict), string(r.Verdict)+": "+r.Message)
	}
	return nil
}

func (s *session) reportAudit(summary *audit.Summary) {
	withdrawn := s.suspects.withdrawn
	s.suspects.withdrawn = audit.Summary{}
	findings, failures := summary.Findings-withdrawn.Findings, summary.Failures-withdrawn.Failures
	message := fmt.Sprintf("read %s: %d ok, %d with a finding, %d unreadable", humanize.Bytes(uint64(summary.Bytes)), summary.Verdicts[record.VerdictOK], findings, failures)
	for _, more := range []struct {
		n    int64
		what string
	}{
		{withdrawn.Files, "changed by a retake meanwhile"},
		{summary.Verdicts[record.VerdictNew], "not recorded"},
		{summary.NotDue, "not due"},
		{summary.Remaining, "left for the next hours"},
	} {
		if more.n > 0 {
			message += fmt.Sprintf(", %d %s", more.n, more.what)
		}
	}
	level := slog.LevelInfo
	if findings+failures > 0 {
		level = slog.LevelError
	}
	s.notify(level, notify.Audit, "", message)
}
