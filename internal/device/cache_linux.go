package device

import "golang.org/x/sys/unix"

// bypass makes reads of fd come from the device, and reports whether they must now be aligned.
func bypass(fd int) bool {
	if _, err := unix.FcntlInt(uintptr(fd), unix.F_SETFL, unix.O_DIRECT); err == nil {
		return true
	}
	evict(fd)
	return false
}

// evict drops the file's cached pages as far as the kernel will. Pages not yet
// written would stay, so they are written first.
func evict(fd int) {
	_ = unix.Fdatasync(fd)
	_ = unix.Fadvise(fd, 0, 0, unix.FADV_DONTNEED)
}
