// Package av1 reads the codec configuration record of AV1, which MP4 and Matroska share.
package av1

import (
	"fmt"

	"github.com/techmd/techmd/formats/internal/codec/colour"
	"github.com/techmd/techmd/formats/media"
)

var profiles = map[byte]string{0: "Main", 1: "High", 2: "Professional"}

// Describe reads the record's fixed fields.
func Describe(record []byte) (media.Video, bool) {
	if len(record) < 4 || record[0] != 0x81 {
		return media.Video{}, false
	}
	v := media.Video{Codec: "av1", Profile: profiles[record[1]>>5], Interlaced: new(false)}
	if level := record[1] & 31; level < 24 {
		v.Level = fmt.Sprintf("%d.%d", 2+level>>2, level&3)
	}
	flag := func(bit int) int { return int(record[2] >> bit & 1) }
	v.BitDepth = 8 + 2*flag(6) + 2*flag(5)
	if flag(4) == 1 {
		v.ColorSpace = "gray"
	} else {
		colour.SetSampling(&v, 1+flag(3), 1+flag(2))
	}
	if v.Chroma == "4:4:4" { // which may be RGB
		v.ColorSpace = ""
	}
	return v, true
}
