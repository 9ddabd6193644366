// Package postgres gives tests and benchmarks a PostgreSQL database of their own.
package postgres

import (
	"context"
	"crypto/rand"
	"errors"
	"fmt"
	"net"
	"net/url"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"strconv"
	"strings"

	"github.com/jackc/pgx/v5"
)

// Variable holds the URL of a server on which tests may make and drop databases.
const Variable = "TECHMD_TEST_POSTGRES"

// ErrAbsent is the error of Start where PostgreSQL is not installed.
var ErrAbsent = errors.New("PostgreSQL's initdb and pg_ctl")

// Server is a running PostgreSQL.
type Server struct {
	URL      string
	bin, dir string // empty if someone else started it
}

// Find returns the server that Variable names, or else starts one.
func Find(parent string, settings ...string) (*Server, error) {
	if named := os.Getenv(Variable); named != "" {
		return &Server{URL: named}, nil
	}
	return Start(parent, settings...)
}

// Start makes and starts a server on loopback, which wants a password, in a new folder under parent ("" for the system's).
func Start(parent string, settings ...string) (_ *Server, err error) {
	s := &Server{bin: programs()}
	if s.bin == "" {
		return nil, ErrAbsent
	}
	if s.dir, err = os.MkdirTemp(parent, "techmd-postgres-"); err != nil {
		return nil, err
	}
	if err := s.create(settings); err != nil {
		return nil, errors.Join(err, os.RemoveAll(s.dir))
	}
	return s, nil
}

func programs() string {
	if runtime.GOOS == "windows" {
		return ""
	}
	if initdb, err := exec.LookPath("initdb"); err == nil {
		return filepath.Dir(initdb)
	}
	if debian, _ := filepath.Glob("/usr/lib/postgresql/*/bin/initdb"); debian != nil {
		return filepath.Dir(debian[len(debian)-1])
	}
	return ""
}

func (s *Server) create(settings []string) error {
	listener, err := net.Listen("tcp", "127.0.0.1:0")
	if err != nil {
		return err
	}
	port, password := listener.Addr().(*net.TCPAddr).Port, rand.Text()
	s.URL = fmt.Sprintf("postgres://techmd:%s@127.0.0.1:%d/postgres?sslmode=disable", password, port)
	if err := errors.Join(listener.Close(), os.WriteFile(filepath.Join(s.dir, "password"), []byte(password), 0o644)); err != nil {
		return err
	}
	if os.Geteuid() == 0 {
		if out, err := exec.Command("chown", "-R", "nobody", s.dir).CombinedOutput(); err != nil {
			return fmt.Errorf("chown: %w: %s", err, out)
		}
	}
	if err := s.run("initdb", "--no-sync", "--encoding=UTF8", "--locale=C", "--username=techmd", "--pwfile=password", "--auth=scram-sha-256"); err != nil {
		return err
	}
	settings = append([]string{"listen_addresses = '127.0.0.1'", "unix_socket_directories = ''", "port = " + strconv.Itoa(port), "max_connections = 200"}, settings...)
	if err := os.WriteFile(filepath.Join(s.dir, "data", "postgresql.auto.conf"), []byte(strings.Join(settings, "\n")+"\n"), 0o600); err != nil {
		return err
	}
	return s.Resume()
}

// run runs one of PostgreSQL's programs, which refuse to be root.
func (s *Server) run(program string, args ...string) error {
	if s.dir == "" {
		return errors.New("the server is not ours to control")
	}
	args = append([]string{filepath.Join(s.bin, program), "--pgdata=data"}, args...)
	if os.Geteuid() == 0 {
		args = append([]string{"runuser", "-u", "nobody", "--"}, args...)
	}
	cmd := exec.Command(args[0], args[1:]...)
	cmd.Dir = s.dir
	if out, err := cmd.CombinedOutput(); err != nil {
		log, _ := os.ReadFile(filepath.Join(s.dir, "log"))
		return fmt.Errorf("%s: %w: %s%s", program, err, out, log)
	}
	return nil
}

// Crash stops a server from Start without warning its clients or finishing its writes.
func (s *Server) Crash() error { return s.run("pg_ctl", "stop", "--wait", "--mode=immediate") }

// Resume starts it again.
func (s *Server) Resume() error { return s.run("pg_ctl", "start", "--wait", "--log=log") }

// Close stops and deletes a server that Start made, and leaves any other alone.
func (s *Server) Close() error {
	if s.dir == "" {
		return nil
	}
	return errors.Join(s.Crash(), os.RemoveAll(s.dir))
}

// NewDatabase makes an empty database, and returns its URL and a function that drops it.
// Where the server has ICU, its text sorts as in a dictionary rather than by byte, as most do.
func (s *Server) NewDatabase() (address string, drop func() error, err error) {
	u, err := url.Parse(s.URL)
	if err != nil {
		return "", nil, errors.New(Variable + " is not a URL")
	}
	name := "techmd_" + strings.ToLower(rand.Text())
	if err = Exec(s.URL, "CREATE DATABASE "+name+" TEMPLATE template0 LOCALE_PROVIDER icu ICU_LOCALE 'en'"); err != nil {
		err = Exec(s.URL, "CREATE DATABASE "+name)
	}
	u.Path = "/" + name
	return u.String(), func() error {
		if s.dir != "" {
			return nil // it goes with the server
		}
		return Exec(s.URL, "DROP DATABASE "+name+" WITH (FORCE)")
	}, err
}

// Exec runs statements in the database at a URL.
func Exec(address, statements string) error {
	ctx := context.Background()
	conn, err := pgx.Connect(ctx, address)
	if err != nil {
		return err
	}
	defer conn.Close(ctx)
	_, err = conn.Exec(ctx, statements)
	return err
}
