// Package waveformat reads WAVEFORMATEX and WAVEFORMATEXTENSIBLE, which
// describe sound in WAVE, AVI and Matroska.
package waveformat

import (
	"encoding/binary"
	"fmt"
	"math"
	"math/bits"

	"github.com/techmd/techmd/formats/media"
)

// Format tags (RFC 2361).
const (
	PCM        = 0x0001
	MSADPCM    = 0x0002
	Float      = 0x0003
	ALaw       = 0x0006
	MuLaw      = 0x0007
	IMAADPCM   = 0x0011
	GSM610     = 0x0031
	MPEG       = 0x0050
	MPEGLayer3 = 0x0055
	AC3        = 0x2000
	Extensible = 0xFFFE
)

var codecs = map[uint16]string{
	PCM: "pcm", Float: "pcm-float", ALaw: "alaw", MuLaw: "mulaw",
	MSADPCM: "adpcm", IMAADPCM: "adpcm", 0x0010: "adpcm", 0x0017: "adpcm", 0x0020: "adpcm", 0x0040: "adpcm",
	0x0045: "adpcm", 0x0061: "adpcm", 0x0062: "adpcm", 0x0064: "adpcm", 0x0200: "adpcm",
	0x0022: "truespeech", GSM610: "gsm", 0x0065: "g722", 0x028F: "g722", MPEG: "mpeg-audio", MPEGLayer3: "mp3",
	0x00FF: "aac", 0x1600: "aac", 0x1601: "aac", 0x1602: "aac", 0x1610: "aac", 0x706D: "aac", 0xA106: "aac",
	0x0160: "wma", 0x0161: "wma", 0x0162: "wma-pro", 0x0163: "wma-lossless",
	0x0092: "ac3", AC3: "ac3", 0x0008: "dts", 0x2001: "dts", 0x566F: "vorbis", 0x674F: "vorbis", 0x6750: "vorbis",
	0x6751: "vorbis", 0x676F: "vorbis", 0x6770: "vorbis", 0x6771: "vorbis", 0x704F: "opus", 0xF1AC: "flac",
}

// The last eight bytes of the GUIDs whose first field is a format tag.
const (
	mediaSubtype     = "\x80\x00\x00\xAA\x00\x38\x9B\x71"
	ambisonicSubtype = "\x86\x44\xC8\xC1\xCA\x00\x00\x00"
)

// Format is the structure's fields.
type Format struct {
	// Tag is the subformat's where the structure is extensible and names a usual one.
	Tag           uint16
	IsExtensible  bool
	Channels      int
	SampleRate    int
	ByteRate      int64
	BlockAlign    int
	BitsPerSample int // of the container, if extensible
	ValidBits     int
	ChannelMask   uint32
	Extra         []byte // the codec's own data
	order         binary.ByteOrder
}

// Parse reads b, whose order is little-endian everywhere but in RIFX. It
// returns false if b is shorter than the 14 bytes of a WAVEFORMAT.
func Parse(b []byte, order binary.ByteOrder) (Format, bool) {
	if len(b) < 14 {
		return Format{}, false
	}
	f := Format{
		Tag: order.Uint16(b), Channels: int(order.Uint16(b[2:])), ByteRate: int64(order.Uint32(b[8:])),
		BlockAlign: int(order.Uint16(b[12:])), order: order,
	}
	if rate := order.Uint32(b[4:]); rate <= math.MaxInt32 {
		f.SampleRate = int(rate)
	}
	if len(b) >= 16 {
		f.BitsPerSample = int(order.Uint16(b[14:]))
	}
	if len(b) >= 18 {
		f.Extra = b[18:min(len(b), 18+int(order.Uint16(b[16:])))]
	}
	if f.Tag == Extensible && len(b) >= 40 {
		f.IsExtensible, f.ValidBits, f.ChannelMask = true, int(order.Uint16(b[18:])), order.Uint32(b[20:])
		f.Extra = b[40:]
		if tail := string(b[32:40]); tail == mediaSubtype || tail == ambisonicSubtype {
			f.Tag = subformatTag(b[24:], order)
		}
	}
	return f, true
}

