package mpegaudio

import (
	"math"

	"github.com/techmd/techmd/formats/media"
)

// Find returns the first frame in b that the frames after it confirm. b may
// begin and end inside a frame. Free format is not found.
func Find(b []byte) (offset int, h Header, ok bool) {
	for i := range b {
		if h, ok := ParseHeader(b[i:]); ok && confirmed(b[i:], h, i == 0) {
			return i, h, true
		}
	}
	return 0, Header{}, false
}

// confirmed wants three headers in a row. Where b is too short for that, two
// do, or one at the very start of a payload.
func confirmed(b []byte, first Header, atStart bool) bool {
	at := 0
	for n := range 3 {
		if at+HeaderSize > len(b) {
			return n >= 2 || atStart
		}
		h, ok := ParseHeader(b[at:])
		if !ok || h.Size() == 0 || !first.SameStream(h) {
			return false
		}
		at += h.Size()
	}
	return true
}

// Describe reads a stretch of a stream. It gives a bit rate only where all the
// frames in payload share one, and no length.
func Describe(payload []byte) (media.Audio, bool) {
	at, first, ok := Find(payload)
	if !ok {
		return media.Audio{}, false
	}
	if _, isSummary := ParseSummary(payload[at:min(len(payload), at+first.Size())], first); isSummary {
		at += first.Size()
	}
	var tally Tally
	for at < len(payload) {
		h, ok := ParseHeader(payload[at:])
		if !ok || !first.SameStream(h) {
			break
		}
		tally.Add(h, h.Size())
		at += h.Size()
	}
	if tally.Frames == 0 {
		return first.Audio(), true
	}
	a := tally.Audio()
	a.Samples = 0
	if tally.variable {
		a.BitRate = 0
	}
	return a, true
}

// Tally sums the frames of one stream.
type Tally struct {
	Frames, Bytes int64
	Seconds       float64 // of all frames, whatever their sample rates
	Mixed         bool    // the version, layer or sample rate changes
	first         Header
	samples       int64
	variable      bool
	joint         bool
}

// Add counts a frame of size bytes.
func (t *Tally) Add(h Header, size int) {
	if t.Frames == 0 {
		t.first = h
	}
	t.Frames++
	t.Bytes += int64(size)
	t.samples += int64(h.Samples())
	t.variable = t.variable || h.BitRate != t.first.BitRate
	t.joint = t.joint || h.mode == 1
	t.Mixed = t.Mixed || !t.first.SameStream(h)
	if t.Mixed {
		t.Seconds += float64(h.Samples()) / float64(h.SampleRate)
	} else {
		t.Seconds = float64(t.samples) / float64(h.SampleRate)
	}
}

// Audio describes the frames counted, of which there must be at least one.
func (t *Tally) Audio() media.Audio {
	a := t.first.Audio()
	if t.joint && t.first.mode == 0 { // a joint-stereo encoder chooses frame by frame
		a.ChannelMode = modeNames[1]
	}
	if !t.Mixed {
		a.Samples = t.samples
	}
	a.BitRate, a.BitRateMode = int64(t.first.BitRate), "constant"
	if t.variable {
		a.BitRateMode = "variable"
	}
	if t.variable || t.first.BitRate == 0 {
		a.BitRate = int64(math.Round(float64(t.Bytes) * 8 / t.Seconds))
	}
	return a
}
