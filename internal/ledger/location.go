package ledger

import (
	"context"
	"database/sql"
	"errors"
	"fmt"
	"os"
	"path/filepath"
)

// Mount is a place where a location's root is found.
type Mount struct {
	Location int64  `json:"location"`
	Host     string `json:"host"`
	Path     string `json:"path"`
}

// ThisHost returns this machine's name in mounts. Without one, the paths alone tell trees apart.
func ThisHost() string {
	host, _ := os.Hostname()
	return host
}

// Own returns the one location of a ledger that lies inside the folder it
// describes. It has no path or host, so it follows the folder anywhere.
func (db *DB) Own() *Ledger { return &Ledger{db: db} }

// At returns a location by its number, for a caller that has proof of which tree it holds.
func (db *DB) At(location int64) *Ledger { return &Ledger{db: db, location: location} }

const mountQuery = "SELECT location FROM mounts WHERE host = ? AND path = ?"

// Find returns the location whose root on this host is dir or its nearest
// parent, and that root. The ledger is nil if there is none.
func (db *DB) Find(ctx context.Context, host, dir string) (*Ledger, string, error) {
	for {
		location, err := first(collect(ctx, db, scanOne[int64], mountQuery, escape(host), escape(dir)))
		if location != 0 {
			return db.At(location), dir, nil
		}
		parent := filepath.Dir(dir)
		if err != nil || parent == dir {
			return nil, "", err
		}
		dir = parent
	}
}

// Register returns the location whose root on this host is root, making it if need be.
func (db *DB) Register(ctx context.Context, host, root string) (*Ledger, error) {
	l := &Ledger{db: db}
	return l, db.transact(ctx, func(s *session) (err error) {
		l.location, err = s.register(Mount{Host: host, Path: root})
		return err
	})
}

func (s *session) register(m Mount) (int64, error) {
	location, err := s.mounted(m)
	if location != 0 || err != nil {
		return location, err
	}
	if err := s.number(&m.Location, "INSERT INTO locations (label) VALUES (?) RETURNING id", escape(m.Host+":"+m.Path)); err != nil {
		return 0, err
	}
	return m.Location, s.mount(m)
}

// mounted returns the location at a host and path, or zero, and keeps that true for the rest of the session.
func (s *session) mounted(m Mount) (location int64, err error) {
	if err = s.lock(wholeLedger); err == nil {
		err = s.number(&location, mountQuery, escape(m.Host), escape(m.Path))
	}
	if errors.Is(err, sql.ErrNoRows) {
		return 0, nil
	}
	return location, err
}

func (s *session) mount(m Mount) error {
	location, err := s.mounted(m)
	switch {
	case err != nil || location == m.Location:
		return err
	case location != 0:
		return fmt.Errorf("%s on %s is already location %d, which has a history of its own; ledger join --force leaves that behind", m.Path, m.Host, location)
	}
	return s.exec("INSERT INTO mounts (host, path, location) VALUES (?, ?, ?)", escape(m.Host), escape(m.Path), m.Location)
}

// AddMount records the user's word that a folder is the very storage of a location.
// With replace, it is so even if the folder was known as another, whose history stays.
func (db *DB) AddMount(ctx context.Context, m Mount, replace bool) error {
	return db.transact(ctx, func(s *session) error {
		if err := s.number(new(int64), "SELECT id FROM locations WHERE id = ?", m.Location); errors.Is(err, sql.ErrNoRows) {
			return fmt.Errorf("it has no location %d", m.Location)
		} else if err != nil {
			return err
		}
		if replace {
			if err := s.exec("DELETE FROM mounts WHERE host = ? AND path = ?", escape(m.Host), escape(m.Path)); err != nil {
				return err
			}
		}
		return s.mount(m)
	})
}

// Mounts returns every mount, by location.
func (db *DB) Mounts(ctx context.Context) ([]Mount, error) {
	return collect(ctx, db, func(rows *sql.Rows) (m Mount, err error) {
		err = rows.Scan(&m.Location, &m.Host, &m.Path)
		m.Host, m.Path = unescape(m.Host), unescape(m.Path)
		return m, err
	}, "SELECT location, host, path FROM mounts ORDER BY location, host, path")
}
