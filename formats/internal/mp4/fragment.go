package mp4

import (
	"math/bits"

	"github.com/techmd/techmd/formats/internal/backscan"
	"github.com/techmd/techmd/formats/internal/field"
	"github.com/techmd/techmd/formats/internal/source"
)

// walkedFragments is how many fragments are read before going to the last ones.
const walkedFragments = 256

// Flags of tfhd and trun (ISO/IEC 14496-12, 8.8.7 and 8.8.8).
const (
	hasBase        = 0x1
	hasDescription = 0x2
	hasDefaultTime = 0x8
	hasDefaultSize = 0x10
	baseIsFragment = 0x20000

	hasDataOffset = 0x1
	hasFirstFlags = 0x4
	hasTimes      = 0x100
	hasSizes      = 0x200
	perSample     = 0xF00
)

func (m *movie) track(id int64) *track {
	m.step(int64(len(m.tracks)))
	for _, t := range m.tracks {
		if t.id == id {
			return t
		}
	}
	return nil
}

// versioned reads the number after a full box's flags, which version 1 makes 64 bits wide.
func versioned(b field.BE) int64 {
	if b.U8(0) == 1 {
		return max(b.I64(4), 0)
	}
	return b.U32(4)
}

func (m *movie) readExtends(mvex box) {
	m.fragmented = mvex.present()
	for b := range m.children(mvex) {
		switch h := m.fields(b, 24); b.name {
		case "mehd":
			m.promised = versioned(h)
		case "trex":
			if t := m.track(h.U32(4)); t != nil {
				t.defaultDur, t.defSize = h.U32(12), h.U32(16)
			}
		}
	}
}

// A trackFragment is the state of one traf box.
type trackFragment struct {
	*track
	base, next     int64 // where its data starts, and where its next run does
	duration, size int64 // of a sample that states none
}

func (m *movie) readFragment(r *reader, moof box) {
	m.fragments++
	m.fragmented = true
	next := moof.start
	for traf := range r.children(moof) {
		if traf.name != "traf" || !m.step(0) {
			continue
		}
		tf, ok := m.openTrackFragment(r.fields(r.find(traf, "tfhd"), 32), moof.start, next)
		if !ok {
			if m.hasHeader && !traf.cut {
				r.f.Damage(source.BadStructure, traf.start, "a fragment belongs to no track of the movie")
			}
			continue
		}
		if tfdt := r.find(traf, "tfdt"); tfdt.present() {
			if tf.endTime = versioned(r.fields(tfdt, 12)); tf.samples == 0 {
				tf.firstTime = tf.endTime
			}
		} else {
			m.untimed = true
		}
		for b := range r.children(traf) {
			if b.name == "trun" {
				m.readRun(r, b, &tf)
			}
		}
		next = tf.next
	}
}

func (m *movie) openTrackFragment(tfhd field.BE, moof, previousEnd int64) (trackFragment, bool) {
	t := m.track(tfhd.U32(4))
	if t == nil {
		return trackFragment{}, false
	}
	tf := trackFragment{track: t, base: previousEnd, duration: t.defaultDur, size: t.defSize}
	flags, rest := tfhd.U32(0), tfhd.From(8)
	if flags&hasBase != 0 {
		tf.base, rest = rest.I64(0), rest.From(8)
	} else if flags&baseIsFragment != 0 {
		tf.base = moof
	}
	if flags&hasDescription != 0 {
		rest = rest.From(4)
	}
	if flags&hasDefaultTime != 0 {
		tf.duration, rest = rest.U32(0), rest.From(4)
	}
	if flags&hasDefaultSize != 0 {
		tf.size = rest.U32(0)
	}
	tf.next = tf.base
	return tf, true
}

func (m *movie) readRun(r *reader, trun box, tf *trackFragment) {
	h := r.fields(trun, 12)
	flags, count, skip := h.U32(0), h.U32(4), int64(8)
	if flags&hasDataOffset != 0 {
		tf.next = tf.base + int64(int32(h.U32(8)))
		skip += 4
	}
	if flags&hasFirstFlags != 0 {
		skip += 4
	}
	start := tf.next
	if width := 4 * bits.OnesCount64(uint64(flags&perSample)); width == 0 {
		tf.addSamples(count, tf.duration, tf.size)
	} else {
		samples := r.table(trun, skip, count, width)
		for e := samples.next(); e != nil && m.step(1); e = samples.next() {
			duration, size := tf.duration, tf.size
			if flags&hasTimes != 0 {
				duration, e = e.U32(0), e.From(4)
			}
			if flags&hasSizes != 0 {
				size = e.U32(0)
			}
			tf.addSamples(1, duration, size)
		}
	}
	if !tf.external && !m.file.Has(start, tf.next-start) {
		r.f.Damage(source.Truncated, trun.start, "samples of track %d end past the end of the file", tf.id)
	}
}

func (tf *trackFragment) addSamples(count, duration, size int64) {
	if tf.samples == 0 {
		tf.first, tf.firstSize = tf.next, size
	}
	tf.sizesVary = tf.sizesVary || size != tf.firstSize
	tf.add(count, duration)
	tf.endTime += count * duration
	tf.bytes += count * size
	tf.next += count * size
	tf.last, tf.lastSize = tf.next-size, size
}

// lastFragments returns where to go on reading: near the end if the fragments
// there can say how long the movie is, else at off.
func (m *movie) lastFragments(off int64) int64 {
	f := m.file
	if m.untimed {
		return off
	}
	end := f.Size
	if mfro := field.BE(f.UpTo(end-16, 16)); mfro.Tag(4) == "mfro" {
		end -= mfro.U32(12)
	}
	// Each track may have fragments of its own.
	at, found := backscan.Find(f, off+4, end, "moof\x00\x00\x00\x10mfhd", 2*len(m.tracks), func(int64) bool { return true })
	if !found {
		return off
	}
	m.jumped = true
	return at - 4
}

// checkSegmentIndex finds a file that was cut between two fragments.
func (m *movie) checkSegmentIndex(r *reader, sidx box) {
	h := r.fields(sidx, 32)
	gap, skip := h.U32(16), 24
	if h.U8(0) == 1 {
		gap, skip = h.I64(20), 32
	}
	references := r.table(sidx, int64(skip), int64(h.U16(skip-2)), 12)
	length := gap
	for e := references.next(); e != nil && m.step(1); e = references.next() {
		length += e.U32(0) &^ (1 << 31)
	}
	if !m.file.Has(sidx.end, length) {
		r.f.Damage(source.Truncated, sidx.start, "the segment index lists fragments past the end of the file")
	}
}
