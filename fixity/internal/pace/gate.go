// Package pace decides which streams may read, and how fast.
package pace

import (
	"cmp"
	"slices"
	"sync"
	"time"
)

const (
	// stallTime is how long a stream may be silent before another takes its place.
	stallTime = time.Second
	// swapMargin keeps two streams of nearly equal length from trading places all the time.
	swapMargin = 2 << 20
)

// Turn is a stream's claim to read.
type Turn struct {
	// Start is called once, when the stream may first read. It must not block or use the gate.
	Start func()
	// Left is the number of bytes expected. The gate counts it down.
	Left int64
	// Long marks a stream that takes more than one read. A short one costs a
	// disk one seek whatever else is read, so measurement does not hold it back.
	Long bool

	serial  uint64        // of arrival
	resume  chan struct{} // set once the turn has been paused
	since   time.Time     // of the read under way, if any
	stalled bool
}

// Gate gives out turns in order of arrival.
type Gate struct {
	most     int
	adaptive bool

	mu       sync.Mutex
	holders  int     // of every kind
	long     []*Turn // the long holders
	stalled  int     // of those
	waiting  []*Turn // in order of arrival
	arrivals uint64
	governor governor
	watching bool
	lifted   bool
}

// Fixed returns a gate that lets so many streams read at once, whatever happens.
func Fixed(readers int) *Gate { return &Gate{most: readers} }

// Adaptive returns a gate that finds by measurement how many long streams the storage can feed.
func Adaptive(most int) *Gate { return &Gate{most: most, adaptive: true, governor: newGovernor(most)} }

// Enter queues a stream.
func (g *Gate) Enter(t *Turn) {
	g.mu.Lock()
	defer g.mu.Unlock()
	g.arrivals++
	t.serial = g.arrivals
	g.waiting = append(g.waiting, t)
	g.admit()
}

// Exit ends a turn.
func (g *Gate) Exit(t *Turn) {
	g.mu.Lock()
	defer g.mu.Unlock()
	g.drop(t)
	g.admit()
}

// Lift lets every stream through from now on, so that each can fail at once.
func (g *Gate) Lift() {
	g.mu.Lock()
	defer g.mu.Unlock()
	g.lifted = true
	g.admit()
}

// Review is called between reads by a stream that has proved long. It returns
// the number of long streams that are reading or, when this one must make way,
// a channel on which to wait for its next turn.
func (g *Gate) Review(t *Turn) (long int, wait <-chan struct{}) {
	g.mu.Lock()
	defer g.mu.Unlock()
	if !t.Long {
		g.drop(t)
		t.Long = true
		g.hold(t)
	}
	if !g.adaptive || g.lifted {
		return g.governor.open, nil
	}
	if g.governor.open <= g.governor.limit {
		urgent := g.urgent()
		if urgent < 0 || t.Left <= 0 || g.waiting[urgent].Left < t.Left+swapMargin {
			return g.governor.open, nil
		}
		next := g.waiting[urgent]
		g.waiting = slices.Delete(g.waiting, urgent, urgent+1)
		g.start(next)
	}
	g.drop(t)
	if t.resume == nil {
		t.resume = make(chan struct{}, 1)
	}
	place, _ := slices.BinarySearchFunc(g.waiting, t, func(a, b *Turn) int { return cmp.Compare(a.serial, b.serial) })
	g.waiting = slices.Insert(g.waiting, place, t)
	g.admit()
	return 0, t.resume
}

// Uncrowded reports whether at most so many long streams are reading, and none has to make way.
func (g *Gate) Uncrowded(most int) bool {
	g.mu.Lock()
	defer g.mu.Unlock()
	return g.governor.open <= most && (!g.adaptive || g.lifted || g.governor.open <= g.governor.limit)
}

// urgent finds a waiting stream that would be left running alone at the end
// unless it starts now, or returns -1. Only storage that feeds the most streams
// is asked to switch between them.
func (g *Gate) urgent() int {
	if g.governor.limit < g.most || len(g.waiting) == 0 {
		return -1
	}
	longest, total := 0, 0.0
	for i, t := range g.waiting {
		if total += float64(max(t.Left, 0)); t.Left > g.waiting[longest].Left {
			longest = i
		}
	}
	for _, t := range g.long {
		total += float64(max(t.Left, 0))
	}
	if float64(g.waiting[longest].Left)*float64(g.most) < total {
		return -1
	}
	return longest
}

// BeginRead and EndRead enclose whatever waits for the storage.
func (g *Gate) BeginRead(t *Turn) {
	if !g.adaptive || !t.Long {
		return
	}
	g.mu.Lock()
	defer g.mu.Unlock()
	t.since = time.Now()
	g.governor.change(t.since, 0, 1)
}

// EndRead reports that n bytes came.
func (g *Gate) EndRead(t *Turn, n int) {
	if !g.adaptive || !t.Long {
		t.Left -= int64(n) // the gate looks only at long and at waiting turns, and only if adaptive
		return
	}
	g.mu.Lock()
	defer g.mu.Unlock()
	t.Left -= int64(n)
	t.since = time.Time{}
	if t.stalled {
		t.stalled = false
		g.stalled--
		g.governor.change(time.Now(), 1, 0)
	} else {
		g.governor.change(time.Now(), 0, -1)
	}
	g.governor.bytes += int64(n)
	g.governor.decide(len(g.waiting) > 0)
	g.admit()
}

func (g *Gate) admit() {
	for len(g.waiting) > 0 {
		t := g.waiting[0]
		if !g.lifted && (g.holders >= g.most || g.adaptive && t.Long && g.governor.open >= g.governor.limit) {
			g.watch()
			return
		}
		g.waiting = slices.Delete(g.waiting, 0, 1)
		g.start(t)
	}
}

func (g *Gate) start(t *Turn) {
	g.hold(t)
	if t.resume != nil {
		t.resume <- struct{}{}
	} else {
		t.Start()
	}
}

func (g *Gate) hold(t *Turn) {
	if g.holders++; t.Long {
		g.long = append(g.long, t)
		g.governor.change(time.Now(), 1, 0)
	}
}

func (g *Gate) drop(t *Turn) {
	if g.holders--; t.Long {
		i := slices.Index(g.long, t)
		g.long = slices.Delete(g.long, i, i+1)
		g.governor.change(time.Now(), -1, 0)
	}
}

// watch looks for stalled streams for as long as others wait behind them.
func (g *Gate) watch() {
	if g.adaptive && !g.watching {
		g.watching = true
		time.AfterFunc(stallTime/4, g.findStalls)
	}
}

// findStalls stops counting silent streams against the limit. Each takes longer
// to be given up on, so storage that is merely slow is not swamped.
func (g *Gate) findStalls() {
	g.mu.Lock()
	defer g.mu.Unlock()
	g.watching = false
	now := time.Now()
	for _, t := range g.long {
		if !t.stalled && !t.since.IsZero() && now.Sub(t.since) >= stallTime*time.Duration(1+g.stalled) {
			t.stalled = true
			g.stalled++
			g.governor.change(now, -1, -1)
			g.governor.sample = sample{} // it says nothing about the other streams
		}
	}
	g.admit()
}
