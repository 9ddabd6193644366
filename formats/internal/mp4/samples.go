package mp4

import (
	"github.com/techmd/techmd/formats/internal/source"
)

// maxTableSteps bounds the table entries read in one file. A day of video with sound has about 30 million.
const maxTableSteps = 256 << 20

// timing sums the durations of a track's samples.
type timing struct {
	samples, ticks int64
	// usual is the duration of the longest run of equally long samples, and longest that run's length.
	usual, longest int64
	current, run   int64
}

func (t *timing) add(count, duration int64) {
	t.samples += count
	t.ticks += count * duration
	if duration != t.current {
		t.current, t.run = duration, 0
	}
	if t.run += count; t.run > t.longest {
		t.usual, t.longest = duration, t.run
	}
}

// rate returns samples a second. Muxers stretch the first and last sample, which does not make the rate variable.
func (t *timing) rate(timescale int64) float64 {
	switch {
	case t.usual > 0 && t.longest >= t.samples-2 && 2*t.longest >= t.samples:
		return float64(timescale) / float64(t.usual)
	case t.ticks > 0:
		return float64(t.samples) * float64(timescale) / float64(t.ticks)
	}
	return 0
}

func (m *movie) step(n int64) bool {
	if m.tableSteps += n; m.tableSteps > int64(m.f.Most(maxTableSteps)) {
		m.f.Stop(source.NoOffset, "stopped after %d entries of the sample tables", m.f.Most(maxTableSteps))
		return false
	}
	return true
}

// sizes gives the sizes of a track's samples in order, from stsz or stz2.
type sizes struct {
	table
	count   int64
	fixed   int64 // of a packet, if all are alike
	packet  int64 // samples in a packet
	nibbles bool
	spare   int64 // the second half of the last byte, or -1
	last    int64
	varies  bool
}

func (m *movie) openSizes(t *track) sizes {
	h := m.fields(t.stsz, 12)
	s := sizes{count: h.U32(8), packet: 1, spare: -1, last: -1}
	bits := 32
	if t.stsz.name == "stz2" {
		bits = min(max(h.U8(7), 4), 16)
	} else if s.fixed = h.U32(4); s.fixed != 0 {
		// QuickTime sound counts single samples of a nominal size, and keeps the real one in the description.
		if t.handler == "soun" && (s.fixed == 1 || t.usual == 1) {
			s.fixed, s.packet = m.soundEntry(t).packing()
		}
		return s
	}
	if s.nibbles = bits < 8; s.nibbles {
		s.table = m.table(t.stsz, 12, (s.count+1)/2, 1)
	} else {
		s.table = m.table(t.stsz, 12, s.count, bits/8)
	}
	return s
}

// take returns the size of the next n samples together, and of the first of them.
func (s *sizes) take(n int64) (total, first int64) {
	if s.fixed != 0 {
		s.last = s.fixed
		return n / s.packet * s.fixed, s.fixed
	}
	for i := range n {
		size := s.spare
		if s.spare = -1; size < 0 {
			e := s.next()
			switch {
			case len(e) == 4:
				size = e.U32(0)
			case e == nil:
				return total, first
			case len(e) == 2:
				size = int64(e.U16(0))
			case s.nibbles:
				size, s.spare = int64(e[0]>>4), int64(e[0]&15)
			default:
				size = int64(e[0])
			}
		}
		if i == 0 {
			first = size
		}
		s.varies = s.varies || s.last >= 0 && size != s.last
		s.last = size
		total += size
	}
	return total, first
}

// readSamples sums a track's tables and checks that every chunk lies in the file.
func (m *movie) readSamples(t *track, cut bool) {
	times := m.list(t.stts, 8)
	for e := times.next(); e != nil && m.step(1); e = times.next() {
		// Some muxers write a negative duration to mend their clock.
		t.add(e.U32(0), max(int64(int32(e.U32(4))), 0))
	}
	t.endTime = t.ticks
	s := m.openSizes(t)
	placed := m.placeChunks(t, &s)
	t.sizesVary = s.varies
	if cut || t.handler != "vide" && t.handler != "soun" {
		return
	}
	switch {
	case s.count == 0 && t.samples == 0: // all may be in fragments
	case !t.stts.present() || !t.stsc.present() || !t.stsz.present() || !t.stco.present():
		m.f.Damage(source.BadStructure, t.start, "track %d lacks one of its sample tables", t.id)
	case placed < s.count:
		m.f.Damage(source.BadStructure, t.stco.start, "track %d has %d samples but its chunks hold %d", t.id, s.count, placed)
	case t.samples != s.count && t.handler == "vide":
		m.f.Warn(source.Disagreement, t.stts.start, "track %d has sizes for %d samples and times for %d", t.id, s.count, t.samples)
	}
}

func (m *movie) placeChunks(t *track, s *sizes) (placed int64) {
	width := 4
	if t.stco.name == "co64" {
		width = 8
	}
	chunks, runs := m.list(t.stco, width), m.list(t.stsc, 12)
	run, perChunk, outside := runs.next(), int64(0), t.external
	for index := int64(1); placed < s.count; index++ {
		chunk := chunks.next()
		if chunk == nil {
			break
		}
		for ; run != nil && run.U32(0) <= index && m.step(1); run = runs.next() {
			perChunk = run.U32(4)
		}
		off := chunk.U32(0)
		if width == 8 {
			off = chunk.I64(0)
		}
		n := min(perChunk, s.count-placed)
		before := s.left
		size, first := s.take(n)
		if !m.step(1 + before - s.left) {
			return s.count
		}
		if placed == 0 {
			t.first, t.firstSize = off, first
		}
		if n > 0 {
			t.last, t.lastSize = off+size-s.last, s.last
		}
		placed += n
		t.bytes += size
		if !outside && size != 0 && !m.file.Has(off, size) {
			outside = true
			m.f.Damage(source.Truncated, t.stco.start, "chunk %d of track %d, at byte %d, ends past the end of the file", index, t.id, uint64(off))
		}
	}
	return placed
}
