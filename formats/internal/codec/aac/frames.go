package aac

import (
	"github.com/techmd/techmd/formats/internal/codec/bits"
	"github.com/techmd/techmd/formats/internal/field"
	"github.com/techmd/techmd/formats/media"
)

const samplesPerBlock = 1024

// A Frame is an ADTS or LOAS frame.
type Frame struct {
	Size int
	// Audio and Seconds are zero in a LOAS frame that does not repeat the configuration.
	Audio   media.Audio
	Seconds float64
}

// ParseFrame reads the frame that starts b, of which it needs only the start.
func ParseFrame(b field.BE) (Frame, bool) {
	switch {
	case len(b) < 7:
		return Frame{}, false
	case b.U16(0)&0xFFF6 == 0xFFF0:
		return parseADTS(b)
	case b.U16(0)>>5 == 0x2B7:
		return parseLOAS(b), true
	}
	return Frame{}, false
}

func parseADTS(b field.BE) (Frame, bool) {
	const programElement = 5
	layout := b.U16(2) >> 6 & 7
	f := Frame{
		Size:  int(b.U32(3) >> 13 & 0x1FFF),
		Audio: media.Audio{Codec: "aac", Profile: profiles[b.U8(2)>>6+1], SampleRate: sampleRates[b.U8(2)>>2&15], Channels: channels[layout]},
	}
	if f.Size < 7 || f.Audio.SampleRate == 0 {
		return Frame{}, false
	}
	f.Seconds = float64(samplesPerBlock*(b.U8(6)&3+1)) / float64(f.Audio.SampleRate)
	if layout == 0 {
		if r := bits.NewReader(b.From(9 - 2*(b.U8(1)&1))); r.Int(3) == programElement {
			f.Audio.Channels = readProgram(r)
		}
	}
	return f, true
}

func parseLOAS(b field.BE) Frame {
	f := Frame{Size: 3 + b.U16(1)&0x1FFF}
	r := bits.NewReader(b.From(3))
	skipValue := func() { r.Skip(8 * (r.Int(2) + 1)) }
	if sameConfig := r.Flag(); sameConfig {
		return f
	}
	version := r.Int(1)
	if version == 1 {
		if r.Flag() {
			return f
		}
		skipValue()
	}
	r.Skip(1)
	blocks := r.Int(6) + 1
	r.Skip(7)
	if version == 1 {
		skipValue()
	}
	if a, plain, ok := readConfig(r); ok && a.SampleRate > 0 {
		f.Audio, f.Seconds = a, float64(samplesPerBlock*blocks)/float64(a.SampleRate)
		if !plain && a.Profile != "LD" && a.Profile != "ELD" { // replication doubles the samples
			f.Seconds *= 2
		}
	}
	return f
}

// Find returns the first frame in b that has a configuration and that the next frame, or the end of b, confirms.
func Find(b field.BE) (Frame, bool) {
	for off := range b {
		f, ok := ParseFrame(b[off:])
		if !ok || f.Seconds == 0 {
			continue
		}
		if _, confirmed := ParseFrame(b.From(off + f.Size)); confirmed && b[off+f.Size] == b[off] || off == 0 && f.Size >= len(b) {
			return f, true
		}
	}
	return Frame{}, false
}
