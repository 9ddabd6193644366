package main

import (
	"crypto/md5"
	"fmt"
	"maps"
	"math/rand/v2"
	"os"
	"path"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"testing"
	"time"
)

// archive is a tree, with a model of its baseline that knows nothing of how techmd keeps one.
type archive struct {
	*testing.T
	rng       *rand.Rand
	dir, meta string
	flags     []string
	ledger    string

	baseline map[string]string // path to content
	earlier  map[string]string // the content that a path last had before it was edited or removed
	clock    time.Time
}

// anchor is never touched, so that the tree is never empty.
const anchor = "anchor.bin"

// TECHMD_MODEL_SEEDS asks for a longer run.
func TestRandomWorkOnAnArchiveIsReportedAsAModelSays(t *testing.T) {
	seeds, _ := strconv.Atoi(os.Getenv("TECHMD_MODEL_SEEDS"))
	for seed := range max(seeds, 3) {
		t.Run(fmt.Sprint("seed ", seed), func(t *testing.T) {
			t.Parallel()
			a := newArchive(t, seed)
			steps := []func(){
				a.add, a.add, a.edit, a.flip, a.revert, a.revert, a.remove, a.move, a.swap, a.removeFolder, a.renameFolder, a.renameFolder,
				a.loseSidecar, a.loseLedger, a.scan, a.acceptAll, a.acceptOne, a.repair,
			}
			for range 60 {
				steps[a.rng.IntN(len(steps))]()
				if a.prune(); a.rng.IntN(3) == 0 {
					a.audit()
				}
			}
			a.acceptAll()
			a.run(exitOK, "audit", a.dir, "--strict")
			a.run(exitOK, "status", a.dir)
		})
	}
}

func newArchive(t *testing.T, seed int) *archive {
	a := &archive{
		T: t, rng: rand.New(rand.NewPCG(uint64(seed), 9)), dir: t.TempDir(),
		baseline: map[string]string{}, earlier: map[string]string{}, clock: time.Date(2020, 1, 1, 0, 0, 0, 0, time.UTC),
	}
	if a.meta = a.dir; seed%3 == 1 {
		a.meta = t.TempDir()
		a.flags = []string{"--out", a.meta}
	}
	if a.ledger = filepath.Join(a.meta, ".techmd", "ledger.db"); seed%3 == 2 {
		a.ledger = filepath.Join(t.TempDir(), "ledger.db")
		a.flags = []string{"--ledger", a.ledger}
	}
	a.put(anchor, "\x00anchor")
	for range 6 {
		a.add()
	}
	a.scan()
	return a
}

func (a *archive) run(status int, args ...string) []jsonLine {
	a.Helper()
	a.Log(args)
	return mustExit(a.T, status, append(args, a.flags...)...)
}

func (a *archive) file(p string) string    { return filepath.Join(a.dir, p) }
func (a *archive) sidecar(p string) string { return filepath.Join(a.meta, p+".techmd.xml") }
func (a *archive) disk() map[string]string { return contentsOf(a.T, a.dir, ".bin") }

func (a *archive) anyPath() string {
	return []string{"", "a/", "a/b/", "c/"}[a.rng.IntN(4)] + strconv.Itoa(a.rng.IntN(3)) + ".bin"
}

// pick returns one of the paths, other than the anchor.
func (a *archive) pick(from map[string]string) (string, bool) {
	paths := slices.DeleteFunc(slices.Sorted(maps.Keys(from)), func(p string) bool { return p == anchor })
	if len(paths) == 0 {
		return "", false
	}
	return paths[a.rng.IntN(len(paths))], true
}

func (a *archive) put(p, content string) {
	a.Log("put", p)
	putFile(a.T, a.dir, p, []byte(content))
	a.clock = a.clock.Add(time.Minute)
	must(a.T, os.Chtimes(a.file(p), a.clock, a.clock))
}

func (a *archive) add() {
	if p := a.anyPath(); a.disk()[p] == "" {
		a.put(p, string(noise(a.rng, 32)))
	}
}

func (a *archive) edit() {
	if p, ok := a.pick(a.disk()); ok {
		a.earlier[p] = a.disk()[p]
		a.put(p, string(noise(a.rng, 32+a.rng.IntN(2))))
	}
}

func (a *archive) flip() {
	if p, ok := a.pick(a.disk()); ok {
		a.Log("flip", p)
		flipBit(a.T, a.file(p), 1+a.rng.IntN(30))
		a.audit() // nothing else can see it
	}
}

func (a *archive) revert() {
	if p, ok := a.pick(a.earlier); ok {
		a.put(p, a.earlier[p])
	}
}

func (a *archive) remove() {
	if p, ok := a.pick(a.disk()); ok {
		a.Log("remove", p)
		a.earlier[p] = a.disk()[p]
		must(a.T, os.Remove(a.file(p)))
	}
}

func (a *archive) move() {
	from, ok := a.pick(a.disk())
	if to := a.anyPath(); ok && to != from {
		a.Log("move", from)
		a.put(to, a.disk()[from])
		must(a.T, os.Remove(a.file(from)))
	}
}

func (a *archive) swap() {
	disk := a.disk()
	if x, ok := a.pick(disk); ok {
		y, _ := a.pick(disk)
		a.put(x, disk[y])
		a.put(y, disk[x])
	}
}

func (a *archive) removeFolder() {
	if p, ok := a.pick(a.disk()); ok && path.Dir(p) != "." {
		a.Log("remove the folder of", p)
		maps.Copy(a.earlier, a.disk())
		delete(a.earlier, anchor)
		must(a.T, os.RemoveAll(a.file(path.Dir(p))))
	}
}

