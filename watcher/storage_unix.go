//go:build unix

package watcher

import (
	"errors"
	"io/fs"
	"syscall"

	"golang.org/x/sys/unix"
)

func details(info fs.FileInfo) (changed int64, id identity) {
	st := info.Sys().(*syscall.Stat_t)
	return changeTime(st), identity{uint64(st.Dev), uint64(st.Ino)} //nolint:unconvert // the types differ between systems
}

func (d disk) probe(path string) error {
	fd, err := unix.Open(d.abs(path), unix.O_RDONLY|unix.O_NONBLOCK|unix.O_NOFOLLOW|unix.O_CLOEXEC, 0)
	if errors.Is(err, unix.EWOULDBLOCK) || errors.Is(err, unix.EBUSY) {
		return ErrInUse // a file server holds it for a client, or the server of this share refuses to share it
	} else if err != nil {
		return &fs.PathError{Op: "open", Path: d.abs(path), Err: err}
	}
	defer func() { _ = unix.Close(fd) }()
	lock := unix.Flock_t{Type: unix.F_RDLCK}
	if unix.FcntlFlock(uintptr(fd), unix.F_GETLK, &lock) == nil && lock.Type != unix.F_UNLCK || hasWriter(fd) {
		return ErrInUse
	}
	return nil
}
