// Package prores reads the frame header of Apple ProRes (SMPTE RDD 36).
package prores

import (
	"github.com/techmd/techmd/formats/internal/codec/colour"
	"github.com/techmd/techmd/formats/internal/field"
	"github.com/techmd/techmd/formats/media"
)

var (
	fieldOrders = map[int]string{1: "top-first", 2: "bottom-first"}
	aspects     = map[int]float64{2: 4.0 / 3, 3: 16.0 / 9}
)

// Describe reads a frame, with its size and identifier or, as Matroska stores it, without.
// The bitstream states no bit depth.
func Describe(frame field.BE) (media.Video, bool) {
	if frame.Tag(4) == "icpf" {
		frame = frame.From(8)
	}
	v := media.Video{Codec: "prores", Width: int64(frame.U16(8)), Height: int64(frame.U16(10))}
	chroma, scan, aspect := frame.U8(12)>>6, frame.U8(12)>>2&3, frame.U8(13)>>4
	if len(frame) < 20 || frame.U16(0) < 20 || frame.U8(3) > 1 || chroma < 2 || scan == 3 || v.Width == 0 || v.Height == 0 {
		return media.Video{}, false
	}
	colour.SetFormat(&v, chroma)
	colour.Set(&v, frame.U8(14), frame.U8(15), frame.U8(16))
	v.Interlaced, v.FieldOrder, v.AspectRatio = new(scan != 0), fieldOrders[scan], aspects[aspect]
	if aspect == 1 {
		v.PixelAspect = 1
	}
	return v, true
}
