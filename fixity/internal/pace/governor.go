package pace

import "time"

const (
	shortestWindow = 2 * time.Millisecond
	longestWindow  = time.Second
	// seekless is a rate, in bytes a second, that storage does not reach while it seeks.
	seekless = 1e9
)

// governor decides how many long streams to read at once from how they spend their time.
type governor struct {
	limit, most int
	window      time.Duration

	open, reading int // streams that have their turn; those of them in a read
	last          time.Time
	sample
}

// sample covers the time during which any stream had its turn.
type sample struct {
	elapsed, busy      time.Duration // in all; with at least one read under way
	openTime, readTime time.Duration // summed over streams
	bytes              int64
}

func newGovernor(most int) governor { return governor{limit: 1, most: most, window: shortestWindow} }

// change records that the number of open and of reading streams changes now.
func (g *governor) change(now time.Time, open, reading int) {
	if passed := now.Sub(g.last); g.open > 0 {
		g.elapsed += passed
		g.openTime += passed * time.Duration(g.open)
		g.readTime += passed * time.Duration(g.reading)
		if g.reading > 0 {
			g.busy += passed
		}
	}
	g.last = now
	g.open += open
	g.reading += reading
}

// decide moves the limit once a window is over. It rises only if wanted.
// Windows lengthen while reading is the bottleneck, so that a slow disk's burst
// of read-ahead is not taken for speed.
func (g *governor) decide(wanted bool) {
	if g.elapsed < g.window {
		return
	}
	s := g.sample
	g.sample = sample{}
	waiting := s.readTime.Seconds() / s.openTime.Seconds()
	idle := s.busy < s.elapsed*9/10
	fast := float64(s.bytes) > seekless*s.busy.Seconds()
	switch {
	case fast || idle || waiting < 0.5:
		if wanted {
			factor := 2
			if fast {
				factor = 4
			}
			g.limit = min(g.limit*factor, g.most)
			g.window = max(g.window/2, shortestWindow)
		}
	case waiting > 0.85:
		streams := int((s.openTime + s.elapsed/2) / s.elapsed)
		g.limit = max(min(g.limit, streams)/2, 1)
		g.window = min(g.window*4, longestWindow)
	}
	if g.limit == g.most {
		g.window = max(g.window, 25*shortestWindow) // one hiccup is no reason to step down
	}
}
