package main

import (
	"bytes"
	"fmt"
	"maps"
	"math/rand/v2"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"syscall"
	"testing"

	"github.com/techmd/techmd/internal/testenv"
)

// smallDisk mounts a file system of 4 MiB.
func smallDisk(t *testing.T) string {
	t.Helper()
	dir := t.TempDir()
	if err := syscall.Mount("tmpfs", dir, "tmpfs", 0, "size=4m"); err != nil {
		testenv.Missing(t, "the right to mount a tmpfs")
	}
	t.Cleanup(func() { must(t, syscall.Unmount(dir, syscall.MNT_DETACH)) })
	return dir
}

// fillDisk leaves so many bytes free, until the function that it returns is called.
func fillDisk(t *testing.T, disk string, free int64) func() {
	t.Helper()
	var stat syscall.Statfs_t
	must(t, syscall.Statfs(disk, &stat))
	filler := filepath.Join(disk, "filler")
	must(t, os.WriteFile(filler, make([]byte, int64(stat.Bavail)*int64(stat.Bsize)-free), 0o666)) //nolint:unconvert // the type varies by processor
	return func() { must(t, os.Remove(filler)) }
}

func TestAFullDiskIsOneErrorAndLosesNothing(t *testing.T) {
	rng, good := rand.New(rand.NewPCG(13, 14)), filepath.Join(t.TempDir(), "good")
	paths := randomTree(t, rng, good, 40, 30_000)
	unscanned, harmed := filepath.Join(t.TempDir(), "unscanned"), filepath.Join(t.TempDir(), "harmed")
	must(t, copyTree(good, unscanned))
	mustExit(t, exitOK, "scan", good)
	must(t, copyTree(good, harmed))
	for _, p := range paths {
		flipBit(t, filepath.Join(harmed, p), 5)
	}
	for _, c := range []struct {
		start  string
		args   []string
		status int
		free   []int64
	}{
		{unscanned, []string{"scan"}, exitOK, []int64{0, 16 << 10, 100 << 10, 190 << 10, 250 << 10}},
		{harmed, []string{"audit", "--restart"}, exitFinding, []int64{0, 8 << 10, 24 << 10}},
		{harmed, []string{"accept", "--force", "--reason", "test"}, exitOK, []int64{0, 8 << 10, 100 << 10}},
		{harmed, []string{"repair", "--from", good}, exitOK, []int64{0, 100 << 10, 300 << 10}},
	} {
		for _, free := range c.free {
			t.Run(fmt.Sprint(c.args[0], " with ", free), func(t *testing.T) {
				disk := smallDisk(t)
				dir := filepath.Join(disk, "book")
				must(t, copyTree(c.start, dir))
				if c.args[0] == "accept" {
					mustExit(t, exitFinding, "audit", dir)
				}
				release := fillDisk(t, disk, free)
				var stdout, stderr bytes.Buffer
				status := run(t.Context(), append(c.args, dir), &stdout, &stderr)
				if all := stdout.String() + stderr.String(); status != exitFailure || strings.Count(all, "disk is full") != 1 || strings.Count(stderr.String(), "\n") != 1 {
					t.Errorf("exit status %d\n%s", status, all)
				}
				release()
				mustExit(t, c.status, append(c.args, dir)...)
				mustExit(t, c.status, "audit", dir, "--strict")
				checkNothingLost(t, c.start, dir)
				if left := contentsOf(t, dir, ".tmp"); len(left) > 0 {
					t.Errorf("%d temporary files are left", len(left))
				}
			})
		}
	}
}

func TestReadOnlyStorageIsAuditedAndPointsToTheFlagsThatHelp(t *testing.T) {
	for _, keepLedger := range []bool{true, false} {
		disk := smallDisk(t)
		paths := randomTree(t, rand.New(rand.NewPCG(15, 16)), disk, 4, 100)
		mustExit(t, exitOK, "scan", disk)
		flipBit(t, filepath.Join(disk, paths[1]), 5)
		if !keepLedger {
			must(t, os.RemoveAll(filepath.Join(disk, ".techmd")))
		}
		must(t, syscall.Mount("", disk, "", syscall.MS_REMOUNT|syscall.MS_RDONLY, ""))

		var stdout, stderr bytes.Buffer
		status := run(t.Context(), []string{"audit", disk, "--json"}, &stdout, &stderr)
		if got := verdictsOf(parseLines(t, stdout.Bytes())); status != exitFinding || got[paths[1]] != "corrupt" || !strings.Contains(stderr.String(), "--ledger") {
			t.Errorf("audit: exit status %d\n%s%s", status, &stdout, &stderr)
		}
		ledger := filepath.Join(t.TempDir(), "ledger.db")
		mustExit(t, exitFinding, "audit", disk, "--ledger", ledger)
		if got := verdictsOf(mustExit(t, exitFinding, "status", disk, "--ledger", ledger)); !maps.Equal(got, map[string]string{paths[1]: "corrupt"}) {
			t.Errorf("the ledger elsewhere holds %v", got)
		}
		if status := run(t.Context(), []string{"scan", disk}, &stdout, &stderr); status != exitFailure || !strings.Contains(stderr.String(), "--out") {
			t.Errorf("scan: exit status %d\n%s", status, &stderr)
		}
		mustExit(t, exitOK, "scan", disk, "--out", t.TempDir())
	}
}

func TestWhatCannotBeOpenedIsUnreadableAndNeverMissing(t *testing.T) {
	dir := t.TempDir()
	paths := randomTree(t, rand.New(rand.NewPCG(17, 18)), dir, 4, 100)
	must(t, syscall.Mkfifo(filepath.Join(dir, "pipe"), 0o666))
	mustExit(t, exitOK, "scan", dir)
	for _, name := range []string{paths[0], "a"} {
		must(t, os.Chmod(filepath.Join(dir, name), 0))
		defer func() { must(t, os.Chmod(filepath.Join(dir, name), 0o755)) }()
	}
	want := map[string]string{paths[0]: "unreadable", "a": "unreadable", paths[3]: "ok", "pipe": "skipped"}
	for _, withLedger := range []bool{true, false} {
		if !withLedger {
			must(t, os.RemoveAll(filepath.Join(dir, ".techmd")))
		}
		cmd := techmdProcess("audit", dir, "--json")
		if os.Geteuid() == 0 {
			// Without these two rights, root obeys permissions as an owner does.
			cmd = exec.Command(testenv.Tool(t, "setpriv"), append([]string{"--bounding-set=-dac_override,-dac_read_search"}, cmd.Args...)...)
		}
		out, _ := cmd.Output() // the status is checked below
		if got := verdictsOf(parseLines(t, out)); cmd.ProcessState.ExitCode() != exitFailure || !maps.Equal(got, want) {
			t.Errorf("exit status %d, verdicts %v", cmd.ProcessState.ExitCode(), got)
		}
	}
}
