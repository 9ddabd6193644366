package watcher

import (
	"strings"
	"syscall"

	"golang.org/x/sys/unix"
)

// maxSubscribed is the most files for which events are asked: kqueue takes a
// descriptor for each file in a watched folder, ignored ones too.
const maxSubscribed = 2000

func changeTime(st *syscall.Stat_t) int64 { return st.Ctimespec.Nano() }

func (d disk) silent(dir string) bool {
	var fs unix.Statfs_t
	return unix.Statfs(d.abs(dir), &fs) != nil || fs.Flags&unix.MNT_LOCAL == 0 ||
		strings.Contains(unix.ByteSliceToString(fs.Fstypename[:]), "fuse")
}

// hasWriter cannot tell on macOS.
func hasWriter(int) bool { return false }
