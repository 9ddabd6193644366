package daemon

import (
	"context"
	"fmt"
	"os"
	"path/filepath"
	"runtime"
	"strings"
	"testing"
	"time"
)

func (l *lab) awaitPhase(phase Phase) {
	l.Helper()
	l.until(string(phase), func() bool { return l.state().Phase == phase })
}

// outage checks what must hold across any loss of the storage, which has book/a.png, open to retakes.
func (l *lab) outage(lose, restore func()) {
	l.Helper()
	l.put("book/a.png", page(1))
	l.expect("book/a.png new")
	lose()
	l.awaitPhase(Offline)
	time.Sleep(5 * time.Duration(l.root.Watch.Poll)) // for several attempts
	if items, _ := os.ReadDir(l.root.Dir); len(items) > 0 {
		l.Errorf("the bare mount point holds %v", items)
	}
	restore()
	l.put("book/b.png", page(2))
	l.expect("book/b.png new")
	l.finish("offline", "online")
	l.audits(verdicts{"book/a.png": "ok", "book/b.png": "ok"})
}

func TestAFolderThatGoesAwayAndComesBack(t *testing.T) {
	t.Parallel()
	if runtime.GOOS == "windows" {
		t.Skip("skipped: Windows does not rename a folder whose ledger is open")
	}
	l := newLab(t).start()
	away := l.dir + ".away"
	l.outage(func() { must(t, os.Rename(l.dir, away)) }, func() { must(t, os.Rename(away, l.dir)) })
}

func TestAServiceWaitsForStorageThatIsNotThereAtTheStart(t *testing.T) {
	t.Parallel()
	l := newLab(t)
	l.root.MayBeOffline, l.root.EmptyIsOffline = true, true
	l.launch(l.options())
	l.awaitPhase(Offline)
	l.putDated("a.png", page(1), time.Now())
	l.expect("a.png new")
	l.finish("offline", "online")
}

func TestOneDaemonAFolder(t *testing.T) {
	t.Parallel()
	l := newLab(t)
	l.archive(map[string][]byte{"book/TIFF/a.png": page(1), "other/b.png": page(2)})
	l.root.Dir = l.path("book")
	l.start()
	second := func(dir string) error {
		opts := l.options()
		opts.Roots[0].Dir = l.path(dir)
		d, err := New(opts)
		must(t, err)
		sessions, err := d.openAll(context.Background())
		closeAll(sessions)
		return err
	}
	process := fmt.Sprintf("is already watched by another techmd (process %d,", os.Getpid())
	for dir, want := range map[string]string{"book": process, "book/TIFF": process, ".": "or a folder inside it, is already watched"} {
		if err := second(dir); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s: got %v", dir, err)
		}
	}
	must(t, second("other"))
	l.finish()
	must(t, second("."))
}

func TestAFolderWithADaemonOfItsOwnIsLeftToIt(t *testing.T) {
	t.Parallel()
	outer, inner := newLab(t), newLab(t)
	inner.dir = outer.path("book")
	inner.root.Dir = inner.dir
	inner.put("a.png", page(1))
	inner.start().expect("a.png new")
	outer.start()
	inner.put("b.png", page(2))
	outer.put("c.png", page(3))
	inner.expect("b.png new")
	outer.expect("c.png new")
	outer.finish("failure book")
}

func TestSettingsThatCannotWorkAreRefused(t *testing.T) {
	l := newLab(t)
	for want, change := range map[string]func(*Options){
		"overlap":         func(o *Options) { o.Roots = append(o.Roots, l.root); o.Roots[1].Dir = filepath.Join(l.dir, "book") },
		"would never run": func(o *Options) { o.Roots[0].Audit.Limit = 1 },
		"longer than 0":   func(o *Options) { o.Roots[0].Watch.Settle = 0 },
		"set a token":     func(o *Options) { o.Listen.Address = "0.0.0.0:9464" },
		"write a port":    func(o *Options) { o.Listen.Address = "127.0.0.1:" },
	} {
		opts := l.options()
		change(&opts)
		if _, err := New(opts); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}
