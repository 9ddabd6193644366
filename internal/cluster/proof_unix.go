//go:build unix

package cluster

import (
	"time"

	"golang.org/x/sys/unix"
)

// changeTime returns when a file's inode last changed, or the zero time.
func changeTime(file string) time.Time {
	var stat unix.Stat_t
	if unix.Lstat(file, &stat) != nil {
		return time.Time{}
	}
	return time.Unix(stat.Ctim.Unix())
}
