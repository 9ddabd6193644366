//go:build unix

package device

import (
	"errors"
	"os"
	"time"

	"golang.org/x/sys/unix"
)

// leaseWait is a little over the 45 seconds that Linux gives the holder of a lease.
const leaseWait = 50 * time.Second

func open(path string, bypassCache bool) (file *os.File, needsAlignment bool, err error) {
	fd, err := openNow(path)
	if err != nil {
		// Systems differ in what they answer for a link or a socket.
		if info, statErr := os.Lstat(path); statErr == nil && !info.Mode().IsRegular() {
			err = ErrNotRegular
		}
		return nil, false, err
	}
	var stat unix.Stat_t
	for err = unix.EINTR; errors.Is(err, unix.EINTR); {
		err = unix.Fstat(fd, &stat)
	}
	if err == nil && stat.Mode&unix.S_IFMT != unix.S_IFREG {
		err = ErrNotRegular
	}
	if err == nil {
		// A blocking descriptor is never offered to the runtime's poller.
		_, err = unix.FcntlInt(uintptr(fd), unix.F_SETFL, 0)
	}
	if err != nil {
		unix.Close(fd)
		return nil, false, err
	}
	return os.NewFile(uintptr(fd), path), bypassCache && bypass(fd), nil
}

// openNow opens without waiting for a pipe's writer. Such an open also fails
// while Samba or NFS recalls a lease from a client, and that is worth the wait.
func openNow(path string) (int, error) {
	const pause = 20 * time.Millisecond
	for waited := time.Duration(0); ; {
		fd, err := unix.Open(path, unix.O_RDONLY|unix.O_NOFOLLOW|unix.O_NONBLOCK|unix.O_NOCTTY|unix.O_CLOEXEC, 0)
		switch {
		case errors.Is(err, unix.EINTR):
		case errors.Is(err, unix.EWOULDBLOCK) && waited < leaseWait:
			time.Sleep(pause)
			waited += pause
		default:
			return fd, err
		}
	}
}

func readDirect(fd uintptr, p []byte, off int64) (int, error) {
	for cached := false; ; {
		n, err := unix.Pread(int(fd), p, off)
		switch {
		case errors.Is(err, unix.EINTR):
		case errors.Is(err, unix.EINVAL) && !cached:
			// Some file systems accept direct I/O and then refuse its reads.
			if _, err := unix.FcntlInt(fd, unix.F_SETFL, 0); err != nil {
				return 0, err
			}
			evict(int(fd))
			cached = true
		default:
			return n, err
		}
	}
}
