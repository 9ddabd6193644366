package main

import (
	"runtime"
	"runtime/debug"

	"golang.org/x/sys/unix"
)

// preferHugePages asks for large pages in the addresses that the heap will grow
// into, which spares a fault for every 4 kB, dear in a virtual machine. The
// advice outlasts the slice, and untouched addresses cost no memory.
func preferHugePages(size int) {
	var heap runtime.MemStats
	if runtime.ReadMemStats(&heap); heap.HeapSys > uint64(size)/4 {
		return // it has grown already
	}
	defer debug.SetGCPercent(debug.SetGCPercent(-1))
	_ = unix.Madvise(make([]byte, size), unix.MADV_HUGEPAGE) // it is only advice
	runtime.GC()
}
