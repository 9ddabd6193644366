package store

import (
	"context"

	"github.com/techmd/techmd/internal/record"
)

// WasCorrupt reports whether a check has found the file corrupt since it last matched its baseline.
func (s *Store) WasCorrupt(ctx context.Context, e *Entry) (bool, error) {
	if s.Ledger == nil || e.Row == nil || e.Row.Finding == "" {
		return false, nil
	}
	events, err := s.Ledger.History(ctx, e.Key)
	corrupt := false
	for _, ev := range events {
		switch verdict := record.Verdict(ev.Outcome); {
		case ev.Kind != record.Checked || verdict == record.VerdictOK:
			corrupt = false
		case verdict == record.VerdictCorrupt:
			corrupt = true
		}
	}
	return corrupt, err
}
