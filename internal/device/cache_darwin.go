package device

import "golang.org/x/sys/unix"

// bypass makes reads of fd come from the device. They need no alignment.
func bypass(fd int) bool {
	evict(fd) // F_NOCACHE keeps new pages out of the cache but still uses old ones
	_, _ = unix.FcntlInt(uintptr(fd), unix.F_NOCACHE, 1)
	return false
}

// evict drops the file's cached pages as far as the kernel will. The mapping
// is never touched, so it cannot fault.
func evict(fd int) {
	var stat unix.Stat_t
	if unix.Fstat(fd, &stat) != nil || stat.Size == 0 {
		return
	}
	pages, err := unix.Mmap(fd, 0, int(stat.Size), unix.PROT_READ, unix.MAP_SHARED)
	if err != nil {
		return
	}
	_ = unix.Msync(pages, unix.MS_SYNC|unix.MS_INVALIDATE)
	_ = unix.Munmap(pages)
}
