package mpegps

import (
	"cmp"

	"github.com/techmd/techmd/formats/internal/codec/ac3"
	"github.com/techmd/techmd/formats/internal/codec/dts"
	"github.com/techmd/techmd/formats/internal/codec/mpegaudio"
	"github.com/techmd/techmd/formats/internal/codec/mpegvideo"
	"github.com/techmd/techmd/formats/media"
)

// A meter measures the frames that begin in the payload that it is fed.
type meter interface {
	Feed(payload []byte)
	Flush()
	Seconds() float64
}

// newMeter returns nil for a stream that is neither sound nor picture.
func newMeter(s *stream) meter {
	switch s.kind {
	case kindVideo:
		scanner := new(mpegvideo.Scanner)
		if head, ok := s.meter.(*mpegvideo.Scanner); ok {
			scanner.Assume(head)
		}
		return scanner
	case kindMPEGAudio:
		return &frameMeter{syntax: mpegSyntax}
	case kindAC3:
		return &frameMeter{syntax: ac3Syntax}
	case kindDTS:
		return &frameMeter{syntax: dtsSyntax}
	case kindOtherVideo:
		return new(byteMeter)
	case kindLPCM:
		return &byteMeter{bitRate: lpcmAudio(s.lpcm).BitRate}
	}
	return nil
}

// byteMeter measures a stream of a constant rate. With no rate it measures nothing.
type byteMeter struct{ bitRate, bytes int64 }

func (m *byteMeter) Feed(payload []byte) { m.bytes += int64(len(payload)) }
func (m *byteMeter) Flush()              {}

func (m *byteMeter) Seconds() float64 {
	if m.bitRate == 0 {
		return 0
	}
	return float64(m.bytes) * 8 / float64(m.bitRate)
}

// lpcmAudio reads the header that DVD-Video puts before each LPCM payload.
func lpcmAudio(header []byte) media.Audio {
	format := header[5]
	a := media.Audio{
		Codec: "pcm", BitsPerSample: [4]int{16, 20, 24}[format>>6], SampleRate: [4]int{48000, 96000, 44100, 32000}[format>>4&3],
		Channels: int(format&7) + 1, ChannelMode: [8]string{"mono", "stereo"}[format&7], ByteOrder: "big", BitRateMode: "constant",
	}
	a.BitRate = int64(a.BitsPerSample * a.SampleRate * a.Channels)
	return a
}

// frameSyntax is how to find and step over one codec's frames.
type frameSyntax struct {
	headerSize int
	find       func(b []byte) (int, bool)
	frame      func(b []byte) (size, samples, sampleRate int) // zeros if b starts with none
}

var mpegSyntax = frameSyntax{
	headerSize: mpegaudio.HeaderSize,
	find:       func(b []byte) (int, bool) { at, _, ok := mpegaudio.Find(b); return at, ok },
	frame: func(b []byte) (int, int, int) {
		if h, ok := mpegaudio.ParseHeader(b); ok {
			return h.Size(), h.Samples(), h.SampleRate
		}
		return 0, 0, 0
	},
}

var ac3Syntax = frameSyntax{
	headerSize: ac3.HeaderSize,
	find:       func(b []byte) (int, bool) { at, _, ok := ac3.Find(b); return at, ok },
	frame: func(b []byte) (int, int, int) {
		h, _ := ac3.ParseHeader(b)
		if h.Extra {
			h.Samples = 0
		}
		return h.Size, h.Samples, h.SampleRate
	},
}

var dtsSyntax = frameSyntax{
	headerSize: dts.HeaderSize,
	find:       func(b []byte) (int, bool) { at, _, ok := dts.Find(b); return at, ok },
	frame: func(b []byte) (int, int, int) {
		h, _ := dts.ParseHeader(b)
		return h.Size, h.Samples, h.SampleRate
	},
}

const (
	// searchSize holds a part of a frame and three whole ones, of any size.
	searchSize = 16 << 10
	// beatsPerSecond is a multiple of every sample rate, so that time is summed exactly.
	beatsPerSecond = 14_112_000
	mostPadding    = 4
)

// frameMeter steps from frame to frame across packets.
type frameMeter struct {
	syntax  frameSyntax
	pending []byte
	owed    int // bytes of the last frame that are yet to come
	locked  bool
	beats   int64
	samples int64
	first   int  // the size of the first frame
	varies  bool // the sizes differ by more than padding
}

func (m *frameMeter) Feed(payload []byte) {
	n := min(m.owed, len(payload))
	m.owed -= n
	m.pending = append(m.pending, payload[n:]...)
	m.step(searchSize)
}

func (m *frameMeter) Flush()           { m.step(m.syntax.headerSize) }
func (m *frameMeter) Seconds() float64 { return float64(m.beats) / beatsPerSecond }

// step counts the pending frames. It looks for a lost stream once it has enough bytes.
func (m *frameMeter) step(enough int) {
	b := m.pending
	for len(b) >= m.syntax.headerSize && (m.locked || len(b) >= enough) {
		if !m.locked {
			at, ok := m.syntax.find(b)
			if m.locked = ok; !ok {
				at = len(b) - min(len(b)/2, searchSize/2)
			}
			b = b[at:]
			continue
		}
		size, samples, sampleRate := m.syntax.frame(b)
		if m.locked = size > 0; m.locked {
			m.samples += int64(samples)
			m.beats += int64(samples) * int64(beatsPerSecond/sampleRate)
			m.first = cmp.Or(m.first, size)
			m.varies = m.varies || max(size-m.first, m.first-size) > mostPadding
			m.owed = max(size-len(b), 0)
			b = b[size-m.owed:]
		}
	}
	m.pending = append(m.pending[:0], b...)
}
