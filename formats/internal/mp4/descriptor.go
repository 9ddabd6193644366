package mp4

import "github.com/techmd/techmd/formats/internal/field"

// objectTypes are the codecs of ISO/IEC 14496-1's objectTypeIndication. The first frame tells the layers of MPEG audio apart.
var objectTypes = map[int]string{
	0x20: "mpeg4", 0x21: "h264", 0x23: "hevc", 0x6A: "mpeg1", 0x6C: "mjpeg", 0x6D: "png", 0x6E: "jpeg2000", 0xA3: "vc1",
	0x60: "mpeg2", 0x61: "mpeg2", 0x62: "mpeg2", 0x63: "mpeg2", 0x64: "mpeg2", 0x65: "mpeg2",
	0x40: "aac", 0x66: "aac", 0x67: "aac", 0x68: "aac", 0x69: "mp3", 0x6B: "mp3",
	0xA5: "ac3", 0xA6: "eac3", 0xA9: "dts", 0xAD: "opus", 0xDD: "vorbis", 0xE1: "qcelp",
}

// A descriptor is what an esds box says about its decoder.
type descriptor struct {
	objectType int
	config     []byte
}

func parseDescriptor(esds field.BE) descriptor {
	const streamTag, decoderTag, specificTag = 3, 4, 5
	const dependent, hasURL, hasClock = 0x80, 0x40, 0x20
	stream := unwrap(esds.From(4), streamTag)
	flags, rest := stream.U8(2), stream.From(3)
	if flags&dependent != 0 {
		rest = rest.From(2)
	}
	if flags&hasURL != 0 {
		rest = rest.From(1 + rest.U8(0))
	}
	if flags&hasClock != 0 {
		rest = rest.From(2)
	}
	decoder := unwrap(rest, decoderTag)
	return descriptor{objectType: decoder.U8(0), config: unwrap(decoder.From(13), specificTag)}
}

// unwrap returns the body of the descriptor that starts b, if it has that tag.
func unwrap(b field.BE, tag int) field.BE {
	if b.U8(0) != tag {
		return nil
	}
	size := 0
	for i := 1; i <= 4; i++ {
		if size = size<<7 | b.U8(i)&0x7F; b.U8(i) < 0x80 {
			body := b.From(i + 1)
			return body[:min(size, len(body))]
		}
	}
	return nil
}
