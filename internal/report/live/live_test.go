package live

import (
	"context"
	"io"
	"log/slog"
	"net/http"
	"net/http/httptest"
	"net/url"
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/techmd/techmd/internal/config"
	"github.com/techmd/techmd/internal/daemon"
	"github.com/techmd/techmd/internal/policy"
	"github.com/techmd/techmd/internal/testenv"
)

// transcript is text that several goroutines write.
type transcript struct {
	mu   sync.Mutex
	text strings.Builder
}

func (t *transcript) Write(b []byte) (int, error) {
	t.mu.Lock()
	defer t.mu.Unlock()
	return t.text.Write(b)
}

func (t *transcript) String() string {
	t.mu.Lock()
	defer t.mu.Unlock()
	return t.text.String()
}

// A studio is a daemon on loopback, whose masters must have 400 ppi, and a webhook that takes its notices.
type studio struct {
	*testing.T
	dir, url string
	notices  transcript
	stop     func()
}

func newStudio(t *testing.T, dir string, change func(*daemon.Options)) *studio {
	s := &studio{T: t, dir: dir}
	s.must(os.MkdirAll(filepath.Join(dir, "book", "TIFF"), 0o755))
	hook := httptest.NewServer(http.HandlerFunc(func(_ http.ResponseWriter, r *http.Request) { _, _ = io.Copy(&s.notices, r.Body) }))
	t.Cleanup(hook.Close)
	watch, log := config.DefaultWatch(), new(transcript)
	watch.Settle, watch.Poll = config.Duration(50*time.Millisecond), config.Duration(100*time.Millisecond)
	job := daemon.Options{
		Roots: []daemon.Root{{Dir: dir, Watch: watch}}, Listen: daemon.Listener{Address: "127.0.0.1:0"}, Log: slog.New(slog.NewTextHandler(log, nil)),
		Notify: config.Notify{Batch: config.Duration(time.Millisecond), Webhook: config.Webhook{URL: hook.URL}},
	}
	if change != nil {
		change(&job)
	}
	p, err := policy.Parse("ours.toml", []byte("rules.pairing = true\nmaster.min_ppi = 400"))
	s.must(err)
	m, err := New(job, Options{Policy: p, Notify: true})
	s.must(err)
	ctx, cancel := context.WithCancel(t.Context())
	done := make(chan error)
	go func() { done <- m.Run(ctx) }()
	s.stop = sync.OnceFunc(func() {
		cancel()
		if err := <-done; err != nil || t.Failed() {
			t.Errorf("the daemon ended with %v:\n%s", err, log)
		}
	})
	t.Cleanup(s.stop)
	s.url = s.await(`http://127\.0\.0\.1:\d+`, log.String)
	return s
}

func (s *studio) must(err error) {
	s.Helper()
	if err != nil {
		s.Fatal(err)
	}
}

// await returns the first match of a pattern in text that is still changing.
func (s *studio) await(pattern string, text func() string) string {
	s.Helper()
	for deadline := time.Now().Add(time.Minute); ; time.Sleep(25 * time.Millisecond) {
		last := text()
		if match := regexp.MustCompile(pattern).FindString(last); match != "" {
			return match
		} else if time.Now().After(deadline) {
			s.Fatalf("%s never appeared in:\n%s", pattern, last)
		}
	}
}

func (s *studio) file(name string) string { return filepath.Join(s.dir, "book", "TIFF", name) }

func (s *studio) scan(name string, data []byte) {
	s.Helper()
	s.must(os.WriteFile(s.file(name), data, 0o644))
}

func (s *studio) get(target string, edit func(*http.Request)) (status int, body string) {
	s.Helper()
	r, err := http.NewRequestWithContext(s.Context(), http.MethodGet, s.url+"/"+target, nil)
	s.must(err)
	if edit != nil {
		edit(r)
	}
	response, err := http.DefaultClient.Do(r)
	s.must(err)
	defer response.Body.Close()
	data, err := io.ReadAll(response.Body)
	s.must(err)
	return response.StatusCode, string(data)
}

func (s *studio) shows(pattern string) string {
	s.Helper()
	return s.await(pattern, func() string {
		_, body := s.get("roots", nil)
		return body
	})
}

func (s *studio) showsOpen(count string) {
	s.Helper()
	s.shows(`Open findings <span class="count">` + count + `<`)
}

