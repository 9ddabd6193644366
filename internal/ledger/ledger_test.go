package ledger

import (
	"errors"
	"fmt"
	"maps"
	"math/rand/v2"
	"path/filepath"
	"reflect"
	"slices"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/techmd/techmd/fixity"
	"github.com/techmd/techmd/formats/media"
	"github.com/techmd/techmd/internal/record"
	"github.com/techmd/techmd/internal/testenv/postgres"
)

// suite is run on both databases. Each test gets the target of an empty one.
var suite = map[string]func(*testing.T, string){
	"any bytes survive":                    anyBytesSurvive,
	"queries agree with a model":           queriesAgreeWithAModel,
	"a large subfolder is paged by age":    largeSubfolderIsPagedByAge,
	"folders and faults":                   foldersAndFaults,
	"locations are kept apart":             locationsAreKeptApart,
	"a check is logged once":               checkIsLoggedOnce,
	"a newer ledger is refused":            newerLedgerIsRefused,
	"many may migrate and write together":  manyMigrateAndWriteTogether,
	"a copy there and back loses nothing":  copyLosesNothing,
	"a failed write leaves nothing behind": failedWriteLeavesNothing,
}

func runSuite(t *testing.T, target func(*testing.T) string) {
	for _, name := range slices.Sorted(maps.Keys(suite)) {
		t.Run(name, func(t *testing.T) { suite[name](t, target(t)) })
	}
}

func newFile(t *testing.T) string { return filepath.Join(t.TempDir(), "ledger.db") }

func TestSQLite(t *testing.T) { runSuite(t, newFile) }
func TestPostgreSQL(t *testing.T) {
	server := postgres.Any(t)
	runSuite(t, func(t *testing.T) string { return server.Database(t) })
}

var epoch = time.Date(2024, 3, 1, 12, 0, 0, 0, time.UTC)

// must is for calls that fail only if the test cannot go on.
func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func same[T any](t *testing.T, what string, got, want T) {
	t.Helper()
	if !reflect.DeepEqual(got, want) {
		t.Fatalf("%s:\n got %+v\nwant %+v", what, got, want)
	}
}

func open(t *testing.T, target string) *Ledger {
	t.Helper()
	db := must(Open(t.Context(), target, Options{}))
	t.Cleanup(func() { db.Close() })
	return must(db.Register(t.Context(), "host", filepath.FromSlash("/srv/tree")))
}

func write(t *testing.T, l *Ledger, do func(*Tx)) {
	t.Helper()
	if err := l.Write(t.Context(), do); err != nil {
		t.Fatal(err)
	}
}

func execute(t *testing.T, l *Ledger, statement string) {
	t.Helper()
	must(l.db.sql.ExecContext(t.Context(), statement))
}

func paths(files []*File) (all []string) {
	for _, f := range files {
		all = append(all, f.Path)
	}
	return all
}

