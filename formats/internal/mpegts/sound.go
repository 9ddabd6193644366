package mpegts

import (
	"github.com/techmd/techmd/formats/internal/codec/aac"
	"github.com/techmd/techmd/formats/internal/codec/ac3"
	"github.com/techmd/techmd/formats/internal/codec/mpegaudio"
	"github.com/techmd/techmd/formats/internal/essence"
	"github.com/techmd/techmd/formats/internal/field"
	"github.com/techmd/techmd/formats/media"
)

var (
	blurayChannels = [16]int{1: 1, 3: 2, 3, 3, 4, 4, 5, 6, 7, 8}
	blurayRates    = [16]int{1: 48000, 4: 96000, 192000}
	blurayDepths   = [4]int{1: 16, 20, 24}
)

func describeSound(codec string, b field.BE) (media.Audio, bool) {
	a := media.Audio{Codec: "pcm", BitRateMode: "constant"}
	switch codec {
	case blurayPCM:
		a.Channels, a.SampleRate, a.BitsPerSample, a.ByteOrder = blurayChannels[b.U8(2)>>4], blurayRates[b.U8(2)&15], blurayDepths[b.U8(3)>>6], "big"
	case "s302m": // SMPTE 302M
		a.Channels, a.SampleRate, a.BitsPerSample = 2+2*(b.U8(2)>>6), 48000, 16+4*(b.U8(3)>>4&3)
	default:
		return essence.Sound(codec, nil, b)
	}
	a.BitRate = int64(a.Channels * a.SampleRate * a.BitsPerSample)
	return a, a.BitRate > 0 && len(b) >= 4
}

// frameLength returns the bytes and seconds of the frame that starts b. Its size is zero if
// none does, and its time negative if it is that of the frame before.
func frameLength(codec string, b field.BE) (size int, seconds float64) {
	switch codec {
	case "aac":
		if f, ok := aac.ParseFrame(b); ok && f.Seconds == 0 {
			return f.Size, -1
		} else if ok {
			return f.Size, f.Seconds
		}
	case "ac3", "eac3":
		if h, ok := ac3.ParseHeader(b); ok && h.Extra {
			return h.Size, 0
		} else if ok {
			return h.Size, float64(h.Samples) / float64(h.SampleRate)
		}
	case "mp2":
		if h, ok := mpegaudio.ParseHeader(b); ok {
			return h.Size(), float64(h.Samples()) / float64(h.SampleRate)
		}
	case blurayPCM:
		if a, ok := describeSound(codec, b); ok { // channels come in pairs, and samples in two or three bytes
			return 4 + b.U16(0), float64(b.U16(0)) / float64(a.SampleRate*(a.Channels+a.Channels&1)*((a.BitsPerSample+7)/8))
		}
	case "s302m":
		if a, ok := describeSound(codec, b); ok { // each sample has four more bits
			return 4 + b.U16(0), float64(8*b.U16(0)) / float64(a.SampleRate*a.Channels*(a.BitsPerSample+4))
		}
	}
	return 0, 0
}

// soundSeconds sums the frames that start in b.
func (s *stream) soundSeconds(b field.BE) (total float64) {
	var previous float64
	if s.sound.SampleRate > 0 {
		previous = 1024 / float64(s.sound.SampleRate)
	}
	for len(b) > 0 {
		size, seconds := frameLength(s.codec, b)
		if seconds >= 0 {
			previous = seconds
		}
		total += previous
		b = b.From(max(size, 1))
	}
	return total
}
