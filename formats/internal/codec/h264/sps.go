package h264

import (
	"slices"

	"github.com/techmd/techmd/formats/internal/codec/bits"
	"github.com/techmd/techmd/formats/internal/codec/colour"
	"github.com/techmd/techmd/formats/internal/codec/nal"
	"github.com/techmd/techmd/formats/media"
)

var profiles = map[int]string{
	44: "CAVLC 4:4:4 Intra", 66: "Baseline", 77: "Main", 88: "Extended", 100: "High", 110: "High 10", 122: "High 4:2:2",
	244: "High 4:4:4 Predictive", 83: "Scalable Baseline", 86: "Scalable High", 118: "Multiview High", 128: "Stereo High",
}

// constrainedProfiles are what constraint_set3_flag makes of a profile.
var constrainedProfiles = map[int]string{110: "High 10 Intra", 122: "High 4:2:2 Intra", 244: "High 4:4:4 Intra"}

// statesChroma lists the profiles whose parameter set has a chroma format and bit depths.
var statesChroma = []int{100, 110, 122, 244, 44, 83, 86, 118, 128, 138, 139, 134, 135, 144}

// A sequence is a sequence parameter set (7.3.2.1.1).
type sequence struct {
	media.Video
	separatePlanes bool
	frameNumBits   int
	orderBits      int // of pic_order_cnt_lsb, if slices have it
	framesOnly     bool
	adaptive       bool // macroblocks choose between frame and field coding
	delayBits      int  // before pic_struct in a picture timing message
	hasPicStruct   bool
}

func parseSequence(unit []byte) (sequence, bool) {
	r := bits.NewReader(nal.Unescape(unit[1:], 4096))
	s := sequence{Video: media.Video{Codec: "h264", BitDepth: 8}}
	profile, constraints, level := r.Int(8), r.Int(8), r.Int(8)
	s.name(profile, constraints, level)
	r.UE()
	chroma := uint32(1)
	if slices.Contains(statesChroma, profile) {
		if chroma = r.UE(); chroma == 3 {
			s.separatePlanes = r.Flag()
		}
		s.BitDepth += int(min(r.UE(), 99))
		r.UE()
		r.Skip(1)
		if r.Flag() {
			skipScalingLists(r, chroma)
		}
	}
	across, down := colour.SetFormat(&s.Video, int(chroma&3))
	s.frameNumBits = int(min(r.UE(), 99)) + 4
	switch r.UE() { // pic_order_cnt_type
	case 0:
		s.orderBits = int(min(r.UE(), 12)) + 4
	case 1:
		r.Skip(1)
		nal.SkipCodes(r, 2)
		nal.SkipCodes(r, r.UE())
	}
	r.UE()
	r.Skip(1)
	s.Width, s.Height = 16*(int64(r.UE())+1), 16*(int64(r.UE())+1)
	if s.framesOnly = r.Flag(); !s.framesOnly {
		s.adaptive = r.Flag()
		s.Height, down = 2*s.Height, 2*down
	}
	r.Skip(1)
	nal.Crop(r, &s.Video, across, down)
	if !r.OK() || chroma > 3 || s.BitDepth > 14 || s.frameNumBits > 16 || min(s.Width, s.Height) <= 0 {
		return sequence{}, false
	}
	if full := s; r.Flag() && full.readUsability(r) { // some encoders cut this optional part short
		s = full
	}
	return s, true
}

func (s *sequence) name(profile, constraints, level int) {
	const set1, set3 = 0x40, 0x10
	s.Profile, s.Level = profiles[profile], nal.Level(level)
	if name, ok := constrainedProfiles[profile]; ok && constraints&set3 != 0 {
		s.Profile = name
	}
	if profile == 66 && constraints&set1 != 0 {
		s.Profile = "Constrained Baseline"
	}
	if level == 9 || level == 11 && constraints&set3 != 0 && profile >= 66 && profile <= 88 {
		s.Level = "1b"
	}
}

func skipScalingLists(r *bits.Reader, chroma uint32) {
	lists := 8
	if chroma == 3 {
		lists = 12
	}
	for i := range lists {
		if !r.Flag() {
			continue
		}
		size := 16
		if i >= 6 {
			size = 64
		}
		for scale := uint8(8); size > 0 && scale != 0; size-- {
			scale += uint8(r.SE())
		}
	}
}

func (s *sequence) readUsability(r *bits.Reader) bool {
	nal.ReadUsability(r, &s.Video)
	if r.Flag() {
		if tick, scale := r.Uint(32), r.Uint(32); tick > 0 {
			s.FrameRate = float64(scale) / float64(2*tick)
		}
		r.Skip(1)
	}
	for range 2 { // the hypothetical decoders of the NAL and the coding layer
		if !r.Flag() {
			continue
		}
		buffers := min(r.UE(), 31) + 1
		r.Skip(8)
		for range buffers {
			nal.SkipCodes(r, 2)
			r.Skip(1)
		}
		r.Skip(5)
		s.delayBits = r.Int(5) + r.Int(5) + 2
		r.Skip(5)
	}
	if s.delayBits > 0 {
		r.Skip(1)
	}
	s.hasPicStruct = r.Flag()
	return r.OK()
}
