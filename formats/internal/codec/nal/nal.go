// Package nal holds what H.264 and HEVC share: the framing of their units and
// the start of their video usability information.
package nal

import (
	"bytes"
	"iter"
	"strconv"

	"github.com/techmd/techmd/formats/internal/codec/bits"
	"github.com/techmd/techmd/formats/internal/codec/colour"
	"github.com/techmd/techmd/formats/internal/field"
	"github.com/techmd/techmd/formats/media"
)

var startCode = []byte{0, 0, 1}

// Units yields the units in b, the last perhaps cut short. Each follows a
// length of lengthSize bytes or, if that is zero, a start code.
func Units(b []byte, lengthSize int) iter.Seq[[]byte] {
	return func(yield func([]byte) bool) {
		if lengthSize == 0 {
			_, b, _ = bytes.Cut(b, startCode)
		}
		for len(b) > lengthSize {
			var unit []byte
			if lengthSize == 0 {
				unit, b, _ = bytes.Cut(b, startCode)
			} else {
				n := min(bits.NewReader(b).Uint(8*lengthSize), uint64(len(b)-lengthSize))
				unit, b = b[lengthSize:][:n], b[lengthSize:][n:]
			}
			if len(unit) > 0 && !yield(unit) {
				return
			}
		}
	}
}

// Listed splits off the first of a configuration record's units, which follow 16-bit lengths.
func Listed(b field.BE) (unit, rest field.BE) {
	body := b.From(2)
	n := min(b.U16(0), len(body))
	return body[:n], body[n:]
}

// Unescape returns up to limit bytes of a unit without the bytes that keep start codes out of it.
func Unescape(unit []byte, limit int) []byte {
	return bytes.ReplaceAll(unit[:min(len(unit), limit)], []byte{0, 0, 3}, []byte{0, 0})
}

// Level writes a level given in tenths.
func Level(tenths int) string {
	if tenths == 0 {
		return ""
	}
	return strconv.FormatFloat(float64(tenths)/10, 'f', -1, 64)
}

// pixelAspects is table E-1 of both standards.
var pixelAspects = [][2]int{
	{}, {1, 1}, {12, 11}, {10, 11}, {16, 11}, {40, 33}, {24, 11}, {20, 11}, {32, 11},
	{80, 33}, {18, 11}, {15, 11}, {64, 33}, {160, 99}, {4, 3}, {3, 2}, {2, 1},
}

// PixelAspect reads an aspect ratio's index of width bits and, after the highest index, its two terms.
// MPEG-4 Visual uses the start of the same table.
func PixelAspect(r *bits.Reader, width int) float64 {
	var ratio [2]int
	if idc := r.Int(width); idc == 1<<width-1 {
		ratio = [2]int{r.Int(2 * width), r.Int(2 * width)}
	} else if idc < len(pixelAspects) && (width == 8 || idc <= 5) {
		ratio = pixelAspects[idc]
	}
	if ratio[1] == 0 {
		return 0
	}
	return float64(ratio[0]) / float64(ratio[1])
}

var standards = map[int]string{1: "PAL", 2: "NTSC", 3: "SECAM"}

// ReadSignal reads a video_signal_type and the flag before it.
func ReadSignal(r *bits.Reader, v *media.Video) {
	if !r.Flag() {
		return
	}
	v.Standard = standards[r.Int(3)]
	r.Skip(1)
	if r.Flag() {
		primaries, transfer, matrix := r.Int(8), r.Int(8), r.Int(8)
		colour.Set(v, primaries, transfer, matrix)
		if matrix == 0 && v.Chroma == "4:4:4" {
			v.ColorSpace, v.Chroma = "rgb", ""
		}
	}
}

// ReadUsability reads the VUI as far as the chroma locations, after which the standards part.
func ReadUsability(r *bits.Reader, v *media.Video) {
	if r.Flag() {
		v.PixelAspect = PixelAspect(r, 8)
	}
	if r.Flag() { // overscan
		r.Skip(1)
	}
	ReadSignal(r, v)
	if r.Flag() {
		SkipCodes(r, 2)
	}
}

// SkipCodes passes over n Exp-Golomb codes, or as many as there are.
func SkipCodes(r *bits.Reader, n uint32) {
	for ; n > 0 && r.OK(); n-- {
		r.UE()
	}
}

// Crop reads the four cropping offsets and their flag, and takes them off the picture's size.
func Crop(r *bits.Reader, v *media.Video, unitX, unitY int) {
	if r.Flag() {
		v.Width -= int64(unitX) * (int64(r.UE()) + int64(r.UE()))
		v.Height -= int64(unitY) * (int64(r.UE()) + int64(r.UE()))
	}
}
