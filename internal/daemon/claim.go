package daemon

import (
	"context"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path"
	"path/filepath"
	"strings"
	"time"

	"github.com/gofrs/flock"
	"github.com/zeebo/xxh3"

	"github.com/techmd/techmd/internal/store"
)

// A claim keeps other daemons off a folder. It holds the folder's lock alone
// and shares the locks of those above it in the tree, so that two books of one
// archive can have a daemon each, but not the archive and a book. The system
// frees the locks however the process ends.
type claim struct {
	locks []*flock.Flock
	file  string // of the folder's own lock
	held  fs.FileInfo
}

// lockPatience outlasts another daemon's look at whether a lock is held.
const lockPatience = 200 * time.Millisecond

func lockOf(home, key string) *flock.Flock {
	file := filepath.Join(home, "watch", fmt.Sprintf("%016x.lock", xxh3.HashString(key)))
	return flock.New(file, flock.SetPermissions(0o666), flock.SetFlag(os.O_CREATE|os.O_RDWR))
}

func stake(ctx context.Context, st *store.Store) (_ *claim, err error) {
	key := st.Key(".")
	own := lockOf(st.Home(), key)
	if err := os.MkdirAll(filepath.Dir(own.Path()), 0o777); err != nil {
		return nil, err
	}
	c := &claim{file: own.Path()}
	defer func() {
		if err != nil {
			c.release()
		}
	}()
	ctx, cancel := context.WithTimeout(ctx, lockPatience)
	defer cancel()
	if err := c.take(ctx, st, own, (*flock.Flock).TryLock, "it, or a folder inside it,"); err != nil {
		return nil, err
	}
	for key != "" {
		key = strings.TrimPrefix(path.Dir("/"+key), "/")
		above := filepath.Join(st.Root(), filepath.FromSlash(key)) + ", which holds it,"
		if err := c.take(ctx, st, lockOf(st.Home(), key), (*flock.Flock).TryRLock, above); err != nil {
			return nil, err
		}
	}
	// The note is a file of its own because Windows lets nobody read a locked one.
	note := fmt.Sprintf(" (process %d, since %s)", os.Getpid(), time.Now().Format(time.DateTime))
	if err := os.WriteFile(c.file+".note", []byte(note), 0o666); err != nil {
		return nil, err
	}
	c.held, err = own.Stat()
	return c, err
}

func (c *claim) take(ctx context.Context, st *store.Store, lock *flock.Flock, try func(*flock.Flock) (bool, error), what string) error {
	for {
		switch ok, err := try(lock); {
		case err != nil:
			return fmt.Errorf("%s: cannot make sure that no other techmd watches it: %w", st.Dir(), err)
		case ok:
			c.locks = append(c.locks, lock)
			return nil
		case ctx.Err() != nil:
			note, _ := os.ReadFile(lock.Path() + ".note") // it only adds detail
			return fmt.Errorf("%s: %s is already watched by another techmd%s; two would record every file twice, so stop that one first", st.Dir(), what, note)
		}
		time.Sleep(lockPatience / 10)
	}
}

// check fails if the folder's path no longer leads to the storage on which the claim was made.
func (c *claim) check() error {
	now, err := os.Stat(c.file)
	if err == nil && !os.SameFile(now, c.held) {
		return errors.New("other storage has been mounted in its place")
	}
	return err
}

func (c *claim) release() {
	if c.held != nil && c.check() == nil {
		_ = os.Remove(c.file + ".note") // one that stays is only read while another holds the lock
	}
	for _, lock := range c.locks {
		_ = lock.Close() // the lock goes with its descriptor in any case
	}
}

// isClaimed reports whether dir is the top of a tree of its own, in which a daemon is at work.
func isClaimed(dir string) bool {
	lock := lockOf(filepath.Join(dir, store.HomeName), "")
	if _, err := os.Lstat(lock.Path()); err != nil {
		return false
	}
	free, err := lock.TryLock()
	_ = lock.Close()
	return err == nil && !free
}