func TestFindingsOpenAndCloseAsTheOperatorWorks(t *testing.T) {
	t.Parallel()
	s := newStudio(t, t.TempDir(), nil)
	s.scan("1.tif", testenv.Page(1, 400))
	s.shows(`latest capture pass" data-path="book/TIFF/1.tif"`)
	s.scan("2.tif", testenv.Page(2, 300))
	s.await(`"path":"book/TIFF/2.tif","message":"resolution \(error\): found 300 ppi; wanted at least 400 ppi"`, s.notices.String)
	s.scan("2.tif", testenv.Page(2, 400))
	s.shows(`latest capture pass" data-path="book/TIFF/2.tif"`)
	s.showsOpen("0")

	s.scan("4.tif", testenv.Page(4, 400))
	s.shows(`Gap before: 4.tif`)
	s.await(`sequence-gap`, s.notices.String)
	s.must(os.Rename(s.file("4.tif"), s.file("3.tif")))
	s.shows(`latest capture pass" data-path="book/TIFF/3.tif"`)
	s.showsOpen("0")

	s.scan("4.tif", testenv.Page(4, 400))
	s.shows(`the same bytes as 3.tif`)
	s.must(os.Remove(s.file("4.tif")))
	s.showsOpen("0")

	s.scan("4.tif", testenv.Page(5, 400)[:900])
	s.shows(`book/TIFF/4.tif</bdi><span class="detail">Not yet whole`)
	s.stop()
	if notices := s.notices.String(); strings.Count(notices, "resolution (error)") != 1 || strings.Contains(notices, "pairing") || strings.Contains(notices, `/1.tif"`) {
		t.Errorf("the notices are %s", notices)
	}
}

func TestARestartKeepsFindingsAndNeighboursAndRepeatsNoNotice(t *testing.T) {
	t.Parallel()
	s := newStudio(t, t.TempDir(), nil)
	s.scan("1.tif", testenv.Page(1, 300))
	s.showsOpen("1")
	s.stop()

	s = newStudio(t, s.dir, func(job *daemon.Options) { job.Roots[0].Watch.Seal = 0 })
	s.showsOpen("1")
	s.scan("3.tif", testenv.Page(3, 400))
	s.await(`3 straight after 1`, s.notices.String)
	s.scan("3.tif", testenv.Page(4, 400))
	s.shows(`(?s)latest capture fail" data-path="book/TIFF/3.tif".*a file changed since it was recorded`)
	s.stop()
	if notices := s.notices.String(); strings.Contains(notices, "resolution") {
		t.Errorf("the notices are %s", notices)
	}
}

func TestOnlyRecordedFilesOfARootAreServed(t *testing.T) {
	t.Parallel()
	top := t.TempDir()
	s := newStudio(t, filepath.Join(top, "scans"), func(job *daemon.Options) { job.Listen.Token = "open sesame" })
	token := func(r *http.Request) { r.SetBasicAuth("", "open sesame") }
	const name = "1 #&%+è.tif"
	s.scan(name, testenv.Page(1, 400))
	thumbnail := s.await(`thumbnail\?[^"]+`, func() string {
		_, body := s.get("", token)
		return strings.NewReplacer("&amp;", "&", "&#43;", "+").Replace(body)
	})
	about := func(path string) string { return "file?root=0&path=" + url.QueryEscape(path) }
	if _, body := s.get(thumbnail, token); !strings.HasPrefix(body, "\xFF\xD8") {
		t.Errorf("the thumbnail is %.40q", body)
	}
	if _, body := s.get(about("book/TIFF/"+name)+"&lang=it", token); !strings.Contains(body, "400 ppi") || !strings.Contains(body, "Descritto") {
		t.Errorf("the file's page is %s", body)
	}

	// A recorded file beside the root, and where the system allows it, a link to its folder.
	s.must(os.CopyFS(filepath.Join(top, "beside"), os.DirFS(s.file(""))))
	_ = os.Symlink(filepath.Join(top, "beside"), filepath.Join(s.dir, "link"))
	for _, path := range []string{"../beside/" + name, `..\beside\` + name, filepath.Join(top, "beside", name), "link/" + name, ".techmd/ledger.db", "book/TIFF/" + name + ".techmd.xml", "book", ".", ""} {
		for _, target := range []string{about(path), strings.Replace(about(path), "file", "thumbnail", 1)} {
			if status, _ := s.get(target, token); status != http.StatusNotFound {
				t.Errorf("%s gives %d", target, status)
			}
		}
	}
	for _, target := range []string{"", "roots", thumbnail, about("book/TIFF/" + name)} {
		for want, edit := range map[int]func(*http.Request){
			http.StatusUnauthorized:     nil,
			http.StatusForbidden:        func(r *http.Request) { token(r); r.Host = "other.example" },
			http.StatusMethodNotAllowed: func(r *http.Request) { token(r); r.Method = http.MethodPost },
		} {
			if status, _ := s.get(target, edit); status != want {
				t.Errorf("%s gives %d, want %d", target, status, want)
			}
		}
	}
}
