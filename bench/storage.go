package main

import (
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"time"
	"unsafe"

	"github.com/techmd/techmd/internal/device"
)

// fresh returns a folder that has never been scanned, with the media of dir
// as hard links. They share its pages in the cache and its place on the device.
func (b *bench) fresh(dir string) (string, error) {
	clone, err := os.MkdirTemp(b.scratch, filepath.Base(dir))
	if err != nil {
		return "", err
	}
	made := ""
	return clone, eachMedia(dir, func(name string, _ int64) error {
		if folder := filepath.Dir(name); folder != made {
			if err := os.MkdirAll(filepath.Join(clone, folder), 0o755); err != nil {
				return err
			}
			made = folder
		}
		return os.Link(filepath.Join(dir, name), filepath.Join(clone, name))
	})
}

// readAll reads the media one file after another, in large aligned reads.
func readAll(dir string, bypassCache bool) error {
	const size, page = 8 << 20, 4096
	raw := make([]byte, size+page)
	buf := raw[-uintptr(unsafe.Pointer(&raw[0]))%page:][:size]
	return eachMedia(dir, func(name string, _ int64) error {
		f, err := device.Open(filepath.Join(dir, name), bypassCache)
		if err != nil {
			return err
		}
		_, err = io.CopyBuffer(struct{ io.Writer }{io.Discard}, f, buf)
		return errors.Join(err, f.Close())
	})
}

// warm brings the media into the cache, and leaves no earlier writes for a timed command to sync.
func warm(dir string) error {
	flushWrites()
	return readAll(dir, false)
}

// chill drops the media from the cache.
func chill(dir string) error {
	flushWrites()
	return eachMedia(dir, func(name string, _ int64) error { return evict(filepath.Join(dir, name)) })
}

// againstDevice prints how near ours comes to the device's sequential rate,
// which is the better of reading through a cold cache and reading past it.
func (b *bench) againstDevice(dir, label string, ours trial) error {
	sequential := func(bypassCache bool) trial {
		return func() (cost, error) {
			if err := chill(dir); err != nil {
				return cost{}, err
			}
			start := time.Now()
			err := readAll(dir, bypassCache)
			return cost{wall: time.Since(start)}, err
		}
	}
	costs, err := b.best(sequential(false), sequential(true), ours)
	if err != nil {
		return err
	}
	_, size, err := count(dir)
	if err != nil {
		return err
	}
	rate := func(c cost) string { return fmt.Sprintf("%.0f MB/s", float64(size)/1e6/c.wall.Seconds()) }
	percent := 100 * min(costs[0].wall, costs[1].wall).Seconds() / costs[2].wall.Seconds()
	printRow("sequential read, buffered", costs[0], rate(costs[0]))
	printRow("sequential read, direct", costs[1], rate(costs[1]))
	printRow(label, costs[2], rate(costs[2]), fmt.Sprintf("%.0f%% of the device's rate%s", percent, target{atLeast: 90}.judge(percent)))
	return nil
}
