// Package mjpeg reads the first picture of Motion JPEG.
package mjpeg

import (
	"github.com/techmd/techmd/formats/internal/codec/colour"
	"github.com/techmd/techmd/formats/internal/field"
	"github.com/techmd/techmd/formats/media"
)

// Describe reads a picture's markers as far as its frame header. In interlaced video the height is one field's.
func Describe(frame field.BE) (media.Video, bool) {
	if frame.U16(0) != 0xFFD8 {
		return media.Video{}, false
	}
	v := media.Video{Codec: "mjpeg"}
	for b := frame.From(2); b.U8(0) == 0xFF; {
		marker, body := b.U8(1), b.From(4)
		switch {
		case marker == 0xFF:
			b = b.From(1)
			continue
		case marker == 0xE0 && body.Tag(0) == "JFIF" && body.U8(7) == 0 && body.U16(10) > 0:
			// Video encoders write the pixel's width and height here.
			v.PixelAspect = float64(body.U16(8)) / float64(body.U16(10))
		case marker&0xF0 == 0xC0 && (marker == 0xC0 || marker&3 != 0):
			return v, readFrameHeader(body, &v)
		}
		b = b.From(2 + b.U16(2))
	}
	return media.Video{}, false
}

func readFrameHeader(h field.BE, v *media.Video) bool {
	v.BitDepth, v.Height, v.Width = h.U8(0), int64(h.U16(1)), int64(h.U16(3))
	components, luma, chroma := h.U8(5), h.U8(7), h.U8(10)
	switch {
	case components == 1:
		v.ColorSpace = "gray"
	case components == 3 && h.U8(6) == 'R':
		v.ColorSpace = "rgb"
	case components == 3 && chroma>>4 > 0 && chroma&15 > 0:
		colour.SetSampling(v, luma>>4/(chroma>>4), luma&15/(chroma&15))
	}
	return len(h) >= 6+3*components && v.Width > 0 && v.Height > 0
}
