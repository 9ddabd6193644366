// Package alac reads the configuration of Apple Lossless sound.
package alac

import (
	"github.com/techmd/techmd/formats/internal/field"
	"github.com/techmd/techmd/formats/media"
)

// Describe reads an ALACSpecificConfig, bare or in its box.
func Describe(config field.BE) (media.Audio, bool) {
	if config.Tag(4) == "alac" {
		config = config.From(12)
	}
	a := media.Audio{Codec: "alac", BitsPerSample: config.U8(5), Channels: config.U8(9), SampleRate: int(config.U32(20) & 0x7FFFFFFF), BitRateMode: "variable"}
	return a, a.BitsPerSample > 0 && a.BitsPerSample <= 32 && a.Channels > 0 && a.SampleRate > 0
}
