package pipeline

import (
	"context"
	"os"
	"path/filepath"
	"testing"

	"github.com/techmd/techmd/fixity"
	"github.com/techmd/techmd/internal/checklist"
	"github.com/techmd/techmd/internal/store"
)

// The daemon takes single steps, with no walk and no manifest.
func TestASingleStepRecordsAWithheldFileOnlyOnceItMatches(t *testing.T) {
	dir := t.TempDir()
	st, err := store.Open(t.Context(), dir, store.Options{Access: store.Write})
	if err != nil {
		t.Fatal(err)
	}
	defer st.Close()
	abc := checklist.Digests{Digests: fixity.Digests{MD5: "900150983cd24fb0d6963f7d28e17f72"}} // RFC 1321
	for i, c := range []struct {
		content string
		want    State
	}{{"abd", "corrupt"}, {"abc", StateNew}} {
		if err := os.WriteFile(filepath.Join(dir, "a"), []byte(c.content), 0o644); err != nil {
			t.Fatal(err)
		}
		entries, err := st.Lookup(t.Context(), "a")
		if err == nil && i == 0 {
			err = withhold(st, entries[0], abc)
		}
		if err != nil {
			t.Fatal(err)
		}
		var got State
		s := Scanner{Store: st, Report: func(r *Result) error { got = r.State; return nil }}
		err = Run(t.Context(), st, Options{}, func(ctx context.Context, submit Submit) error { return submit(s.Step(ctx, entries[0])) })
		_, noSidecar := os.Stat(entries[0].SidecarFile())
		if err != nil || got != c.want || (noSidecar == nil) != (c.want == StateNew) {
			t.Errorf("%s: state %s, sidecar %v, %v", c.content, got, noSidecar, err)
		}
	}
}
