//go:build unix

package main

import (
	"bytes"
	"context"
	"encoding/json"
	"fmt"
	"math/rand/v2"
	"net/url"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/jackc/pgx/v5"

	"github.com/techmd/techmd/internal/cluster"
)

// transcript is what a process has written so far.
type transcript struct {
	mu   sync.Mutex
	text bytes.Buffer
}

func (b *transcript) Write(p []byte) (int, error) {
	b.mu.Lock()
	defer b.mu.Unlock()
	return b.text.Write(p)
}

func (b *transcript) String() string {
	b.mu.Lock()
	defer b.mu.Unlock()
	return b.text.String()
}

// background is a techmd process that the test started.
type background struct {
	*exec.Cmd
	stdout, stderr transcript
	ended          chan struct{}
}

// testCluster is a database, a tree, and the processes that use them.
type testCluster struct {
	t              *testing.T
	url, work, dir string
	files          []string
}

func newTestCluster(t *testing.T, address string, files int) *testCluster {
	c := &testCluster{t: t, url: address, work: t.TempDir()}
	c.dir = filepath.Join(c.work, "storage", "tree")
	rng := rand.New(rand.NewPCG(9, 9))
	for n := range files {
		c.files = append(c.files, fmt.Sprintf("part%d/page%03d.bin", n%3, n))
		putFile(t, c.dir, c.files[n], noise(rng, 20_000))
	}
	return c
}

// start runs techmd with the cluster's ledger, and checks at the end that it never showed the password.
func (c *testCluster) start(args ...string) *background {
	p := &background{Cmd: techmdProcess(append(args, "--ledger", c.url)...), ended: make(chan struct{})}
	p.Stdout, p.Stderr = &p.stdout, &p.stderr
	must(c.t, p.Start())
	go func() { _ = p.Wait(); close(p.ended) }()
	c.t.Cleanup(func() {
		p.kill()
		u, err := url.Parse(c.url)
		must(c.t, err)
		if password, _ := u.User.Password(); len(password) > 12 && strings.Contains(p.stdout.String()+p.stderr.String(), password) {
			c.t.Errorf("%s showed the password", args[0])
		}
		if c.t.Failed() && p.stderr.String() != "" {
			c.t.Logf("%s:\n%s", args[0], &p.stderr)
		}
	})
	return p
}

func (p *background) kill() {
	_ = p.Process.Kill() // it may have ended
	<-p.ended
}

func (c *testCluster) finish(p *background, want int) string {
	c.t.Helper()
	select {
	case <-p.ended:
	case <-time.After(3 * time.Minute):
		c.t.Fatalf("%s never ended", p.Args[1])
	}
	if got := p.ProcessState.ExitCode(); got != want && want >= 0 {
		c.t.Fatalf("%s: exit status %d, want %d\n%s", p.Args[1], got, want, &p.stdout)
	}
	return p.stdout.String()
}

// run waits for a command, which must exit as wanted unless that is negative.
func (c *testCluster) run(want int, args ...string) string {
	c.t.Helper()
	return c.finish(c.start(args...), want)
}

func (c *testCluster) await(what string, happened func() bool) {
	c.t.Helper()
	for deadline := time.Now().Add(3 * time.Minute); !happened(); time.Sleep(100 * time.Millisecond) {
		if time.Now().After(deadline) {
			c.t.Fatalf("still waiting for %s", what)
		}
	}
}

func (c *testCluster) awaitSaying(p *background, words string) {
	c.t.Helper()
	c.await(words, func() bool { return strings.Contains(p.stderr.String(), words) })
}

func (c *testCluster) number(query string, args ...any) (n int) {
	c.t.Helper()
	conn, err := pgx.Connect(c.t.Context(), c.url)
	must(c.t, err)
	defer conn.Close(context.Background())
	must(c.t, conn.QueryRow(c.t.Context(), query, args...).Scan(&n))
	return n
}

// awaitBatch returns once a worker has a batch in hand and has said so.
func (c *testCluster) awaitBatch(worker *background) {
	c.t.Helper()
	c.awaitSaying(worker, "joined")
	c.await("a batch", func() bool {
		return c.number("SELECT count(*) FROM members, river_job WHERE pid = $1 AND river_job.id = ANY (jobs) AND kind = 'read'", worker.Process.Pid) > 0
	})
}

func (c *testCluster) lastRun() cluster.RunStatus {
	c.t.Helper()
	lines := strings.Split(strings.TrimSpace(c.run(-1, "status", c.dir, "--json")), "\n")
	var last struct {
		Summary struct{ Runs []cluster.RunStatus }
	}
	must(c.t, json.Unmarshal([]byte(lines[len(lines)-1]), &last))
	if len(last.Summary.Runs) == 0 {
		c.t.Fatalf("status shows no run: %s", lines)
	}
	return last.Summary.Runs[len(last.Summary.Runs)-1]
}

func (c *testCluster) awaitEnd() cluster.RunStatus {
	c.t.Helper()
	c.await("the run's end", func() bool { return c.number("SELECT count(*) FROM runs WHERE ended_at IS NULL") == 0 })
	return c.lastRun()
}

// checkedOnce wants one event of a check for every file, so many of them not "ok", and nothing left in the queue.
func (c *testCluster) checkedOnce(findings int) {
	c.t.Helper()
	const checks = " FROM events WHERE kind = 'checked'"
	got := [...]int{
		c.number("SELECT count(*)" + checks), c.number("SELECT count(DISTINCT (dir, name))" + checks),
		c.number("SELECT count(*)" + checks + " AND outcome <> 'ok'"), c.number("SELECT count(*) FROM river_job"),
	}
	if want := [...]int{len(c.files), len(c.files), findings, 0}; got != want {
		c.t.Errorf("checks, files checked, findings and jobs are %v, want %v", got, want)
	}
}

// allOK wants one line for each file, and checkedOnce.
func (c *testCluster) allOK(output string) {
	c.t.Helper()
	if ok := strings.Count(output, `"verdict":"ok"`); ok != len(c.files) || strings.Count(output, "\n") != ok+1 {
		c.t.Errorf("%d files are ok, want each of %d:\n%s", ok, len(c.files), output)
	}
	c.checkedOnce(0)
}

// mount shows the tree's storage at another path, until lose is called. It needs root, or else bindfs.
func (c *testCluster) mount(name string) (root string, lose func()) {
	root = filepath.Join(c.work, name)
	must(c.t, os.Mkdir(root, 0o777))
	undo := exec.Command("umount", "--lazy", root)
	if os.Geteuid() != 0 || exec.Command("mount", "--bind", c.dir, root).Run() != nil {
		if undo = exec.Command("fusermount", "-uz", root); exec.Command("bindfs", "--no-allow-other", c.dir, root).Run() != nil {
			c.t.Skip("skipped: needs the right to mount, or bindfs")
		}
	}
	lose = sync.OnceFunc(func() { must(c.t, undo.Run()) })
	c.t.Cleanup(lose)
	return root, lose
}
