package daemon

import (
	"bytes"
	"context"
	"crypto/sha256"
	"encoding/hex"
	"encoding/json"
	"image"
	"image/png"
	"log/slog"
	"maps"
	"math/rand/v2"
	"net/http"
	"net/http/httptest"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/techmd/techmd/internal/audit"
	"github.com/techmd/techmd/internal/config"
	"github.com/techmd/techmd/internal/notify"
	"github.com/techmd/techmd/internal/pipeline"
	"github.com/techmd/techmd/internal/record"
	"github.com/techmd/techmd/internal/sidecar"
	"github.com/techmd/techmd/internal/store"
	"github.com/techmd/techmd/watcher"
)

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

// page returns a PNG of noise. All pages have the same size, as a scanner's uncompressed ones do.
func page(seed byte) []byte {
	img := image.NewGray(image.Rect(0, 0, 64, 64))
	_, _ = rand.NewChaCha8([32]byte{seed}).Read(img.Pix)
	var b bytes.Buffer
	_ = (&png.Encoder{CompressionLevel: png.NoCompression}).Encode(&b, img)
	return b.Bytes()
}

func sum(data []byte) string {
	s := sha256.Sum256(data)
	return hex.EncodeToString(s[:])
}

// A lab is a folder, a daemon on it, and a webhook that takes the daemon's notices.
type lab struct {
	*testing.T
	*Daemon
	root Root
	dir  string // where the scanner writes, which need not be where the daemon looks
	stop func()
	hook string

	mu       sync.Mutex
	captures []string // "path outcome"
	notices  []notify.Notice
	logged   strings.Builder
}

func newLab(t *testing.T) *lab {
	l := &lab{T: t, dir: filepath.Join(t.TempDir(), "scans")}
	must(t, os.Mkdir(l.dir, 0o755))
	l.root = Root{Dir: l.dir, Watch: config.DefaultWatch()}
	l.root.Watch.Settle, l.root.Watch.Poll = config.Duration(100*time.Millisecond), config.Duration(200*time.Millisecond)
	server := httptest.NewServer(http.HandlerFunc(func(_ http.ResponseWriter, r *http.Request) {
		var body struct{ Notices []notify.Notice }
		if err := json.NewDecoder(r.Body).Decode(&body); err != nil {
			t.Error(err)
		}
		l.locked(func() { l.notices = append(l.notices, body.Notices...) })
	}))
	t.Cleanup(server.Close)
	l.hook = server.URL
	return l
}

func (l *lab) locked(do func()) {
	l.mu.Lock()
	defer l.mu.Unlock()
	do()
}

func (l *lab) Write(p []byte) (int, error) {
	l.locked(func() { l.logged.Write(p) })
	return len(p), nil
}

func (l *lab) log() (text string) {
	l.locked(func() { text = l.logged.String() })
	return text
}

func (l *lab) options() Options {
	return Options{
		Roots: []Root{l.root}, Log: slog.New(slog.NewTextHandler(l, nil)),
		Notify:    config.Notify{Batch: config.Duration(time.Millisecond), Webhook: config.Webhook{URL: l.hook}},
		OnCapture: func(c Capture) { l.locked(func() { l.captures = append(l.captures, c.Path+" "+string(c.State)) }) },
	}
}

func (l *lab) launch(opts Options) {
	l.Helper()
	d, err := New(opts)
	must(l.T, err)
	ctx, cancel := context.WithCancel(context.Background())
	var running sync.WaitGroup
	running.Go(func() {
		if err := d.Run(ctx); err != nil {
			l.Error(err)
		}
	})
	l.Daemon, l.stop = d, func() {
		cancel()
		running.Wait()
	}
	l.Cleanup(l.stop)
}

func (l *lab) start() *lab {
	l.Helper()
	l.launch(l.options())
	l.until("the first sweep", func() bool { return !l.state().Watcher.Swept.IsZero() })
	return l
}

func (l *lab) state() RootState { return l.Snapshot().Roots[0] }

func (l *lab) until(what string, done func() bool) {
	l.Helper()
	for deadline := time.Now().Add(45 * time.Second); !done(); time.Sleep(20 * time.Millisecond) {
		if time.Now().After(deadline) {
			l.Fatalf("never happened: %s\nstate: %+v\nlog:\n%s", what, l.state(), l.log())
		}
	}
}

// expect waits for captures, and wants no others since the last call.
func (l *lab) expect(want ...string) {
	l.Helper()
	var got []string
	l.until(strings.Join(want, ", "), func() bool {
		l.locked(func() { got, l.captures = append(got, l.captures...), nil })
		// A finding is made again when a late event has the file read twice.
		got = slices.Compact(slices.Sorted(slices.Values(got)))
		return len(got) >= len(want)
	})
	if !slices.Equal(got, slices.Sorted(slices.Values(want))) {
		l.Fatalf("got captures %q, want %q\nlog:\n%s", got, want, l.log())
	}
}

