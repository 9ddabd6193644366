// Package icc reads the name and version of an embedded ICC profile (ICC.1, versions 2 and 4).
package icc

import (
	"encoding/binary"
	"fmt"
	"unicode/utf16"

	"github.com/techmd/techmd/formats/internal/region"
	"github.com/techmd/techmd/formats/internal/source"
)

const (
	headerSize = 132 // with the count of tags
	tagSize    = 12
	maxTags    = 1024
	recordSize = 12
)

// colorSpaces maps the header's data colour space to the model's name.
var colorSpaces = map[string]string{"RGB ": "rgb", "GRAY": "gray", "CMYK": "cmyk", "Lab ": "lab", "YCbr": "ycbcr", "XYZ ": "xyz"}

// Read records the profile in f's image and returns the colour space of the
// data that it describes. A profile that cannot be used is a warning.
func Read(f *source.File, profile region.Region) (colorSpace string) {
	header, ok := profile.Bytes(0, headerSize)
	if !ok || string(header[36:40]) != "acsp" {
		f.Warn(source.BadTag, profile.Place(0), "the embedded ICC profile has no valid header")
		return ""
	}
	if declared := int64(binary.BigEndian.Uint32(header)); declared > profile.Size {
		f.Warn(source.BadTag, profile.Place(0), "the embedded ICC profile declares %d bytes but has %d", declared, profile.Size)
	}
	image := f.Info.Image
	if header[8] != 0 {
		image.ICCVersion = fmt.Sprintf("%d.%d.%d", header[8], header[9]>>4, header[9]&15)
	}
	count := min(int64(binary.BigEndian.Uint32(header[128:])), maxTags)
	for tags := profile.UpTo(headerSize, count*tagSize); len(tags) >= tagSize; tags = tags[tagSize:] {
		if string(tags[:4]) == "desc" {
			image.ICCProfile = description(profile.Part(number(tags[4:]), number(tags[8:])))
			break
		}
	}
	if image.ICCProfile == "" {
		f.Warn(source.BadTag, profile.Place(0), "the embedded ICC profile has no readable description")
	}
	return colorSpaces[string(header[16:20])]
}

func number(b []byte) int64 { return int64(binary.BigEndian.Uint32(b)) }

func description(tag region.Region) string {
	head, ok := tag.Bytes(0, 12)
	if !ok {
		return ""
	}
	switch string(head[:4]) {
	case "desc":
		return source.Text(tag.UpTo(12, min(number(head[8:]), source.MaxText)))
	case "text":
		return source.Text(tag.UpTo(8, source.MaxText))
	case "mluc":
		return localized(tag, min(number(head[8:]), maxTags))
	}
	return ""
}

// localized returns the English text of a multiLocalizedUnicodeType, or else its first.
func localized(tag region.Region, count int64) string {
	records := tag.UpTo(16, count*recordSize)
	if len(records) < recordSize {
		return ""
	}
	chosen := records
	for ; len(records) >= recordSize; records = records[recordSize:] {
		if string(records[:2]) == "en" {
			chosen = records
			break
		}
	}
	b := tag.UpTo(number(chosen[8:]), min(number(chosen[4:]), source.MaxText))
	units := make([]uint16, len(b)/2)
	for i := range units {
		units[i] = binary.BigEndian.Uint16(b[2*i:])
	}
	return source.Text([]byte(string(utf16.Decode(units))))
}
