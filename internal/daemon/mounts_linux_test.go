package daemon

import (
	"errors"
	"os"
	"os/exec"
	"path/filepath"
	"testing"
	"time"

	"golang.org/x/sys/unix"

	"github.com/techmd/techmd/internal/config"
	"github.com/techmd/techmd/internal/testenv"
)

// A share shows the lab's folder at another path, where writes to the first send no events.
type share struct {
	*lab
	server *exec.Cmd
}

func newShare(t *testing.T) *share {
	s := &share{lab: newLab(t)}
	s.root.Dir = filepath.Join(t.TempDir(), "mount")
	must(t, os.Mkdir(s.root.Dir, 0o755))
	s.mount()
	t.Cleanup(s.drop)
	return s
}

func (s *share) mount() {
	s.server = exec.Command(testenv.Tool(s.T, "bindfs"), "-f", "--no-allow-other", "-o", "attr_timeout=0,entry_timeout=0", s.dir, s.root.Dir)
	must(s.T, s.server.Start())
	for try := 0; ; try++ {
		var fs unix.Statfs_t
		if unix.Statfs(s.root.Dir, &fs) == nil && fs.Type == unix.FUSE_SUPER_MAGIC {
			return
		}
		if time.Sleep(20 * time.Millisecond); try == 500 {
			s.drop()
			testenv.Missing(s.T, "the right to mount with FUSE")
		}
	}
}

// drop ends the server as a broken network would, and leaves the bare mount point.
func (s *share) drop() {
	_ = s.server.Process.Kill()
	_ = s.server.Wait()
	if unix.Unmount(s.root.Dir, unix.MNT_DETACH) != nil {
		_ = exec.Command("fusermount3", "-uz", s.root.Dir).Run()
	}
}

func TestWritersOnAnotherHostAreFoundByPolling(t *testing.T) {
	t.Parallel()
	s := newShare(t)
	s.root.Watch.Settle = config.Duration(300 * time.Millisecond)
	if s.start(); !s.state().Watcher.Polling {
		t.Error("the mount was not recognized")
	}
	tryWriters(s.lab)
}

func TestARewriteThatKeepsSizeAndTimeIsAFindingIfItWasNotSeen(t *testing.T) {
	t.Parallel()
	s, when := newShare(t), time.Now()
	s.start().putDated("a.png", page(1), when)
	s.expect("a.png new")
	s.putDated("a.png", page(2), when)
	s.expect("a.png corrupt")
	s.holds("a.png", page(1))
	s.finish("finding a.png")
}

func TestARenameOnAnotherHostCarriesTheRecord(t *testing.T) {
	t.Parallel()
	s := newShare(t)
	s.start().put("z/a.png", page(1))
	s.expect("z/a.png new")
	s.rename("z/a.png", "b.png")
	s.expect("b.png renamed")
	s.finish()
	s.audits(verdicts{"b.png": "ok"})
}

func TestAShareThatGoesAwayAndComesBack(t *testing.T) {
	t.Parallel()
	for _, mirrored := range []bool{false, true} {
		t.Run(map[bool]string{false: "with its ledger", true: "with a mirror"}[mirrored], func(t *testing.T) {
			t.Parallel()
			s := newShare(t)
			if mirrored {
				s.root.Store.Out = filepath.Join(t.TempDir(), "mirror")
			}
			s.start().outage(s.drop, s.mount)
		})
	}
}

func TestAFullDiskIsNotifiedOnceAndWorkResumes(t *testing.T) {
	t.Parallel()
	l := newLab(t)
	if err := unix.Mount("tmpfs", l.dir, "tmpfs", 0, "size=1m"); errors.Is(err, unix.EPERM) {
		t.Skip("skipped: only root can mount a small disk")
	} else {
		must(t, err)
	}
	t.Cleanup(func() { _ = unix.Unmount(l.dir, unix.MNT_DETACH) })
	l.start().put("first.png", page(0))
	l.expect("first.png new")
	l.put("a.png.part", page(1))
	l.put("b.png.part", page(2))
	if os.WriteFile(l.path(".filler"), make([]byte, 2<<20), 0o644) == nil {
		t.Fatal("the disk did not fill")
	}
	l.rename("a.png.part", "a.png")
	l.rename("b.png.part", "b.png")
	l.awaitPhase(Failing)
	time.Sleep(8 * time.Duration(l.root.Watch.Poll)) // for several attempts
	must(t, os.Remove(l.path(".filler")))
	l.expect("a.png new", "b.png new")
	l.finish("failure")
	l.audits(verdicts{"first.png": "ok", "a.png": "ok", "b.png": "ok"})
}
