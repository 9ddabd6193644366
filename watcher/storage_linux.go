package watcher

import (
	"errors"
	"math"
	"syscall"

	"golang.org/x/sys/unix"
)

// maxSubscribed is the most files for which events are asked.
const maxSubscribed = math.MaxInt

func changeTime(st *syscall.Stat_t) int64 { return st.Ctim.Nano() }

// isNetwork reports whether other hosts can write to a file system.
func isNetwork(fs *unix.Statfs_t) bool {
	const gfs2, gpfs, lustre, vboxsf = 0x01161970, 0x47504653, 0x0bd00bd0, 0x786f4256
	switch uint32(fs.Type) {
	case unix.NFS_SUPER_MAGIC, unix.SMB_SUPER_MAGIC, unix.SMB2_SUPER_MAGIC, unix.CIFS_SUPER_MAGIC, unix.V9FS_MAGIC,
		unix.CEPH_SUPER_MAGIC, unix.AFS_SUPER_MAGIC, unix.AFS_FS_MAGIC, unix.CODA_SUPER_MAGIC, unix.OCFS2_SUPER_MAGIC,
		gfs2, gpfs, lustre, vboxsf:
		return true
	}
	return false
}

func (d disk) silent(dir string) bool {
	var fs unix.Statfs_t
	return unix.Statfs(d.abs(dir), &fs) != nil || isNetwork(&fs) || fs.Type == unix.FUSE_SUPER_MAGIC
}

// hasWriter asks for a read lease, which the kernel refuses while anyone has
// the file open for writing. Only the file's owner, or a process with
// CAP_LEASE, may ask.
func hasWriter(fd int) bool {
	_, err := unix.FcntlInt(uintptr(fd), unix.F_SETLEASE, unix.F_RDLCK)
	if err == nil {
		// Closing would not end the lease if a child process had just inherited fd.
		_, _ = unix.FcntlInt(uintptr(fd), unix.F_SETLEASE, unix.F_UNLCK)
		return false
	}
	// NFS and SMB refuse in the same way whenever the server has delegated nothing.
	var fs unix.Statfs_t
	return errors.Is(err, unix.EAGAIN) && unix.Fstatfs(fd, &fs) == nil && !isNetwork(&fs)
}
