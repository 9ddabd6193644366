package mp4

import (
	"cmp"
	"math"

	"github.com/techmd/techmd/formats/internal/essence"
	"github.com/techmd/techmd/formats/media"
)

// A soundCoding is what the code of a sound description implies.
type soundCoding struct {
	codec string
	bits  int // zero where the description says
	order string
	// packet and bytes are the samples and bytes of one channel's packet, for descriptions too old to give them.
	packet, bytes int64
}

var soundCodings = map[string]soundCoding{
	"twos": {codec: "pcm", order: "big"}, "NONE": {codec: "pcm", order: "big"}, "sowt": {codec: "pcm", order: "little"},
	"raw ": {codec: "pcm", order: "big"}, "lpcm": {codec: "pcm", order: "big"}, "ipcm": {codec: "pcm", order: "big"},
	"in24": {codec: "pcm", bits: 24, order: "big"}, "in32": {codec: "pcm", bits: 32, order: "big"},
	"fl32": {codec: "pcm-float", bits: 32, order: "big"}, "fl64": {codec: "pcm-float", bits: 64, order: "big"},
	"fpcm": {codec: "pcm-float", order: "big"}, "alaw": {codec: "alaw", bits: 8}, "ulaw": {codec: "mulaw", bits: 8},
	"ima4": {codec: "adpcm", packet: 64, bytes: 34}, "ms\x00\x02": {codec: "adpcm"}, "ms\x00\x11": {codec: "adpcm"},
	"MAC3": {codec: "mace3", packet: 6, bytes: 2}, "MAC6": {codec: "mace6", packet: 6, bytes: 1}, "agsm": {codec: "gsm", packet: 160, bytes: 33},
	".mp3": {codec: "mp3"}, "ms\x00\x55": {codec: "mp3"}, ".mp2": {codec: "mp2"}, "ms\x00\x50": {codec: "mp2"}, ".mp1": {codec: "mp1"},
	"mp4a": {codec: "aac"}, "alac": {codec: "alac"}, "fLaC": {codec: "flac"}, "Opus": {codec: "opus"},
	"ac-3": {codec: "ac3"}, "sac3": {codec: "ac3"}, "ms \x00": {codec: "ac3"}, "ec-3": {codec: "eac3"}, "ac-4": {codec: "ac4"}, "mlpa": {codec: "truehd"},
	"dtsc": {codec: "dts"}, "dtsh": {codec: "dts"}, "dtsl": {codec: "dts"}, "dtse": {codec: "dts"},
	"samr": {codec: "amr-nb"}, "sawb": {codec: "amr-wb"}, "Qclp": {codec: "qcelp"}, "sqcp": {codec: "qcelp"},
}

// A sound is a sound description with its extensions.
type sound struct {
	media.Audio
	config        []byte
	packet, bytes int64 // samples in a packet, and its size over all channels
}

// packing returns the bytes and samples of a packet. Where they are unknown, a packet counts as empty.
func (s sound) packing() (bytes, samples int64) {
	switch {
	case essence.Uncompressed(s.Codec) && s.BitsPerSample > 0 && s.Channels > 0:
		return int64((s.BitsPerSample+7)/8) * int64(s.Channels), 1
	case s.packet > 0 && s.bytes > 0:
		return s.bytes, s.packet
	}
	return 1, math.MaxInt64
}

func (m *movie) soundEntry(t *track) sound {
	h := m.fields(t.entry, 64)
	version, size := h.U16(8), int64(28)
	// ISO's version 1 adds no fields, so a box follows where QuickTime's has numbers.
	if version == 1 && (len(h) < 44 || !m.quickTime && printable(h.Tag(32))) {
		version = 0
	}
	s := sound{Audio: media.Audio{Channels: h.U16(16), BitsPerSample: h.U16(18), SampleRate: h.U16(24)}}
	switch version {
	case 1:
		size, s.packet, s.bytes = 44, h.U32(28), h.U32(36)
	case 2:
		size, s.packet, s.bytes = 64, h.U32(60), h.U32(56)
		s.SampleRate = essence.Hertz(math.Float64frombits(uint64(h.I64(32))))
		s.Channels, s.BitsPerSample = int(h.U32(40)&math.MaxUint16), int(h.U32(48)&math.MaxUint8)
	}
	extensions := t.entry.skip(size)
	name := m.codingName(t.entry, extensions)
	coding := soundCodings[name]
	s.Codec, s.ByteOrder = cmp.Or(coding.codec, essence.Name(name)), coding.order
	s.BitsPerSample = cmp.Or(coding.bits, s.BitsPerSample)
	if s.packet == 0 {
		s.packet, s.bytes = coding.packet, coding.bytes*int64(s.Channels)
	}
	if name == "lpcm" && version == 2 {
		const isFloat, isBigEndian = 1, 2
		if h.U32(52)&isFloat != 0 {
			s.Codec = "pcm-float"
		}
		if h.U32(52)&isBigEndian == 0 {
			s.ByteOrder = "little"
		}
	}
	// Sixteen bits cannot hold a high rate: writers leave zero, or its low bits, or a fraction of it.
	if high := t.timescale; version < 2 && (s.SampleRate == 0 || high > math.MaxUint16 && high <= 768000 && int64(s.SampleRate) == high&math.MaxUint16) {
		s.SampleRate = essence.Hertz(float64(high))
	}
	m.readSoundExtensions(&s, extensions)
	m.readSoundExtensions(&s, m.find(extensions, "wave"))
	if !essence.Uncompressed(s.Codec) {
		s.BitsPerSample = 0 // the field is a constant 16
	}
	return s
}

func (m *movie) readSoundExtensions(s *sound, parent box) {
	for b := range m.extras(parent) {
		switch b.name {
		case "esds":
			d := parseDescriptor(m.read(b))
			s.Codec, s.config = cmp.Or(objectTypes[d.objectType], "mp4a"), d.config
		case "alac", "dfLa":
			s.config = m.read(b).From(4)
		case "dOps":
			s.Channels = m.fields(b, 2).U8(1)
		case "enda":
			if s.ByteOrder != "" && m.fields(b, 2).U16(0)&1 == 1 {
				s.ByteOrder = "little"
			}
		case "pcmC":
			h := m.fields(b, 6)
			if s.BitsPerSample = h.U8(5); h.U8(4)&1 == 1 {
				s.ByteOrder = "little"
			}
		case "srat":
			s.SampleRate = essence.Hertz(float64(m.fields(b, 8).U32(4)))
		}
	}
}
