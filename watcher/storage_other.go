//go:build unix && !linux && !darwin

package watcher

import "syscall"

// Other systems are polled, and tell nothing about writers.

const maxSubscribed = 2000

func changeTime(*syscall.Stat_t) int64 { return 0 }

func (disk) silent(string) bool { return true }

func hasWriter(int) bool { return false }
