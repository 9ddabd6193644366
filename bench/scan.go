package main

import (
	"errors"
	"fmt"
	"os"
	"path/filepath"
)

func scanMasters(b *bench) error { return b.scanAgainst(masters, rhash, 3.5, b.kernels) }

func scanMD5(b *bench) error { return b.scanAgainst(masters, md5sum, 5, b.kernels, "--digests", "md5") }

func scanSmall(b *bench) error { return b.scanAgainst(small, rhash, 1.2, b.kernels) }

// One file fills no lanes, so the family makes no difference.
func scanSingle(b *bench) error { return b.scanAgainst(single, rhash, 1.3, b.kernels[:1]) }

// run measures a quiet techmd command on dir, once prepare has set the cache.
func (b *bench) run(kernel, dir string, prepare func(dir string) error, args ...string) (cost, error) {
	if err := prepare(dir); err != nil {
		return cost{}, err
	}
	shrink()
	return measure(b.techmd(kernel, append(args, "--quiet", dir)...))
}

// firstScan is the trial of scanning a fresh copy of dir, whose result check then judges.
func (b *bench) firstScan(kernel, dir string, prepare, check func(dir string) error, flags ...string) trial {
	return func() (cost, error) {
		clone, err := b.fresh(dir)
		if err != nil {
			return cost{}, err
		}
		c, err := b.run(kernel, clone, prepare, append([]string{"scan"}, flags...)...)
		if err != nil {
			return cost{}, err
		}
		return c, errors.Join(check(clone), os.RemoveAll(clone))
	}
}

// hasSidecars is the check for a scan that no peer runs beside.
func hasSidecars(dir string) error {
	return eachMedia(dir, func(name string, _ int64) error {
		_, err := os.Stat(filepath.Join(dir, name+sidecarSuffix))
		return err
	})
}

// against prints each family's speed beside the peer's. The target is for AVX-512.
func (b *bench) against(p *peerRun, label string, atLeast float64, kernels []string, ours func(kernel string) trial) error {
	trials := []trial{p.try}
	for _, kernel := range kernels {
		trials = append(trials, ours(kernel))
	}
	costs, err := b.best(trials...)
	if err != nil {
		return err
	}
	printRow(p.label, costs[0])
	for i, kernel := range kernels {
		var want target
		if kernel == "avx512" {
			want.atLeast = atLeast
		}
		printRow(label+", "+kernel, costs[i+1], speedup(costs[i+1], costs[0], want))
	}
	return nil
}

func (b *bench) scanAgainst(w workload, other peer, atLeast float64, kernels []string, flags ...string) error {
	dir, err := w.prepare(b.root)
	if err != nil {
		return err
	}
	p, err := other.on(dir)
	if err != nil {
		return err
	}
	return b.against(p, "scan", atLeast, kernels, func(kernel string) trial {
		return b.firstScan(kernel, dir, warm, p.check, flags...)
	})
}

func scanTiny(b *bench) error {
	var trials []trial
	for _, w := range []workload{tinyTenth, tiny} {
		dir, err := w.prepare(b.root)
		if err != nil {
			return err
		}
		trials = append(trials, b.firstScan(b.kernels[0], dir, warm, hasSidecars))
	}
	costs, err := b.best(trials...)
	if err != nil {
		return err
	}
	printRow(fmt.Sprintf("scan of %d", tinyTenth.files), costs[0])
	printRow(fmt.Sprintf("scan of %d", tiny.files), costs[1], slowdown(costs[1], costs[0], target{atMost: 12}))
	return nil
}

func scanCold(b *bench) error {
	dir, err := masters.prepare(b.root)
	if err != nil {
		return err
	}
	return b.againstDevice(dir, "scan", b.firstScan(b.kernels[0], dir, chill, hasSidecars))
}