// subformatTag allows for RIFX writers that swap the tag as a 16-bit field, not as the GUID's 32-bit one.
func subformatTag(guid []byte, order binary.ByteOrder) uint16 {
	switch v := order.Uint32(guid); {
	case v <= 0xFFFF:
		return uint16(v)
	case order == binary.BigEndian && v&0xFFFF == 0:
		return uint16(v >> 16)
	}
	return Extensible
}

// Uncompressed reports whether each block holds one sample of every channel.
func (f Format) Uncompressed() bool {
	return f.Tag == PCM || f.Tag == Float || f.Tag == ALaw || f.Tag == MuLaw
}

// FrameSize returns the bytes of one sample of every channel in uncompressed
// sound: the block alignment, unless that cannot hold them.
func (f Format) FrameSize() int {
	least := f.Channels * ((f.BitsPerSample + 7) / 8)
	if f.Channels > 0 && f.BlockAlign >= least && f.BlockAlign%f.Channels == 0 && (least == 0 || f.BlockAlign/f.Channels <= 8) {
		return f.BlockAlign
	}
	return least
}

// SamplesPerBlock returns what a block-based codec states, or zero.
func (f Format) SamplesPerBlock() int {
	switch {
	case f.Tag != MSADPCM && f.Tag != IMAADPCM && f.Tag != GSM610:
		return 0
	case f.IsExtensible || len(f.Extra) < 2:
		return 0
	}
	return int(f.order.Uint16(f.Extra))
}

// Audio describes the stream, without its length.
func (f Format) Audio() media.Audio {
	a := media.Audio{Codec: f.codec(), SampleRate: f.SampleRate, Channels: f.Channels, ChannelMode: f.channelMode(), BitRate: f.ByteRate * 8}
	switch {
	case f.Uncompressed():
		a.BitsPerSample = f.BitsPerSample
		if f.ValidBits > 0 && f.ValidBits < f.BitsPerSample {
			a.BitsPerSample = f.ValidBits
		}
		a.BitRate, a.BitRateMode = int64(f.FrameSize())*8*int64(f.SampleRate), "constant"
		if f.BitsPerSample > 8 && f.order == binary.BigEndian {
			a.ByteOrder = "big"
		} else if f.BitsPerSample > 8 {
			a.ByteOrder = "little"
		}
	case a.Codec == "adpcm":
		a.BitsPerSample, a.BitRateMode = f.BitsPerSample, "constant"
		if n := int64(f.SamplesPerBlock()); n > 0 { // writers often leave the byte rate wrong
			a.BitRate = int64(f.BlockAlign) * 8 * int64(f.SampleRate) / n
		}
	}
	return a
}

func (f Format) codec() string {
	if f.Tag == MPEG && len(f.Extra) >= 2 {
		if layer := f.order.Uint16(f.Extra); layer == 1 || layer == 2 || layer == 4 {
			return fmt.Sprintf("mp%d", bits.Len16(layer))
		}
	}
	if name, ok := codecs[f.Tag]; ok {
		return name
	}
	return fmt.Sprintf("wave-0x%04x", f.Tag)
}

func (f Format) channelMode() string {
	const frontPair, lowFrequency = 0x3, 0x8
	switch {
	case f.Channels == 1:
		return "mono"
	case f.Channels == 2 && (!f.IsExtensible || f.ChannelMask == frontPair):
		return "stereo"
	case f.Channels < 3 || bits.OnesCount32(f.ChannelMask) != f.Channels:
		return ""
	case f.ChannelMask&lowFrequency != 0:
		return fmt.Sprintf("%d.1", f.Channels-1)
	}
	return fmt.Sprintf("%d.0", f.Channels)
}
