// Package ffv1 reads the parameters of FFV1 video (RFC 9043).
package ffv1

import (
	"cmp"
	"fmt"
	"strconv"

	"github.com/techmd/techmd/formats/internal/codec/colour"
	"github.com/techmd/techmd/formats/internal/codec/mpegcrc"
	"github.com/techmd/techmd/formats/media"
)

type parameters struct {
	media.Video
	version       int
	chroma, alpha int
	transitions   [256]uint8
}

// Intact reports whether a configuration record, if there is one, matches its CRC.
func Intact(record []byte) bool {
	// Version 2 was never released and has no CRC.
	return len(record) == 0 || mpegcrc.Update(0, record) == 0 || newDecoder(record, &defaultTransitions).unsigned() == 2
}

// Describe reads the configuration record of version 3, or the first frame of
// versions 0 and 1. The version is given as the profile.
func Describe(record, frame []byte) (media.Video, bool) {
	if len(record) == 0 {
		d := newDecoder(frame, &defaultTransitions)
		isKey := d.bit(0) == 1
		d.reset()
		p, ok := readParameters(d)
		return p.Video, ok && isKey && p.version < 2
	}
	p, ok := readParameters(newDecoder(record, &defaultTransitions))
	if ok && p.version >= 3 {
		p.readSliceHeader(newDecoder(frame, &p.transitions))
	}
	return p.Video, ok
}

func readParameters(d *decoder) (parameters, bool) {
	const customTransitions = 2
	p := parameters{Video: media.Video{Codec: "ffv1"}, version: d.unsigned(), transitions: defaultTransitions}
	p.Profile = strconv.Itoa(p.version)
	if p.version >= 3 {
		p.Profile = fmt.Sprintf("%d.%d", p.version, d.unsigned())
	}
	coder := d.unsigned()
	for i := 1; i < 256 && coder == customTransitions; i++ {
		p.transitions[i] += uint8(d.number(true))
	}
	space := d.unsigned()
	if p.version > 0 {
		p.BitDepth = d.unsigned()
	}
	p.BitDepth = cmp.Or(p.BitDepth, 8)
	p.chroma = d.bit(0)
	across, down := min(d.unsigned(), 8), min(d.unsigned(), 8)
	p.alpha = d.bit(0)
	switch {
	case space == 1:
		p.ColorSpace = "rgb"
	case p.chroma == 0:
		p.ColorSpace = "gray"
	default:
		colour.SetSampling(&p.Video, 1<<across, 1<<down)
	}
	return p, !d.failed && p.version <= 4 && coder <= 2 && space <= 1 && p.BitDepth <= 32
}

var fieldOrders = map[int]string{1: "top-first", 2: "bottom-first"}

func (p *parameters) readSliceHeader(d *decoder) {
	d.bit(0) // key frame
	d.reset()
	tables := 2 + p.alpha
	if p.version > 3 {
		tables = 1 + p.chroma + p.alpha
	}
	for range 4 + tables { // its place and size, and its quantization tables
		d.unsigned()
	}
	structure, width, height := d.unsigned(), d.unsigned(), d.unsigned()
	if d.failed || structure > 3 {
		return
	}
	if structure != 0 {
		p.Interlaced, p.FieldOrder = new(structure != 3), fieldOrders[structure]
	}
	if height > 0 {
		p.PixelAspect = float64(width) / float64(height)
	}
}
