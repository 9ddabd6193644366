package main

import (
	"os"
	"runtime/debug"
	"syscall"

	"golang.org/x/sys/unix"
)

func peakMemory(state *os.ProcessState) int64 {
	const kibibyte int64 = 1024
	return kibibyte * int64(state.SysUsage().(*syscall.Rusage).Maxrss) //nolint:unconvert // 32 bits on some processors
}

// shrink lowers this process's own peak, from which Linux starts counting a child's.
func shrink() {
	debug.FreeOSMemory()
	_ = os.WriteFile("/proc/self/clear_refs", []byte("5"), 0)
}

func flushWrites() { unix.Sync() }

func evict(path string) error {
	f, err := os.Open(path)
	if err != nil {
		return err
	}
	defer f.Close()
	return unix.Fadvise(int(f.Fd()), 0, 0, unix.FADV_DONTNEED)
}