// renameFolder moves a folder with its sidecars, from one settled state to the next.
func (a *archive) renameFolder() {
	from, to := "a", "z"
	if _, err := os.Stat(a.file(to)); err == nil {
		from, to = to, from
	}
	if _, err := os.Stat(a.file(to)); err == nil {
		return
	}
	a.acceptAll()
	a.Log("rename", from, to)
	if os.Rename(a.file(from), a.file(to)) == nil {
		a.acceptAll()
	}
}

// prune removes a mirrored folder that has become empty, which would rightly be offline.
func (a *archive) prune() {
	for _, dir := range []string{"a/b", "a", "z/b", "z", "c"} {
		_ = os.Remove(a.file(dir)) // only an empty one goes
	}
}

func (a *archive) loseSidecar() {
	if p, ok := a.pick(a.baseline); ok {
		a.Log("lose the sidecar of", p)
		must(a.T, os.RemoveAll(a.sidecar(p)))
	}
}

// loseLedger settles everything first, because only the ledger knows what a lost folder held.
func (a *archive) loseLedger() {
	a.acceptAll()
	a.Log("lose the ledger")
	must(a.T, os.Remove(a.ledger))
	a.audit()
}

// status is the exit status that the files call for.
func (a *archive) status() int {
	disk := a.disk()
	for p, content := range a.baseline {
		if disk[p] != content {
			return exitFinding
		}
	}
	return exitOK
}

// whatever runs a command whose status also depends on folders, which the model does not follow.
func (a *archive) whatever(least int, args ...string) []jsonLine {
	a.Helper()
	a.Log(args)
	var stdout, stderr strings.Builder
	if got := run(a.Context(), slices.Concat(args, a.flags, []string{"--json"}), &stdout, &stderr); got < least || got == exitFailure {
		a.Fatalf("exit status %d\n%s%s", got, &stdout, &stderr)
	}
	return parseLines(a.T, []byte(stdout.String()))
}

func (a *archive) scan() {
	a.whatever(a.status(), "scan", a.dir)
	for p, content := range a.disk() {
		if a.baseline[p] == "" {
			a.baseline[p] = content
		}
	}
}

// audit wants the right verdict on every file, and returns where the moved ones are.
func (a *archive) audit() map[string]string {
	a.Helper()
	disk, got := a.disk(), verdictsOf(a.whatever(a.status(), "audit", a.dir, "--cached"))
	moves, arrivals := map[string]string{}, maps.Clone(disk)
	maps.DeleteFunc(arrivals, func(p, _ string) bool { return a.baseline[p] != "" })
	for p, verdict := range got {
		if to, moved := strings.CutPrefix(verdict, "moved "); moved && disk[p] == "" && arrivals[to] == a.baseline[p] {
			moves[p] = to
			delete(arrivals, to)
		}
	}
	want := map[string][]string{}
	for p := range arrivals {
		want[p] = []string{"new"}
	}
	for p, content := range a.baseline {
		switch _, err := os.Stat(a.sidecar(p)); {
		case moves[p] != "":
			want[p] = []string{"moved " + moves[p]}
		case disk[p] == "" && slices.Contains(slices.Collect(maps.Values(arrivals)), content):
			want[p] = []string{"moved"}
		case disk[p] == "":
			want[p] = []string{"missing"}
		case disk[p] != content:
			want[p] = []string{"corrupt", "modified"}
		case err != nil:
			want[p] = []string{"conflict"}
		default:
			want[p] = []string{"ok"}
		}
	}
	for p := range want {
		got[p] += ""
	}
	for p, verdict := range got {
		if strings.HasSuffix(p, ".bin") && !slices.Contains(want[p], verdict) {
			a.Fatalf("%s is %q, want %v\n%v", p, verdict, want[p], got)
		}
	}
	return moves
}

func (a *archive) acceptAll() {
	a.prune()
	a.audit()
	a.run(exitOK, "accept", a.dir, "--reason", "test", "--force")
	a.wantKept(slices.Collect(maps.Values(a.baseline))...)
	a.baseline = a.disk()
	a.run(exitOK, "audit", a.dir, "--strict", "--cached")
}

func (a *archive) acceptOne() {
	p, ok := a.pick(a.baseline)
	if !ok {
		return
	}
	moves, old := a.audit(), a.baseline[p]
	a.run(exitOK, "accept", a.file(p), "--reason", "test", "--force")
	a.wantKept(old)
	if to := moves[p]; to != "" {
		a.baseline[to] = old
	}
	if a.baseline[p] = a.disk()[p]; a.baseline[p] == "" {
		delete(a.baseline, p)
	}
}

// wantKept wants the MD5 of each content in some sidecar or inventory.
func (a *archive) wantKept(contents ...string) {
	a.Helper()
	stored := strings.Join(slices.Collect(maps.Values(contentsOf(a.T, a.meta, ".xml"))), "")
	for _, content := range contents {
		if sum := fmt.Sprintf("%x", md5.Sum([]byte(content))); !strings.Contains(stored, sum) {
			a.Fatalf("the checksum %s is gone without a trace", sum)
		}
	}
}

func (a *archive) repair() {
	spare, moves, want := a.TempDir(), a.audit(), a.disk()
	for p, content := range a.baseline {
		if putFile(a.T, spare, p, []byte(content)); moves[p] == "" {
			want[p] = content
		}
	}
	a.run(min(len(moves), exitFinding), "repair", a.dir, "--from", spare, "--modified")
	if got := a.disk(); !maps.Equal(got, want) {
		a.Fatalf("after the repair the tree holds %q, want %q", got, want)
	}
}
