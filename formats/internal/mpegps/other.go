package mpegps

import (
	"bytes"

	"github.com/techmd/techmd/formats/internal/codec/h264"
	"github.com/techmd/techmd/formats/internal/codec/hevc"
	"github.com/techmd/techmd/formats/internal/codec/mpeg4"
	"github.com/techmd/techmd/formats/media"
)

// otherVideo recognises the later codecs that a video stream ID may carry.
// Their start codes tell them apart: only MPEG-4 Visual has object planes, and
// in H.264 and HEVC the top bit is never set.
func otherVideo(sample []byte) (media.Video, bool) {
	const objectPlane = 0xB6
	highest := byte(0)
	for rest, found := sample, true; found; {
		if _, rest, found = bytes.Cut(rest, startCodePrefix); len(rest) > 0 {
			highest = max(highest, rest[0])
		}
	}
	switch {
	case highest == objectPlane:
		return mpeg4.Describe(nil, sample)
	case highest >= 0x80:
		return media.Video{}, false
	}
	if v, ok := hevc.Describe(nil, sample); ok {
		return v, true
	}
	return h264.Describe(nil, sample)
}
