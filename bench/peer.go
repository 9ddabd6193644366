package main

import (
	"bytes"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"slices"
	"strings"
	"sync"
	"time"
)

// peer is another program's way to digest a workload. It prints a line for
// each file, in which digests and the name are separated by spaces.
type peer struct {
	label   string
	command []string
}

var (
	rhash     = peer{"rhash --md5 --sha256", []string{"rhash", "--md5", "--sha256"}}
	md5sum    = peer{"md5sum", []string{"md5sum"}}
	xxh128sum = peer{"xxh128sum", []string{"xxh128sum"}}
)

// peerRun is a peer set to work on one folder.
type peerRun struct {
	peer
	dir    string
	shares [][]string // of the files, one for each core and equal in bytes
	files  int
	output string // of the last run
}

func (p peer) on(dir string) (*peerRun, error) {
	if _, err := exec.LookPath(p.command[0]); err != nil {
		return nil, fmt.Errorf("%w: %s is not installed", errSkip, p.command[0])
	}
	r := &peerRun{peer: p, dir: dir, shares: make([][]string, runtime.NumCPU())}
	loads := make([]int64, len(r.shares))
	return r, eachMedia(dir, func(name string, size int64) error {
		least := slices.Index(loads, slices.Min(loads))
		loads[least] += size
		r.shares[least] = append(r.shares[least], name)
		r.files++
		return nil
	})
}

// try runs a process on each core, from a warm cache.
func (r *peerRun) try() (cost, error) {
	if err := warm(r.dir); err != nil {
		return cost{}, err
	}
	const namesAtOnce = 1000 // fits every system's command line
	outputs := make([]bytes.Buffer, len(r.shares))
	cpu, errs := make([]time.Duration, len(r.shares)), make([]error, len(r.shares))
	var running sync.WaitGroup
	start := time.Now()
	for i, share := range r.shares {
		running.Go(func() {
			for names := range slices.Chunk(share, namesAtOnce) {
				cmd := exec.Command(r.command[0], slices.Concat(r.command[1:], names)...)
				cmd.Dir, cmd.Stdout = r.dir, &outputs[i]
				c, err := measure(cmd)
				cpu[i], errs[i] = cpu[i]+c.cpu, errors.Join(errs[i], err)
			}
		})
	}
	running.Wait()
	total := cost{wall: time.Since(start)}
	r.output = ""
	for i := range r.shares {
		total.cpu += cpu[i]
		r.output += outputs[i].String()
	}
	return total, errors.Join(errs...)
}

// check looks for each of the peer's digests in the sidecars under scanned, so
// that no figure is ever reported for a wrong or unfinished scan.
func (r *peerRun) check(scanned string) error {
	checked := 0
	for line := range strings.Lines(r.output) {
		fields := strings.Fields(line)
		at := slices.IndexFunc(fields, func(field string) bool { return strings.HasSuffix(field, mediaSuffix) })
		if at < 0 || len(fields) < 2 {
			return fmt.Errorf("%s printed %q, which is not a name with digests", r.label, line)
		}
		name := fields[at]
		sidecar, err := os.ReadFile(filepath.Join(scanned, name+sidecarSuffix))
		if err != nil {
			return err
		}
		for _, digest := range slices.Delete(fields, at, at+1) {
			if !bytes.Contains(sidecar, []byte(strings.ToLower(digest))) {
				return fmt.Errorf("the sidecar of %s lacks the digest %s that %s gives", name, digest, r.label)
			}
		}
		checked++
	}
	if checked != r.files {
		return fmt.Errorf("%s printed %d lines for %d files", r.label, checked, r.files)
	}
	return nil
}
