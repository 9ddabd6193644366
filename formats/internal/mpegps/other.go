package mpegps

import (
	"bytes"

	"github.com/techmd/techmd/formats/media"
)

// otherVideo recognises the later codecs that a video stream ID may carry.
func otherVideo(sample []byte) (media.Video, bool) {
	if bytes.Contains(sample, []byte("\x00\x00\x01\xB6")) {
		return media.Video{Codec: "mpeg4"}, true
	}
	return media.Video{}, false
}

func otherAudio([]byte) (media.Audio, bool) { return media.Audio{}, false }
