package mpegps

import (
	"slices"

	"github.com/techmd/techmd/formats/internal/codec/pes"
)

const (
	probes = 64
	// probeReach is how far a probe looks for a time stamp.
	probeReach = 2 << 20
	// slack is the unevenness that is allowed for in any step of the clock.
	slack = 2 * pes.TicksPerSecond
)

// probeClock reads the time at evenly spaced places, and returns the ticks
// from the first to the last. Counting step by step allows for any number of
// wraps. It returns false if the clock restarts or leaps, as in files that
// were joined, whose first and last stamps say nothing of their length.
func probeClock(w *walker, d *demuxer) (ticks int64, steady bool) {
	// One stream is followed, the pictures if there are any: a multiplexer that is short of room lets streams drift apart.
	var guide *stream
	for _, s := range d.order {
		if s.stamped && (guide == nil || s.kind == kindVideo && guide.kind != kindVideo) {
			guide = s
		}
	}
	if guide == nil {
		return 0, false
	}
	var steps []int64
	var previous int64
	started := false
	for i := range int64(probes + 1) {
		from := (w.f.Size - tailSize) / probes * i
		limit := min(from+probeReach, w.f.Size)
		at, ok := w.sync(from, limit)
		if !ok {
			return 0, false
		}
		w.walk(at, limit, func(h pes.Header, payload []byte) bool {
			if s, _ := d.sort(h, payload); s != guide || !h.HasPTS {
				return true
			}
			if started {
				steps = append(steps, pes.Delta(previous, h.DTS))
			}
			previous, started = h.DTS, true
			return false
		})
	}
	if len(steps) < probes/2 {
		return 0, false
	}
	for _, step := range steps {
		ticks += step
	}
	slices.Sort(steps)
	// The bytes of a still scene last longer than others, but seldom this much longer.
	const mostUneven = 10
	return ticks, steps[0] >= -slack && steps[len(steps)-1] <= mostUneven*max(steps[len(steps)/2], 0)+slack
}

// A clockWatch sees whether each stream's stamps run on without a break within one stretch.
type clockWatch struct {
	last   map[streamKey]int64
	broken bool
}

// around returns visit, watched.
func (c *clockWatch) around(visit func(pes.Header, []byte) bool) func(pes.Header, []byte) bool {
	c.last = map[streamKey]int64{}
	return func(h pes.Header, payload []byte) bool {
		if key := (streamKey{id: h.StreamID}); h.HasPTS && (pes.IsVideo(h.StreamID) || pes.IsAudio(h.StreamID)) {
			if last, ok := c.last[key]; ok {
				step := pes.Delta(last, h.DTS)
				c.broken = c.broken || step < -slack/4 || step > 5*slack
			}
			c.last[key] = h.DTS
		}
		return visit(h, payload)
	}
}

// stampedSeconds returns a stream's length in a long file: from its first stamp
// to its last, and the frames from there on. ticks is the file's rough length.
func (s *stream) stampedSeconds(ticks int64) float64 {
	if !s.stamped || !s.inTail {
		return 0
	}
	// A frame that starts in an earlier packet belongs to it, even if its header does not end there.
	before, whole, overlap := newMeter(s), newMeter(s), 0
	switch m := whole.(type) {
	case *frameMeter:
		overlap = m.syntax.headerSize - 1
	case *byteMeter:
	default:
		overlap = len(startCodePrefix)
	}
	whole.Feed(s.tail)
	whole.Flush()
	before.Feed(s.tail[:min(s.lastAt+overlap, len(s.tail))])
	before.Flush()
	ticks += pes.Delta(ticks, s.last-s.first)
	return max(pes.Seconds(ticks)+whole.Seconds()-before.Seconds(), 0)
}
