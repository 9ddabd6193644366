// Headers measures formats.Parse on two-hour files, beside ffprobe. Each runs
// in a process of its own, so that its peak memory is its alone.
//
// usage: headers FILE...
package main

import (
	"fmt"
	"math"
	"os"
	"os/exec"
	"path/filepath"
	"text/tabwriter"
	"time"

	"github.com/dustin/go-humanize"

	"github.com/techmd/techmd/formats"
	"github.com/techmd/techmd/formats/media"
)

const (
	runs      = 5
	maxTime   = 50 * time.Millisecond
	maxMemory = 64 << 20
	childFlag = "--parse"
)

func main() {
	var err error
	if len(os.Args) == 3 && os.Args[1] == childFlag {
		err = parse(os.Args[2])
	} else {
		err = compare(os.Args[1:])
	}
	if err != nil {
		fmt.Fprintln(os.Stderr, "headers:", err)
		os.Exit(1)
	}
}

// parse prints how long Parse takes. A quick wrong answer is an error.
func parse(path string) error {
	f, err := os.Open(path)
	if err != nil {
		return err
	}
	defer f.Close()
	stat, err := f.Stat()
	if err != nil {
		return err
	}
	start := time.Now()
	info, err := formats.Parse(f, stat.Size(), formats.Options{Extension: filepath.Ext(path)})
	elapsed := time.Since(start)
	if err != nil {
		return fmt.Errorf("%s: %w", path, err)
	}
	if info.Status != media.OK || info.Video == nil || info.Audio == nil || math.Abs(info.Duration-7200) > 72 {
		return fmt.Errorf("%s is not read as two whole hours of picture and sound: %s, %.3f s, %v", path, info.Status, info.Duration, info.Problems)
	}
	fmt.Print(elapsed)
	return nil
}

// A cost is the least time and the most memory of several runs.
type cost struct {
	process, inner time.Duration
	memory         uint64
}

// measure runs a command. If it prints a duration, that is its inner time.
func measure(name string, args ...string) (cost, error) {
	c := cost{process: math.MaxInt64, inner: math.MaxInt64}
	for range runs {
		cmd := exec.Command(name, args...)
		cmd.Stderr = os.Stderr
		start := time.Now()
		out, err := cmd.Output()
		if err != nil {
			return cost{}, fmt.Errorf("%s %v: %w", filepath.Base(name), args, err)
		}
		c.process, c.memory = min(c.process, time.Since(start)), max(c.memory, peakMemory(cmd.ProcessState))
		if inner, err := time.ParseDuration(string(out)); err == nil {
			c.inner = min(c.inner, inner)
		}
	}
	return c, nil
}

func compare(paths []string) error {
	self, err := os.Executable()
	if err != nil {
		return err
	}
	w := tabwriter.NewWriter(os.Stdout, 0, 0, 2, ' ', 0)
	defer w.Flush()
	fmt.Fprintln(w, "two-hour file\tsize\tParse\tprocess\tmemory\tffprobe\tmemory\tffprobe / process: time\tmemory")
	ms := func(d time.Duration) string { return fmt.Sprintf("%.1f ms", d.Seconds()*1000) }
	var over []string
	for _, path := range paths {
		stat, err := os.Stat(path)
		if err != nil {
			return err
		}
		ours, err := measure(self, childFlag, path)
		if err != nil {
			return err
		}
		peer, err := measure("ffprobe", "-v", "fatal", "-show_format", "-show_streams", path)
		if err != nil {
			return err
		}
		fmt.Fprintf(w, "%s\t%s\t%s\t%s\t%s\t%s\t%s\t%.1f\t%.1f\n", path, humanize.Bytes(uint64(stat.Size())),
			ms(ours.inner), ms(ours.process), humanize.Bytes(ours.memory), ms(peer.process), humanize.Bytes(peer.memory),
			peer.process.Seconds()/ours.process.Seconds(), float64(peer.memory)/float64(ours.memory))
		if ours.inner > maxTime || ours.memory > maxMemory {
			over = append(over, path)
		}
	}
	if len(over) > 0 {
		return fmt.Errorf("over %v or %s: %v", maxTime, humanize.IBytes(maxMemory), over)
	}
	return nil
}
