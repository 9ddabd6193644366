package postgres

import (
	"errors"
	"testing"

	"github.com/techmd/techmd/internal/testenv"
)

// Any returns a server for the length of a test, or skips it.
func Any(t testing.TB) *Server { return during(t, Find) }

// Own is Any for a test that stops the server.
func Own(t testing.TB) *Server { return during(t, Start) }

func during(t testing.TB, get func(string, ...string) (*Server, error)) *Server {
	t.Helper()
	s, err := get("", "fsync = off")
	if errors.Is(err, ErrAbsent) {
		testenv.Missing(t, err.Error()+", or a server's URL in "+Variable)
	} else if err != nil {
		t.Fatal(err)
	}
	cleanUp(t, s.Close)
	return s
}

// Database returns the URL of an empty database that lasts as long as the test.
func (s *Server) Database(t testing.TB) string {
	t.Helper()
	address, drop, err := s.NewDatabase()
	if err != nil {
		t.Fatal(err)
	}
	cleanUp(t, drop)
	return address
}

func cleanUp(t testing.TB, undo func() error) {
	t.Cleanup(func() {
		if err := undo(); err != nil {
			t.Error(err)
		}
	})
}
