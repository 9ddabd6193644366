// Package mpegaudio reads the frame headers of MPEG-1, 2 and 2.5 audio, layers
// I to III (ISO/IEC 11172-3 and 13818-3), from a file or any container's payload.
package mpegaudio

import (
	"strconv"

	"github.com/techmd/techmd/formats/media"
)

// HeaderSize is the length of a frame header.
const HeaderSize = 4

// Version is the two-bit version field.
type Version uint8

// The versions of MPEG audio.
const (
	MPEG25 Version = 0
	MPEG2  Version = 2
	MPEG1  Version = 3
)

// String returns "1", "2" or "2.5".
func (v Version) String() string { return [4]string{"2.5", "", "2", "1"}[v&3] }

const modeMono = 3

var (
	modeNames   = [4]string{"stereo", "joint-stereo", "dual-mono", "mono"}
	sampleRates = [4][3]int{MPEG25: {11025, 12000, 8000}, MPEG2: {22050, 24000, 16000}, MPEG1: {44100, 48000, 32000}}
	// Bit rates in kbit/s, by layer and index.
	mpeg1Rates = [3][15]int{
		{0, 32, 64, 96, 128, 160, 192, 224, 256, 288, 320, 352, 384, 416, 448},
		{0, 32, 48, 56, 64, 80, 96, 112, 128, 160, 192, 224, 256, 320, 384},
		{0, 32, 40, 48, 56, 64, 80, 96, 112, 128, 160, 192, 224, 256, 320},
	}
	mpeg2Rates = [3][15]int{
		{0, 32, 48, 56, 64, 80, 96, 112, 128, 144, 160, 176, 192, 224, 256},
		{0, 8, 16, 24, 32, 40, 48, 56, 64, 80, 96, 112, 128, 144, 160},
		{0, 8, 16, 24, 32, 40, 48, 56, 64, 80, 96, 112, 128, 144, 160},
	}
)

// Header is a frame header.
type Header struct {
	Version    Version
	Layer      int
	BitRate    int // bit/s; zero in free format
	SampleRate int
	Padded     bool
	Protected  bool // a CRC follows the header
	mode       uint8
}

// ParseHeader reads the header at the start of b.
func ParseHeader(b []byte) (Header, bool) {
	if len(b) < HeaderSize || b[0] != 0xFF || b[1]&0xE0 != 0xE0 {
		return Header{}, false
	}
	version, layer := Version(b[1]>>3&3), 4-int(b[1]>>1&3)
	rate, frequency := b[2]>>4, b[2]>>2&3
	if version == 1 || layer == 4 || rate == 15 || frequency == 3 {
		return Header{}, false
	}
	rates := &mpeg2Rates
	if version == MPEG1 {
		rates = &mpeg1Rates
	}
	return Header{
		Version: version, Layer: layer, BitRate: rates[layer-1][rate] * 1000, SampleRate: sampleRates[version][frequency],
		Padded: b[2]&2 != 0, Protected: b[1]&1 == 0, mode: b[3] >> 6,
	}, true
}

// Samples returns how many samples of each channel the frame holds.
func (h Header) Samples() int {
	switch {
	case h.Layer == 1:
		return 384
	case h.Layer == 3 && h.Version != MPEG1:
		return 576
	}
	return 1152
}

// slot is the unit of a frame's length, in bytes.
func (h Header) slot() int {
	if h.Layer == 1 {
		return 4
	}
	return 1
}

// Padding returns how many bytes of padding the frame has.
func (h Header) Padding() int {
	if h.Padded {
		return h.slot()
	}
	return 0
}

// Size returns the frame's length with its header, or zero in free format.
func (h Header) Size() int {
	if h.BitRate == 0 {
		return 0
	}
	return h.Samples()/8/h.slot()*h.BitRate/h.SampleRate*h.slot() + h.Padding()
}

// Channels returns 1 or 2.
func (h Header) Channels() int {
	if h.mode == modeMono {
		return 1
	}
	return 2
}

// SameStream reports whether o can be another frame of h's stream.
func (h Header) SameStream(o Header) bool {
	return h.Version == o.Version && h.Layer == o.Layer && h.SampleRate == o.SampleRate && (h.BitRate == 0) == (o.BitRate == 0)
}

// Audio returns what one header proves of its stream, which leaves out the bit rate.
func (h Header) Audio() media.Audio {
	return media.Audio{
		Codec: "mp" + strconv.Itoa(h.Layer), Profile: "MPEG-" + h.Version.String(),
		SampleRate: h.SampleRate, Channels: h.Channels(), ChannelMode: modeNames[h.mode],
	}
}
