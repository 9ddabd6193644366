package main

import (
	"bytes"
	"errors"
	"fmt"
	"os"
	"path/filepath"
)

// reportOn is the trial of a report, which must pass and show so many thumbnails.
func (b *bench) reportOn(dir string, thumbnails int, flags ...string) trial {
	output := filepath.Join(b.scratch, "report.html")
	return func() (cost, error) {
		c, err := b.run(b.kernels[0], dir, warm, append([]string{"report", "-o", output}, flags...)...)
		if err != nil {
			return c, err
		}
		page, err := os.ReadFile(output)
		if n := bytes.Count(page, []byte("data:image/jpeg")); err == nil && n != thumbnails {
			err = fmt.Errorf("the report has %d thumbnails, not %d", n, thumbnails)
		}
		return c, errors.Join(err, os.Remove(output))
	}
}

// reportOf measures reports of a scanned workload, beside a peer that only digests it.
func (b *bench) reportOf(w workload, thumbnails int, seconds target) error {
	dir, _, err := b.baseline(w)
	if err != nil {
		return err
	}
	p, err := rhash.on(dir)
	if err != nil {
		return err
	}
	costs, err := b.best(p.try, b.reportOn(dir, thumbnails), b.reportOn(dir, thumbnails, "--quick"))
	if err != nil {
		return err
	}
	printRow(p.label, costs[0])
	for i, label := range []string{"report", "report --quick"} {
		c, remarks := costs[i+1], []string{slowdown(costs[i+1], costs[0], target{})}
		if verdict := seconds.judge(c.wall.Seconds()); verdict != "" {
			remarks = append(remarks, "seconds"+verdict)
		}
		printRow(label, c, remarks...)
	}
	return p.check(dir)
}

func reportMasters(b *bench) error { return b.reportOf(masters, masters.files, target{atMost: 5}) }

func reportSmall(b *bench) error { return b.reportOf(small, 2000, target{}) }
