package main

import (
	"bytes"
	"fmt"
	"os"
	"os/exec"
	"time"
)

// cost is what a run took.
type cost struct {
	wall, cpu time.Duration
	peak      int64 // resident bytes; zero where the system does not say
}

// techmd returns a command that uses the given kernel family.
func (b *bench) techmd(kernel string, args ...string) *exec.Cmd {
	cmd := exec.Command(b.binary, args...)
	cmd.Env = append(os.Environ(), "TECHMD_KERNEL="+kernel)
	return cmd
}

// measure runs a command, which must succeed.
func measure(cmd *exec.Cmd) (cost, error) {
	var stderr bytes.Buffer
	cmd.Stderr = &stderr
	start := time.Now()
	if err := cmd.Run(); err != nil {
		return cost{}, fmt.Errorf("%.200s: %w: %.1000s", cmd, err, &stderr)
	}
	state := cmd.ProcessState
	return cost{time.Since(start), state.UserTime() + state.SystemTime(), peakMemory(state)}, nil
}

// trial is one way to do a piece of work.
type trial func() (cost, error)

// best runs the trials in turn, so that a change in the machine's load falls
// on all of them. It returns the times of each one's fastest run, and the
// memory of its largest.
func (b *bench) best(trials ...trial) ([]cost, error) {
	costs := make([]cost, len(trials))
	for run := range b.runs {
		for i, try := range trials {
			c, err := try()
			if err != nil {
				return nil, err
			}
			peak := max(c.peak, costs[i].peak)
			if run == 0 || c.wall < costs[i].wall {
				costs[i] = c
			}
			costs[i].peak = peak
		}
	}
	return costs, nil
}
