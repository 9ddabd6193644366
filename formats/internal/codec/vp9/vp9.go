// Package vp9 reads the uncompressed header of a VP9 key frame.
package vp9

import (
	"strconv"

	"github.com/techmd/techmd/formats/internal/codec/bits"
	"github.com/techmd/techmd/formats/internal/codec/colour"
	"github.com/techmd/techmd/formats/media"
)

// Describe reads a key frame (VP9 bitstream specification, 6.2).
func Describe(frame []byte) (media.Video, bool) {
	const syncCode, rgb = 0x498342, 7
	r := bits.NewReader(frame)
	marker, profile := r.Int(2), r.Int(1)+2*r.Int(1)
	if profile == 3 {
		r.Skip(1)
	}
	if isKey := r.Int(4)>>2 == 0; marker != 2 || !isKey || r.Int(24) != syncCode {
		return media.Video{}, false
	}
	v := media.Video{Codec: "vp9", Profile: strconv.Itoa(profile), BitDepth: 8}
	if profile >= 2 {
		v.BitDepth = 10 + 2*r.Int(1)
	}
	space, odd := r.Int(3), profile&1
	if space == rgb {
		v.ColorSpace = "rgb"
	} else if r.Skip(1); odd == 1 {
		colour.SetSampling(&v, 1+r.Int(1), 1+r.Int(1))
	} else {
		colour.SetSampling(&v, 2, 2)
	}
	r.Skip(odd)
	v.Width, v.Height = int64(r.Int(16))+1, int64(r.Int(16))+1
	return v, r.OK()
}
