package main

import (
	"fmt"
	"maps"
	"math/rand/v2"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"sync"
	"testing"
	"time"
)

// techmdProcess runs the program that TestMain has put on the PATH.
func techmdProcess(args ...string) *exec.Cmd {
	cmd := exec.Command("techmd", args...)
	cmd.Env = append(os.Environ(), "GORACE=atexit_sleep_ms=0")
	return cmd
}

// TestKillingACommandLosesNothing checks what must hold wherever the kill lands.
// The seed picks the moment as a share of a whole run's time.
func TestKillingACommandLosesNothing(t *testing.T) {
	rng, good := rand.New(rand.NewPCG(9, 10)), filepath.Join(t.TempDir(), "good")
	paths := randomTree(t, rng, good, 48, 20_000)
	unscanned := filepath.Join(t.TempDir(), "unscanned")
	must(t, copyTree(good, unscanned))
	mustExit(t, exitOK, "scan", good)
	harmed := filepath.Join(t.TempDir(), "harmed")
	must(t, copyTree(good, harmed))
	for i, p := range paths {
		harm(t, rng, harmed, p, i)
	}
	mustExit(t, exitFinding, "audit", harmed)
	for _, c := range []struct {
		start  string
		args   []string
		status int
	}{
		{unscanned, []string{"scan"}, exitOK},
		{harmed, []string{"audit", "--restart"}, exitFinding},
		{harmed, []string{"accept", "--force", "--reason", "test"}, exitOK},
		{harmed, []string{"repair", "--modified", "--from", good}, exitFinding}, // moved files are left
	} {
		t.Run(c.args[0], func(t *testing.T) {
			whole := filepath.Join(t.TempDir(), "whole")
			must(t, copyTree(c.start, whole))
			began := time.Now()
			_ = techmdProcess(append(c.args, whole)...).Run() // the status is checked on the runs below
			took := time.Since(began)
			after := exitOK
			if c.status != exitOK {
				after = exitFinding
			}
			want := verdictsOf(mustExit(t, after, "audit", whole))
			for range 6 {
				dir := filepath.Join(t.TempDir(), "killed")
				must(t, copyTree(c.start, dir))
				for range 2 {
					cmd := techmdProcess(append(c.args, dir)...)
					must(t, cmd.Start())
					time.Sleep(time.Duration(rng.Float64() * float64(took)))
					_, _ = cmd.Process.Kill(), cmd.Wait() // it may have finished first
				}
				mustExit(t, c.status, append(c.args, dir)...)
				if got := verdictsOf(mustExit(t, after, "audit", dir, "--restart")); !maps.Equal(got, want) {
					t.Fatalf("got %v\nwant %v", got, want)
				}
				if !maps.Equal(contentsOf(t, dir, ".bin"), contentsOf(t, whole, ".bin")) {
					t.Fatal("the media differs from that after an undisturbed run")
				}
				checkNothingLost(t, c.start, dir)
			}
		})
	}
}

// checkNothingLost wants every checksum and every file's content from before still to be somewhere in dir.
func checkNothingLost(t *testing.T, before, dir string) {
	t.Helper()
	var everything strings.Builder
	for _, root := range []string{dir, filepath.Join(dir, ".techmd")} {
		for _, suffix := range []string{".xml", ".bin"} {
			for content := range maps.Values(contentsOf(t, root, suffix)) {
				everything.WriteString(content)
			}
		}
	}
	for name, content := range contentsOf(t, before, ".bin") {
		if !strings.Contains(everything.String(), content) {
			t.Errorf("the content of %s is lost", name)
		}
	}
	for name, inventory := range contentsOf(t, before, "techmd.filesec.xml") {
		for _, rest := range strings.Split(inventory, ` CHECKSUM="`)[1:] {
			if !strings.Contains(everything.String(), rest[:32]) {
				t.Errorf("the checksum %s of %s is lost", rest[:32], name)
			}
		}
	}
}

func TestScansOfOneFolderAtOnceLeaveItWhole(t *testing.T) {
	dir := t.TempDir()
	paths := randomTree(t, rand.New(rand.NewPCG(11, 12)), dir, 400, 500)
	var wg sync.WaitGroup
	for range 3 {
		wg.Go(func() {
			if out, err := techmdProcess("scan", dir).CombinedOutput(); err != nil {
				t.Errorf("%v\n%s", err, out)
			}
		})
	}
	wg.Wait()
	for _, line := range mustExit(t, exitOK, "audit", dir, "--strict") {
		if line.Warning != "" {
			t.Errorf("%s: %s", line.Path, line.Warning)
		}
	}
	listed := strings.Count(fmt.Sprint(contentsOf(t, dir, "techmd.filesec.xml")), "<mets:file ")
	if left := contentsOf(t, dir, ".tmp"); listed != len(paths) || len(left) > 0 {
		t.Errorf("%d of %d files are listed, and %d temporary files are left", listed, len(paths), len(left))
	}
	if events := mustExit(t, exitOK, "history", filepath.Join(dir, paths[0])); len(events) > 4 {
		t.Errorf("one file has the events %+v", events)
	}
}
