package ledger

import (
	"errors"
	"os"
	"path/filepath"
	"testing"
)

func TestAReaderExplainsTheJournalOfACrash(t *testing.T) {
	check := func(err error) {
		t.Helper()
		if err != nil {
			t.Fatal(err)
		}
	}
	ctx, live, crashed := t.Context(), filepath.Join(t.TempDir(), "ledger.db"), filepath.Join(t.TempDir(), "ledger.db")
	db, err := Open(ctx, live, Options{})
	check(err)
	defer db.Close()
	// A small cache makes SQLite write to the file before the commit.
	_, err = db.sql.ExecContext(ctx, "PRAGMA cache_size = 1; BEGIN; CREATE TABLE unfinished AS SELECT zeroblob(500000) AS filler")
	check(err)
	for _, suffix := range []string{"", "-journal"} {
		data, err := os.ReadFile(live + suffix)
		check(err)
		check(os.WriteFile(crashed+suffix, data, 0o666))
	}
	if _, err := Open(ctx, crashed, Options{ReadOnly: true}); !errors.Is(err, errInterrupted) {
		t.Fatalf("a reader: %v", err)
	}
	for _, opts := range []Options{{Verify: true}, {Verify: true, ReadOnly: true}} {
		mended, err := Open(ctx, crashed, opts)
		check(err)
		check(mended.Close())
	}
}
