package mpegvideo

import (
	"math"

	"github.com/techmd/techmd/formats/internal/codec/bits"
	"github.com/techmd/techmd/formats/internal/codec/colour"
	"github.com/techmd/techmd/formats/media"
)

// unstatedBitRate is how MPEG-1 marks a variable rate; encoders use it in MPEG-2 too.
const unstatedBitRate = 0x3FFFF

var (
	frameRates = [16]float64{1: 24000.0 / 1001, 24, 25, 30000.0 / 1001, 30, 50, 60000.0 / 1001, 60}
	// pelShapes are MPEG-1's pel_aspect_ratio: height over width.
	pelShapes     = [16]float64{1: 1, 0.6735, 0.7031, 0.7615, 0.8055, 0.8437, 0.8935, 0.9157, 0.9815, 1.0255, 1.0695, 1.0950, 1.1575, 1.2015}
	displayShapes = [16]float64{2: 4.0 / 3, 16.0 / 9, 2.21}
	chromaFormats = [4]string{1: "4:2:0", "4:2:2", "4:4:4"}
	videoFormats  = [8]string{1: "PAL", "NTSC", "SECAM"}
	profiles      = [8]string{1: "High", "Spatially Scalable", "SNR Scalable", "Main", "Simple"}
	levels        = [16]string{4: "High", 6: "High 1440", 8: "Main", 10: "Low"}
	// escapedProfiles are the values of profile_and_level_indication with the top bit set.
	escapedProfiles = map[int][2]string{
		0x82: {"4:2:2", "High"}, 0x85: {"4:2:2", "Main"},
		0x8A: {"Multi-view", "High"}, 0x8B: {"Multi-view", "High 1440"}, 0x8D: {"Multi-view", "Main"}, 0x8E: {"Multi-view", "Low"},
	}
)

// sequence is a sequence header with its extensions (13818-2, 6.2.2).
type sequence struct {
	width, height    int
	aspect, rateCode int
	bitRate          int64 // in units of 400 bit/s

	mpeg2            bool
	profileAndLevel  int
	progressive      bool
	chroma           int
	rateNum, rateDen int

	videoFormat                 int
	primaries, transfer, matrix int
	displayWidth, displayHeight int
}

// IsSequenceHeader reports whether b starts with a well-formed sequence header.
func IsSequenceHeader(b []byte) bool {
	if len(b) < headerRoom || string(b[:4]) != "\x00\x00\x01\xB3" {
		return false
	}
	_, ok := parseSequence(b[4:])
	return ok
}

func parseSequence(body []byte) (sequence, bool) {
	r := bits.NewReader(body)
	s := sequence{
		width: r.Int(12), height: r.Int(12), aspect: r.Int(4), rateCode: r.Int(4), bitRate: int64(r.Int(18)),
		progressive: true, chroma: 1, rateNum: 1, rateDen: 1,
	}
	marker := r.Flag()
	return s, marker && s.valid() && s.rateCode != 0
}

func (s *sequence) readExtension(body []byte) {
	const sequenceExtension, displayExtension = 1, 2
	r, e := bits.NewReader(body), *s
	switch r.Int(4) {
	case sequenceExtension:
		e.mpeg2, e.profileAndLevel, e.progressive, e.chroma = true, r.Int(8), r.Flag(), r.Int(2)
		e.width |= r.Int(2) << 12
		e.height |= r.Int(2) << 12
		e.bitRate |= int64(r.Int(12)) << 18
		r.Skip(10) // marker, vbv_buffer_size_extension, low_delay
		e.rateNum, e.rateDen = r.Int(2)+1, r.Int(5)+1
	case displayExtension:
		e.videoFormat = r.Int(3)
		if r.Flag() {
			e.primaries, e.transfer, e.matrix = r.Int(8), r.Int(8), r.Int(8)
		}
		e.displayWidth = r.Int(14)
		r.Skip(1)
		e.displayHeight = r.Int(14)
	}
	if r.OK() {
		*s = e
	}
}

func (s sequence) valid() bool { return s.width > 0 && s.height > 0 }

func (s sequence) frameRate() float64 {
	return frameRates[s.rateCode] * float64(s.rateNum) / float64(s.rateDen)
}

func (s sequence) sameShape(o sequence) bool {
	return s.width == o.width && s.height == o.height && s.frameRate() == o.frameRate()
}

// lastSliceRow is the slice_vertical_position that a whole picture must reach.
func (s sequence) lastSliceRow(field bool) int {
	switch {
	case !s.mpeg2 || s.height > 2800: // rows that high are numbered in two parts
		return 1
	case field:
		return (s.height + 31) / 32
	}
	// An interlaced sequence may code one more row, which holds no line of the picture.
	return s.rows()
}

func (s sequence) rows() int { return (s.height + 15) / 16 }

// displayAspect returns the shape of the whole frame, or zero.
func (s sequence) displayAspect() float64 {
	stored := float64(s.width) / float64(s.height)
	switch {
	case s.aspect == 1:
		return stored
	case !s.mpeg2 && pelShapes[s.aspect] != 0:
		return stored / pelShapes[s.aspect]
	case !s.mpeg2:
		return 0
	}
	shape := displayShapes[s.aspect]
	// The code is meant for the display rectangle, but DVDs give the whole
	// frame's beside a pan-and-scan rectangle. Only the first reading makes a
	// frame of a television's shape out of a smaller rectangle.
	if s.displayWidth > 0 && s.displayHeight > 0 {
		frame := shape * stored * float64(s.displayHeight) / float64(s.displayWidth)
		if math.Abs(frame-4.0/3) < 1e-6 || math.Abs(frame-16.0/9) < 1e-6 {
			return frame
		}
	}
	return shape
}

func (s sequence) video() media.Video {
	v := media.Video{
		Codec: "mpeg1", Width: int64(s.width), Height: int64(s.height), FrameRate: s.frameRate(), AspectRatio: s.displayAspect(),
		BitDepth: 8, Chroma: chromaFormats[s.chroma], ColorSpace: "ycbcr", Standard: videoFormats[s.videoFormat],
	}
	v.PixelAspect = v.AspectRatio / (float64(s.width) / float64(s.height))
	if !s.mpeg2 {
		return v
	}
	v.Codec = "mpeg2"
	colour.Set(&v, s.primaries, s.transfer, s.matrix)
	if s.profileAndLevel < 0x80 {
		v.Profile, v.Level = profiles[s.profileAndLevel>>4], levels[s.profileAndLevel&15]
	} else {
		names := escapedProfiles[s.profileAndLevel]
		v.Profile, v.Level = names[0], names[1]
	}
	return v
}
