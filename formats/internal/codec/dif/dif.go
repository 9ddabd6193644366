// Package dif reads a frame of DV, DVCAM or DVCPRO (IEC 61834, SMPTE 314M and 370M).
package dif

import (
	"github.com/techmd/techmd/formats/internal/field"
	"github.com/techmd/techmd/formats/media"
)

const (
	blockSize    = 80
	sequenceSize = 150 * blockSize
	// HeadSize covers a frame's header, subcode and video auxiliary blocks.
	HeadSize = 6 * blockSize
	// ChannelSize covers the first channel of any frame, which has all the packs.
	ChannelSize = 12 * sequenceSize
)

// Packs.
const (
	timecodePack = 0x13
	soundSource  = 0x50
	videoSource  = 0x60
	videoControl = 0x61
	recordedDate = 0x62
	recordedTime = 0x63
)

// Signal types of the video source pack.
const (
	dv50     = 0x04
	hd1080   = 0x14
	hd1035   = 0x15
	hd720    = 0x18
	consumer = 0 // the application ID of consumer DV
)

// Frame is the start of a frame.
type Frame struct {
	data        field.BE
	is50        bool
	application int
	signal      int
}

// Parse reads b if it starts with the six blocks that open a frame.
func Parse(b []byte) (Frame, bool) {
	if len(b) < HeadSize || b[0]>>5 != 0 || b[1]>>3 != 0 || b[2] != 0 {
		return Frame{}, false
	}
	// Each block gives its section, its sequence and its number in the section.
	for i, id := range [][2]byte{{1, 0}, {1, 1}, {2, 0}, {2, 1}, {2, 2}} {
		if block := b[(i+1)*blockSize:]; block[0]>>5 != id[0] || block[1]>>4 != 0 || block[2] != id[1] {
			return Frame{}, false
		}
	}
	f := Frame{data: b, is50: b[3]&0x80 != 0, application: int(b[4] & 7)}
	f.signal = f.videoPack(videoSource).U8(3) & 31
	return f, true
}

func (f Frame) sequences() int {
	if f.is50 {
		return 12
	}
	return 10
}

// Size returns the length of the whole frame.
func (f Frame) Size() int64 {
	channels := 1
	switch f.signal {
	case dv50, hd720:
		channels = 2
	case hd1080, hd1035:
		channels = 4
	}
	return int64(channels * f.sequences() * sequenceSize)
}

// Rate returns frames a second.
func (f Frame) Rate() float64 {
	rate := 30000.0 / 1001
	if f.is50 {
		rate = 25
	}
	if f.signal == hd720 {
		return 2 * rate
	}
	return rate
}

// Video describes the picture.
func (f Frame) Video() media.Video {
	v := media.Video{
		Codec: "dv", Width: 720, Height: 480, Standard: "NTSC", FrameRate: f.Rate(), Timecode: f.timecode(),
		BitDepth: 8, ColorSpace: "ycbcr", Chroma: "4:2:2", BitRateMode: "constant",
	}
	if f.is50 {
		v.Height, v.Standard = 576, "PAL"
	}
	control := f.videoPack(videoControl)
	firstFieldFirst := control.U8(3)&0x40 != 0
	// Field 1 is the lower one in standard definition, and the upper in high.
	topFirst := !firstFieldFirst
	if control != nil {
		v.Interlaced, v.AspectRatio = new(control.U8(3)&0x10 != 0), 4.0/3
		if mode := control.U8(2) & 7; mode == 2 || mode == 7 && f.application == consumer {
			v.AspectRatio = 16.0 / 9
		}
	}
	switch f.signal {
	case hd720:
		v.Profile, v.Standard, v.AspectRatio = "DVCPRO HD", "", 16.0/9
		v.Width, v.Height, v.Interlaced = 960, 720, new(false)
	case hd1080, hd1035:
		v.Profile, v.Standard, v.AspectRatio = "DVCPRO HD", "", 16.0/9
		v.Width, v.Height, topFirst = 1280, 1080, firstFieldFirst
		if f.is50 {
			v.Width = 1440
		}
	case dv50:
		v.Profile = "DVCPRO 50"
	default:
		if v.Chroma = "4:1:1"; f.is50 && f.application == consumer {
			v.Chroma = "4:2:0"
		}
	}
	if v.Interlaced != nil && *v.Interlaced {
		if v.FieldOrder = "bottom-first"; topFirst {
			v.FieldOrder = "top-first"
		}
	}
	return v
}

var (
	sampleRates = map[int]int{0: 48000, 1: 44100, 2: 32000}
	depths      = map[int]int{0: 16, 1: 12}
	soundPairs  = map[int]int{0: 1, 2: 2, 3: 4}
)

// Audio describes the sound, as pairs of channels.
func (f Frame) Audio() []media.Audio {
	const silent = 15
	half := f.sequences() / 2
	source := f.soundPack(0, half)
	a := media.Audio{Codec: "pcm", Channels: 2, SampleRate: sampleRates[source.U8(4)>>3&7], BitsPerSample: depths[source.U8(4)&7], BitRateMode: "constant"}
	if source == nil || source.U8(2)&15 == silent || a.SampleRate == 0 || a.BitsPerSample == 0 {
		return nil
	}
	a.BitRate = int64(2 * a.SampleRate * a.BitsPerSample)
	pairs := max(soundPairs[source.U8(3)&31], 1)
	// At 12 bits a pair fits in half of the sequences, and the other half may hold a second.
	if second := f.soundPack(half, 2*half); a.BitsPerSample == 12 && second != nil && second.U8(2)&15 != silent {
		pairs = 2
	}
	streams := make([]media.Audio, pairs)
	for i := range streams {
		streams[i] = a
	}
	return streams
}