func (l *lab) awaitWaiting(name, reason string) {
	l.Helper()
	l.until(name+" waits: "+reason, func() bool {
		return slices.ContainsFunc(l.state().Watcher.Waiting, func(w watcher.Waiting) bool {
			return w.Path == name && strings.Contains(w.Reason.Error(), reason)
		})
	})
	if _, err := os.Lstat(l.path(name + sidecar.Suffix)); err == nil {
		l.Fatalf("%s has a sidecar while it waits", name)
	}
}

// told returns the notices so far, as "kind path".
func (l *lab) told() (list []string) {
	l.locked(func() {
		for _, n := range l.notices {
			list = append(list, strings.TrimSpace(string(n.Kind)+" "+n.Path))
		}
	})
	return list
}

// finish stops the daemon, and wants these to have been all its notices.
func (l *lab) finish(notices ...string) {
	l.Helper()
	l.stop()
	if got := slices.Sorted(slices.Values(l.told())); !slices.Equal(got, slices.Sorted(slices.Values(notices))) {
		l.Fatalf("got notices %q, want %q\nlog:\n%s", got, notices, l.log())
	}
}

func (l *lab) path(name string) string { return filepath.Join(l.dir, filepath.FromSlash(name)) }

func (l *lab) put(name string, data []byte) {
	l.Helper()
	must(l.T, os.MkdirAll(filepath.Dir(l.path(name)), 0o755))
	must(l.T, os.WriteFile(l.path(name), data, 0o644))
}

// putDated puts a file in place whole, with a modification time.
func (l *lab) putDated(name string, data []byte, modified time.Time) {
	l.Helper()
	l.put(name+".part", data)
	must(l.T, os.Chtimes(l.path(name+".part"), modified, modified))
	l.rename(name+".part", name)
}

// rename is patient, as people are: Windows refuses while a file in a folder is open.
func (l *lab) rename(from, to string) {
	l.Helper()
	must(l.T, os.MkdirAll(filepath.Dir(l.path(to)), 0o755))
	err := os.Rename(l.path(from), l.path(to))
	for try := 0; err != nil && try < 50; try++ {
		time.Sleep(20 * time.Millisecond)
		err = os.Rename(l.path(from), l.path(to))
	}
	must(l.T, err)
}

// holds wants a file's sidecar to have this content as its baseline, and these earlier ones in its history.
func (l *lab) holds(name string, data []byte, earlier ...[]byte) {
	l.Helper()
	text, err := os.ReadFile(l.path(name + sidecar.Suffix))
	must(l.T, err)
	rec, err := sidecar.Decode(bytes.NewReader(text))
	must(l.T, err)
	var got, want []string
	for _, ev := range rec.Events {
		got = append(got, ev.Old.SHA256)
	}
	for _, old := range earlier {
		want = append(want, sum(old))
	}
	if rec.Digests.SHA256 != sum(data) || !slices.Equal(got, want) {
		l.Fatalf("%s has the baseline %s after %q, want %s after %q", name, rec.Digests.SHA256, got, sum(data), want)
	}
}

func (l *lab) withStore(access store.Access, do func(*store.Store) error) {
	l.Helper()
	opts := l.root.Store
	opts.Access = access
	st, err := store.Open(context.Background(), l.root.Dir, opts)
	must(l.T, err)
	defer st.Close()
	must(l.T, do(st))
}

func (l *lab) scan() {
	l.Helper()
	l.withStore(store.Write, func(st *store.Store) error {
		return pipeline.Scan(context.Background(), st, pipeline.ScanOptions{}, func(*pipeline.Result) error { return nil })
	})
}

// archive records files from last year, which are sealed.
func (l *lab) archive(files map[string][]byte) {
	l.Helper()
	for name, data := range files {
		l.putDated(name, data, time.Now().AddDate(-1, 0, 0))
	}
	l.scan()
}

type verdicts map[string]record.Verdict

func (l *lab) audit() verdicts {
	l.Helper()
	got := verdicts{}
	l.withStore(store.Read, func(st *store.Store) error {
		_, err := audit.Run(context.Background(), st, audit.Options{Cached: true}, func(r *audit.Result) error {
			got[r.Path] = r.Verdict
			return nil
		})
		return err
	})
	return got
}

func (l *lab) audits(want verdicts) {
	l.Helper()
	if got := l.audit(); !maps.Equal(got, want) {
		l.Fatalf("an audit gives %v, want %v\nlog:\n%s", got, want, l.log())
	}
}
