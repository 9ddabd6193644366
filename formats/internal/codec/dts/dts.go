// Package dts reads the core frame header of DTS Coherent Acoustics (ETSI TS 102 114, 5.3).
package dts

import (
	"bytes"
	"strconv"

	"github.com/techmd/techmd/formats/internal/codec/bits"
	"github.com/techmd/techmd/formats/media"
)

// HeaderSize is how many bytes ParseHeader needs.
const HeaderSize = 11

const syncWord = "\x7F\xFE\x80\x01"

var (
	sampleRates  = [16]int{1: 8000, 16000, 32000, 6: 11025, 22050, 44100, 11: 12000, 24000, 48000}
	fullChannels = [16]int{1, 2, 2, 2, 2, 3, 3, 4, 4, 5, 6, 6, 6, 7, 8, 8}
)

// Header is the start of a core frame.
type Header struct {
	Size, Samples, SampleRate int
	arrangement               int
	lfe                       bool
}

// ParseHeader reads the header at the start of b.
func ParseHeader(b []byte) (Header, bool) {
	if len(b) < HeaderSize || string(b[:4]) != syncWord {
		return Header{}, false
	}
	r := bits.NewReader(b[4:HeaderSize])
	r.Skip(7) // FTYPE, SHORT, CPF
	h := Header{Samples: 32 * (r.Int(7) + 1), Size: r.Int(14) + 1, arrangement: r.Int(6), SampleRate: sampleRates[r.Int(4)]}
	r.Skip(15) // RATE to ASPF
	h.lfe = r.Int(2) != 0
	if h.Size < 96 || h.SampleRate == 0 {
		return Header{}, false
	}
	return h, true
}

// Find returns the first frame in b.
func Find(b []byte) (offset int, h Header, ok bool) {
	for at := 0; ; at++ {
		i := bytes.Index(b[at:], []byte(syncWord))
		if i < 0 {
			return 0, Header{}, false
		}
		at += i
		if h, ok := ParseHeader(b[at:]); ok {
			return at, h, true
		}
	}
}

// Describe reads a stretch of a stream, and describes its core.
func Describe(payload []byte) (media.Audio, bool) {
	_, h, ok := Find(payload)
	if !ok {
		return media.Audio{}, false
	}
	a := media.Audio{Codec: "dts", SampleRate: h.SampleRate, BitRate: int64(h.Size) * 8 * int64(h.SampleRate) / int64(h.Samples), BitRateMode: "constant"}
	if h.arrangement >= len(fullChannels) { // defined by the user
		return a, true
	}
	switch a.Channels = fullChannels[h.arrangement]; {
	case h.lfe:
		a.ChannelMode = strconv.Itoa(a.Channels) + ".1"
		a.Channels++
	case a.Channels > 2:
		a.ChannelMode = strconv.Itoa(a.Channels) + ".0"
	default:
		a.ChannelMode = [5]string{"mono", "dual-mono", "stereo", "stereo", "stereo"}[h.arrangement]
	}
	return a, true
}
