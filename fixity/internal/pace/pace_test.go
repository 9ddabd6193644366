package pace

import (
	"slices"
	"testing"
	"testing/synctest"
	"time"
)

// settle runs a governor against a model and returns the limits of its last windows.
// The model gives the storage's rate for a number of streams; each hashes at 0.2 GB/s.
func settle(start int, storage func(streams int) float64) (limits []int) {
	g, now := newGovernor(64), time.Unix(0, 0)
	g.limit = start
	for range 60 {
		n := g.limit
		rate := min(storage(n), 0.2e9*float64(n))
		reading := n // all of them, if the storage is the bottleneck
		if rate < storage(n) {
			reading = 1
		}
		span := g.window
		busy := time.Duration(float64(span) * rate / storage(n))
		g.change(now, n, reading)
		g.change(now.Add(busy), 0, -reading)
		now = now.Add(span)
		g.change(now, -n, 0)
		g.bytes += int64(rate * span.Seconds())
		g.decide(true)
		limits = append(limits, g.limit)
	}
	return limits[40:]
}

func TestGovernorFindsWhatTheStorageCanFeed(t *testing.T) {
	for _, c := range []struct {
		name      string
		storage   func(int) float64
		low, high int
	}{
		{"page cache", func(int) float64 { return 10e9 }, 64, 64},
		{"NVMe", func(int) float64 { return 2e9 }, 64, 64},
		{"SATA SSD", func(int) float64 { return 0.5e9 }, 2, 4},
		{"spinning disk", func(n int) float64 { return 0.18e9 / float64(min(n, 4)) }, 1, 1},
		{"array that seeks", func(n int) float64 { return 0.6e9 / float64(n) }, 1, 2},
	} {
		for _, start := range []int{1, 64} {
			if limits := settle(start, c.storage); slices.Min(limits) < c.low || slices.Max(limits) > c.high {
				t.Errorf("%s, from %d: limits %v, want %d to %d", c.name, start, limits, c.low, c.high)
			}
		}
	}
}

// enter queues long turns with so many megabytes left, and notes the order in which they start.
func enter(g *Gate, started *[]int, megabytes ...int64) (turns []*Turn) {
	for i, size := range megabytes {
		turns = append(turns, &Turn{Long: true, Left: size << 20, Start: func() { *started = append(*started, i) }})
		g.Enter(turns[i])
	}
	return turns
}

func TestLongFileAtTheEndStartsEarly(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		g := Adaptive(2)
		defer g.Lift()
		g.governor.limit = 2
		var started []int
		turns := enter(g, &started, 10, 10, 10, 100)
		_, wait := g.Review(turns[0])
		if wait == nil || !slices.Equal(started, []int{0, 1, 3}) {
			t.Fatalf("started %v", started)
		}
		g.Exit(turns[1])
		if len(wait) != 1 || len(started) != 3 {
			t.Errorf("the paused stream did not resume first; started %v", started)
		}
	})
}

func TestOpenStreamsPauseWhenTheLimitFalls(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		g := Adaptive(8)
		defer g.Lift()
		g.governor.limit = 3
		turns := enter(g, new([]int), 10, 10, 10)
		g.governor.limit = 1
		for i, turn := range turns {
			if _, wait := g.Review(turn); (wait != nil) != (i < 2) {
				t.Errorf("stream %d paused: %v", i, wait != nil)
			}
		}
		g.Exit(turns[2])
		if len(turns[0].resume) != 1 || len(turns[1].resume) != 0 {
			t.Error("paused streams did not resume in order of arrival")
		}
	})
}

func TestNoTimerRunsOnceNobodyWaits(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		g := Adaptive(8)
		for _, turn := range enter(g, new([]int), 10, 10) {
			g.Exit(turn)
		}
		time.Sleep(stallTime)
		g.mu.Lock()
		defer g.mu.Unlock()
		if g.watching {
			t.Error("an idle gate still looks for stalls")
		}
	})
}