func anyBytesSurvive(t *testing.T, target string) {
	l, ctx := open(t, target), t.Context()
	for _, text := range []string{"plain", "caff\xe8", "nul\x00byte", "100%41", `'; DROP TABLE files; -- ? $1 {name} \`, "日本語"} {
		f := &File{
			Path: text + "/" + text, Size: 1 << 50, ModTime: time.Date(2400, 1, 2, 3, 4, 5, 6, time.UTC), MIME: text, Status: media.Damaged,
			Digests: fixity.Digests{MD5: strings.Repeat("a", 32), XXH3: strings.Repeat("b", 32)}, Generated: true,
			Arrived: epoch, Checked: epoch.Add(1), Quick: epoch.Add(2), Finding: "corrupt",
		}
		ev := record.Event{Kind: record.Moved, Time: epoch, Outcome: "ok", Agent: text, Reason: text, Other: text, Old: f.Digests, Digests: f.Digests}
		blocks := Blocks{Size: 1 << 20, Sums: []uint64{0, 1<<64 - 1}}
		write(t, l, func(tx *Tx) { tx.Put(f); tx.Log(f.Path, ev); tx.AddBlocks(f.Digests, blocks); tx.AddFault(text) })
		same(t, "file", must(l.File(ctx, f.Path)), f)
		same(t, "findings", must(l.Findings(ctx, text)), []*File{f})
		same(t, "event", must(l.History(ctx, f.Path))[0].Event, ev)
		same(t, "blocks", must(l.Blocks(ctx, f.Digests)), blocks)
		same(t, "faults", must(l.Faults(ctx, text)), []string{text})
		same(t, "formats", must(l.Totals(ctx, text, epoch)).Formats, []Format{{text, 1, 1 << 50, 1}})
		a := Audit{Dir: text, Quick: true, Started: epoch, Resumed: epoch}
		same(t, "saving", l.SaveAudit(ctx, &a), nil)
		a.Finished, a.Files = epoch.Add(time.Hour), 7
		same(t, "saving again", l.SaveAudit(ctx, &a), nil)
		same(t, "audits", must(l.Audits(ctx, text, 5)), []Audit{a})
	}
}

func foldersAndFaults(t *testing.T, target string) {
	l, ctx := open(t, target), t.Context()
	write(t, l, func(tx *Tx) {
		for _, dir := range []string{"", "kept", "gone", "remade"} {
			tx.AddFolder(dir, true)
			tx.AddFault(dir)
		}
	})
	write(t, l, func(tx *Tx) {
		tx.AddFolder("kept", false)
		tx.RemoveFolder("gone")
		tx.RemoveFolder("remade")
		tx.AddFolder("remade", false)
		tx.RemoveFault("gone")
		tx.RemoveFault("")
	})
	same(t, "folders", must(l.Subfolders(ctx, "")), map[string]bool{"kept": true, "remade": false})
	same(t, "the root's inventory", must(l.Inventoried(ctx, "")), true)
	same(t, "faults", must(l.Faults(ctx, "")), []string{"kept", "remade"})
}

func locationsAreKeptApart(t *testing.T, target string) {
	l, ctx := open(t, target), t.Context()
	root := filepath.FromSlash("/srv/tree")
	other := must(l.db.Register(ctx, "elsewhere", root))
	write(t, l, func(tx *Tx) { tx.Put(&File{Path: "a"}); tx.Log("a", record.Event{Kind: record.Described}) })
	write(t, other, func(tx *Tx) { tx.Remove("a") })
	same(t, "its own files", paths(must(l.Files(ctx, ""))), []string{"a"})
	same(t, "the other's events", len(must(other.Events(ctx, "", 0, 9))), 0)

	joined := Mount{l.location, "elsewhere", root}
	same(t, "a taken mount is refused", l.db.AddMount(ctx, joined, false) != nil, true)
	same(t, "an unknown location is refused", l.db.AddMount(ctx, Mount{99, "third", root}, false) != nil, true)
	same(t, "replacing", l.db.AddMount(ctx, joined, true), nil)
	found, at, err := l.db.Find(ctx, "elsewhere", filepath.Join(root, "sub"))
	same(t, "finding", err, nil)
	same(t, "the mount", Mount{found.location, "elsewhere", at}, joined)
}

func checkIsLoggedOnce(t *testing.T, target string) {
	l := open(t, target)
	check := func(outcome string) {
		write(t, l, func(tx *Tx) { tx.Log("a", record.Event{Kind: record.Checked, Outcome: outcome}) })
	}
	check("ok")
	l.LogChecksOnce(must(l.LastEvent(t.Context())))
	for _, outcome := range []string{"ok", "ok", "corrupt", "corrupt"} {
		check(outcome)
	}
	var outcomes []string
	for _, ev := range must(l.History(t.Context(), "a")) {
		outcomes = append(outcomes, ev.Outcome)
	}
	same(t, "outcomes", outcomes, []string{"ok", "ok", "corrupt"})
}

func newerLedgerIsRefused(t *testing.T, target string) {
	execute(t, open(t, target), "UPDATE schema_version SET version = version + 1")
	for _, readOnly := range []bool{false, true} {
		if _, err := Open(t.Context(), target, Options{ReadOnly: readOnly}); !errors.Is(err, ErrNewer) {
			t.Errorf("read-only %v: %v", readOnly, err)
		}
	}
}

// Each handle has connections of its own, as a process does.
func manyMigrateAndWriteTogether(t *testing.T, target string) {
	var wg sync.WaitGroup
	for range 6 {
		wg.Go(func() {
			write(t, open(t, target), func(tx *Tx) {
				if tx.Add(&File{Path: "a", Size: 5}) {
					tx.Log("a", record.Event{Kind: record.Described})
				}
			})
		})
	}
	wg.Wait()
	l := open(t, target)
	same(t, "mounts", len(must(l.db.Mounts(t.Context()))), 1)
	same(t, "events", len(must(l.History(t.Context(), "a"))), 1)
	same(t, "formats", must(l.Totals(t.Context(), "", epoch)).Formats, []Format{{Files: 1, Bytes: 5}})
}

func copyLosesNothing(t *testing.T, target string) {
	ctx, m, r := t.Context(), model{}, rand.New(rand.NewPCG(5, 6))
	source, middle, last := open(t, newFile(t)), open(t, target), open(t, newFile(t)).db.Own()
	m.churn(t, source, r)
	content, blocks := fixity.Digests{XXH3: "ab"}, Blocks{Size: 4, Sums: []uint64{9}}
	write(t, source, func(tx *Tx) {
		for n := range 1500 {
			tx.Log(fmt.Sprint("caff\xe8/", n%7), record.Event{Kind: record.Checked, Reason: fmt.Sprint(n)})
		}
		tx.AddBlocks(content, blocks)
		tx.AddFolder("a", true)
		tx.AddFault("a")
	})
	a := Audit{Started: epoch, Files: 3}
	same(t, "saving", source.SaveAudit(ctx, &a), nil)

	there := []*Transfer{{From: source.location, Mounts: must(source.db.Mounts(ctx))}}
	same(t, "copying", Copy(ctx, source.db, middle.db, there), nil)
	same(t, "counts", [2]int64{there[0].Files, there[0].Events}, [2]int64{int64(len(m)), 1500})
	if err := Copy(ctx, source.db, middle.db, there); err == nil || !strings.Contains(err.Error(), "already has a history") {
		t.Fatalf("a second copy: %v", err)
	}
	same(t, "copying back", Copy(ctx, middle.db, last.db, []*Transfer{{From: middle.location}}), nil)
	m.check(t, last, Due{Before: epoch.Add(time.Hour), Limit: 50})
	same(t, "events", must(last.Events(ctx, "", 0, 2000)), must(source.Events(ctx, "", 0, 2000)))
	same(t, "blocks", must(last.Blocks(ctx, content)), blocks)
	same(t, "audits", must(last.Audits(ctx, "", 9)), []Audit{a})
	same(t, "folders", must(last.Subfolders(ctx, "")), map[string]bool{"a": true})
	same(t, "faults", must(last.Faults(ctx, "")), []string{"a"})
}

func failedWriteLeavesNothing(t *testing.T, target string) {
	l := open(t, target)
	execute(t, l, "DROP TABLE events")
	err := l.Write(t.Context(), func(tx *Tx) { tx.Put(&File{Path: "a"}); tx.Log("a", record.Event{}) })
	same(t, "it fails", err != nil, true)
	same(t, "files", paths(must(l.Files(t.Context(), ""))), nil)
	same(t, "totals", must(l.Totals(t.Context(), "", epoch)), Totals{})
}
