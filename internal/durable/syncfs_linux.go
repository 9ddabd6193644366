package durable

import (
	"io/fs"
	"os"

	"golang.org/x/sys/unix"
)

// syncFileSystems syncs each file system that holds one of the folders. It
// declines where syncfs promises nothing, as on FUSE and network mounts.
func syncFileSystems(folders map[string]bool) (done bool, err error) {
	devices := map[uint64]string{}
	for dir := range folders {
		var stat unix.Stat_t
		if unix.Stat(dir, &stat) != nil {
			return false, nil
		}
		devices[uint64(stat.Dev)] = dir //nolint:unconvert // Dev has 32 bits on some processors
	}
	for _, dir := range devices {
		if !isLocal(dir) {
			return false, nil
		}
		f, err := os.Open(dir)
		if err != nil {
			return false, err
		}
		err = unix.Syncfs(int(f.Fd()))
		f.Close()
		if err != nil {
			return false, &fs.PathError{Op: "sync", Path: dir, Err: err}
		}
	}
	return true, nil
}

func isLocal(dir string) bool {
	var stat unix.Statfs_t
	if unix.Statfs(dir, &stat) != nil {
		return false
	}
	const zfs = 0x2fc12fc1
	switch uint32(stat.Type) {
	case unix.EXT4_SUPER_MAGIC, unix.XFS_SUPER_MAGIC, unix.BTRFS_SUPER_MAGIC, unix.F2FS_SUPER_MAGIC,
		unix.TMPFS_MAGIC, unix.OVERLAYFS_SUPER_MAGIC, zfs:
		return true
	}
	return false
}
