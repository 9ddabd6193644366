// Package mpeg4 reads the headers of MPEG-4 Visual (ISO/IEC 14496-2).
package mpeg4

import (
	mathbits "math/bits"
	"strconv"

	"github.com/techmd/techmd/formats/internal/codec/bits"
	"github.com/techmd/techmd/formats/internal/codec/nal"
	"github.com/techmd/techmd/formats/media"
)

// Start codes (table 6-3).
const (
	firstLayer = 0x20
	lastLayer  = 0x2F
	sequence   = 0xB0
	object     = 0xB5
)

// objectTypes name the profile of a stream with no sequence header.
var objectTypes = map[int]string{1: "Simple", 2: "Simple Scalable", 3: "Core", 4: "Main", 17: "Advanced Simple"}

// Describe reads the headers in a container's codec data or, failing that, in the first frame.
func Describe(config, payload []byte) (media.Video, bool) {
	for _, b := range [][]byte{config, payload} {
		v := media.Video{Codec: "mpeg4"}
		for unit := range nal.Units(b, 0) {
			switch r := bits.NewReader(unit[1:]); {
			case unit[0] == sequence:
				v.Level = level(r.Int(8))
			case unit[0] == object:
				if r.Flag() {
					r.Skip(7)
				}
				if r.Int(4) == 1 {
					nal.ReadSignal(r, &v)
				}
			case unit[0] >= firstLayer && unit[0] <= lastLayer:
				if layer := v; readLayer(r, &layer) {
					return layer, true
				}
			}
		}
	}
	return media.Video{}, false
}

// level knows the Simple and Advanced Simple profiles (table G-1).
func level(indication int) string {
	switch {
	case indication >= 0xF0 && indication <= 0xF5, indication >= 1 && indication <= 6 && indication != 4:
		return strconv.Itoa(indication & 15)
	default:
		return map[int]string{4: "4a", 8: "0", 9: "0b", 0xF7: "3b"}[indication]
	}
}

// readLayer reads a video object layer (6.2.3) of rectangular pictures.
func readLayer(r *bits.Reader, v *media.Video) bool {
	r.Skip(1)
	kind := r.Int(8)
	if kind == 14 || kind == 15 { // the studio profiles have another syntax
		return false
	}
	v.Profile = objectTypes[kind]
	if r.Flag() {
		r.Skip(7)
	}
	v.PixelAspect = nal.PixelAspect(r, 4)
	if r.Flag() {
		r.Skip(3)
		if r.Flag() { // buffer parameters
			r.Skip(79)
		}
	}
	shape := r.Int(2)
	r.Skip(1)
	resolution := r.Int(16)
	r.Skip(1)
	if shape != 0 || resolution == 0 {
		return false
	}
	if r.Flag() {
		if increment := r.Int(max(mathbits.Len(uint(resolution-1)), 1)); increment > 0 {
			v.FrameRate = float64(resolution) / float64(increment)
		}
	}
	r.Skip(1)
	v.Width = int64(r.Int(13))
	r.Skip(1)
	v.Height = int64(r.Int(13))
	r.Skip(1)
	v.Interlaced = new(r.Flag())
	v.Chroma, v.ColorSpace = "4:2:0", "ycbcr"
	if kind != 5 { // only N-bit objects have another depth
		v.BitDepth = 8
	}
	return r.OK() && v.Width > 0 && v.Height > 0
}
