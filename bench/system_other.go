//go:build !linux

package main

import (
	"fmt"
	"os"
)

// Memory and cold reads are measured on Linux only.

func peakMemory(*os.ProcessState) int64 { return 0 }

func shrink() {}

func flushWrites() {}

func evict(string) error { return fmt.Errorf("%w: only Linux can empty the cache here", errSkip) }
