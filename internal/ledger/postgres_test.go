package ledger

import (
	"io"
	"net/url"
	"os"
	"path/filepath"
	"strings"
	"sync"
	"testing"

	"github.com/techmd/techmd/internal/record"
	"github.com/techmd/techmd/internal/testenv/postgres"
)

func TestMistakenURLIsRefusedWithoutQuotingIt(t *testing.T) {
	for _, target := range []string{
		"postgres://me:sesame/more@db/archive", "postgres://me:12/sesame@db/archive", "postgres://me:12?sesame@db/archive",
		"postgres://me:12#sesame@db/archive", "postgres://me:sesame%zz@db/archive", "postgres://me:x@sesame@db/archive",
		"postgres://db/archive?password=open&sesame", "postgres://me:sesame@db/archive?sslmode=perhaps",
		"postgre://me:sesame@db/archive", "postgres:/me:sesame@db/archive", "host=db password=sesame",
	} {
		if !IsURL(target) {
			t.Errorf("%s is taken for a file", target)
		} else if _, err := parseURL(target); err == nil || strings.Contains(err.Error(), "sesame") {
			t.Errorf("%s: %v", target, err)
		}
	}
	for _, file := range []string{"ledger.db", `C:\ledgers\a.db`, "C://ledgers/a.db", "/srv/postgres/ledger.db"} {
		same(t, file+" is a URL", IsURL(file), false)
	}
}

func TestRedactHidesOnlyPasswords(t *testing.T) {
	for message, want := range map[string]string{
		"postgres://me:se/s@me@db/a: no such folder": "postgres://me:xxxxx@db/a: no such folder",
		"postgresql://db/a?password=sesame&port=1":   "postgresql://db/a?password=xxxxx&port=1",
		"ledger postgres://me@db:5432/a: it is full": "ledger postgres://me@db:5432/a: it is full",
	} {
		same(t, "redacted", Redact(message), want)
	}
}

func TestServer(t *testing.T) {
	server := postgres.Own(t)

	t.Run("a password comes from the usual places and is never shown", func(t *testing.T) {
		u := must(url.Parse(server.Database(t)))
		password, _ := u.User.Password()
		u.User = url.UserPassword(u.User.Username(), "sesame")
		if _, err := Open(t.Context(), u.String(), Options{}); err == nil || strings.Contains(err.Error(), "sesame") || !strings.Contains(err.Error(), "authentication failed") {
			t.Errorf("with a wrong password: %v", err)
		}
		u.User = url.User(u.User.Username())
		t.Setenv("PGPASSWORD", password)
		same(t, "the name", open(t, u.String()).db.Name(), "postgres://techmd@"+u.Host+u.Path)
		file := filepath.Join(t.TempDir(), "pgpass")
		same(t, "writing", os.WriteFile(file, []byte("*:*:*:techmd:"+password+"\n"), 0o600), nil)
		t.Setenv("PGPASSWORD", "")
		t.Setenv("PGPASSFILE", file)
		open(t, u.String())
	})

	t.Run("a commit whose answer is lost is not made twice", func(t *testing.T) {
		l, tries := open(t, server.Database(t)), 0
		same(t, "writing", l.db.transactOnce(t.Context(), func(s *session) error {
			tries++
			same(t, "logging", l.flushEvents(s, &Tx{events: []*Event{{Path: "a"}}}), nil)
			same(t, "committing", s.tx.Commit(), nil)
			return io.ErrUnexpectedEOF
		}), nil)
		same(t, "tries and events", [2]int{tries, len(must(l.History(t.Context(), "a")))}, [2]int{1, 1})
	})

	t.Run("a crash in a write only delays it", func(t *testing.T) {
		l, crashed := open(t, server.Database(t)), false
		resume := sync.OnceValue(server.Resume)
		l.db.Outwait(func(error) { same(t, "starting", resume(), nil) })
		write(t, l, func(tx *Tx) {
			if tx.Log("a", record.Event{}); !crashed {
				same(t, "stopping", server.Crash(), nil)
				crashed = true
			}
		})
		same(t, "events", len(must(l.History(t.Context(), "a"))), 1)
	})
}
