package jp2

import (
	"encoding/binary"
	"math"
	"math/big"
	"slices"

	"github.com/techmd/techmd/formats/internal/density"
	"github.com/techmd/techmd/formats/internal/icc"
	"github.com/techmd/techmd/formats/internal/region"
	"github.com/techmd/techmd/formats/internal/source"
	"github.com/techmd/techmd/formats/media"
)

// enumeratedSpaces has JP2's three colour spaces and those that JPX adds.
var enumeratedSpaces = map[uint32]struct{ space, name string }{
	16: {"rgb", "sRGB"}, 17: {"gray", "sGray"}, 18: {"ycbcr", "sYCC"},
	0: {"gray", ""}, 15: {"gray", ""}, 1: {"ycbcr", ""}, 3: {"ycbcr", ""}, 4: {"ycbcr", ""}, 9: {"ycbcr", "PhotoYCC"},
	11: {"cmy", ""}, 12: {"cmyk", ""}, 13: {"ycck", ""}, 14: {"lab", ""},
	20: {"rgb", "e-sRGB"}, 21: {"rgb", "ROMM-RGB"}, 24: {"ycbcr", "e-sYCC"},
}

// colorChannels is how many channels a colour space takes; any more are extra samples.
var colorChannels = map[string]int{"gray": 1, "palette": 1, "rgb": 3, "ycbcr": 3, "lab": 3, "cmy": 3, "cmyk": 4, "ycck": 4}

var channelTypes = map[uint16]string{1: "unassociated-alpha", 2: "associated-alpha"}

// header is what the JP2 header box holds (annex I.5.3).
type header struct {
	offset        int64
	width, height int64
	components    int
	depth         byte // as in SIZ, or 255 if it varies
	palette       bool
	colors        []region.Region
	channels      region.Region

	capture, display *region.Region
}

func (h *header) read(f *source.File, superbox region.Region) {
	const maxColors = 8
	eachBox(f, superbox, nil, func(name string, body region.Region) {
		switch name {
		case "ihdr":
			if b, ok := body.Bytes(0, 14); ok && h.width == 0 {
				h.height, h.width = int64(binary.BigEndian.Uint32(b)), int64(binary.BigEndian.Uint32(b[4:]))
				h.components, h.depth, h.offset = int(binary.BigEndian.Uint16(b[8:])), b[10], body.Place(0)
			}
		case "colr":
			if len(h.colors) < maxColors {
				h.colors = append(h.colors, body)
			}
		case "pclr":
			h.palette = true
		case "cdef":
			h.channels = body
		case "res ":
			eachBox(f, body, nil, func(name string, body region.Region) {
				switch name {
				case "resc":
					h.capture = &body
				case "resd":
					h.display = &body
				}
			})
		}
	})
}

// describe adds the header to what the codestream has said, which is what decoders go by.
func (h *header) describe(f *source.File) {
	if h.width == 0 {
		return
	}
	const varies = 255
	image := f.Info.Image
	bits := int(h.depth&0x7F) + 1
	switch {
	case image.Width == 0:
		image.Width, image.Height, image.SamplesPerPixel = h.width, h.height, h.components
		if h.depth != varies {
			image.BitsPerSample = slices.Repeat([]int{bits}, h.components)
		}
	case image.Width != h.width || image.Height != h.height || image.SamplesPerPixel != h.components:
		f.Damage(source.Disagreement, h.offset, "the header gives %d by %d pixels of %d components, the codestream %d by %d of %d",
			h.width, h.height, h.components, image.Width, image.Height, image.SamplesPerPixel)
	case h.depth != varies && slices.ContainsFunc(image.BitsPerSample, func(b int) bool { return b != bits }):
		f.Warn(source.Disagreement, h.offset, "the header gives %d bits a sample, the codestream %v", bits, image.BitsPerSample[:min(h.components, 8)])
	}
	h.describeColor(f)
	h.describeChannels(image)
	stateResolution(f, h.capture, "the capture box")
	stateResolution(f, h.display, "the display box")
}

// describeColor takes the first specification that it understands, and a profile from any of them.
func (h *header) describeColor(f *source.File) {
	const enumerated, restrictedICC, anyICC = 1, 2, 3
	image := f.Info.Image
	hasProfile := false
	for _, box := range h.colors {
		b, ok := box.Bytes(0, 7)
		var space, name string
		switch {
		case !ok:
		case b[0] == enumerated:
			known := enumeratedSpaces[binary.BigEndian.Uint32(b[3:])]
			space, name = known.space, known.name
		case (b[0] == restrictedICC || b[0] == anyICC) && !hasProfile:
			hasProfile, space = true, icc.Read(f, box.Part(3, box.Size-3))
		}
		if image.ColorSpace == "" {
			image.ColorSpace, image.NamedSpace = space, name
		}
	}
	if image.ICCVersion != "" {
		image.NamedSpace = ""
	}
	switch {
	case h.palette:
		image.ColorSpace = "palette"
	case len(h.colors) == 0 && f.Info.Format == "JP2":
		f.Damage(source.BadStructure, h.offset, "there is no colour specification box")
	case image.ColorSpace == "":
		f.Warn(source.BadTag, h.offset, "the colour space is not a known one")
	}
}

func (h *header) describeChannels(image *media.Image) {
	const entrySize = 6
	colors, known := colorChannels[image.ColorSpace]
	if !known || image.SamplesPerPixel <= colors {
		return
	}
	for b := h.channels.UpTo(2, int64(image.SamplesPerPixel)*entrySize); len(b) >= entrySize; b = b[entrySize:] {
		if kind, isAlpha := channelTypes[binary.BigEndian.Uint16(b[2:])]; isAlpha && len(image.ExtraSamples) < image.SamplesPerPixel-colors {
			image.ExtraSamples = append(image.ExtraSamples, kind)
		}
	}
	for len(image.ExtraSamples) < image.SamplesPerPixel-colors {
		image.ExtraSamples = append(image.ExtraSamples, "unspecified")
	}
}

// stateResolution reads a box that gives, for each axis, a fraction and a power of ten of samples a metre.
func stateResolution(f *source.File, box *region.Region, name string) {
	if box == nil {
		return
	}
	b, ok := box.Bytes(0, 10)
	if !ok {
		f.Warn(source.BadTag, box.Place(0), "the resolution in %s is cut short and is left out", name)
		return
	}
	y, yFits := perCentimetre(b[0:], int8(b[8]))
	x, xFits := perCentimetre(b[4:], int8(b[9]))
	if !xFits || !yFits {
		f.Warn(source.BadTag, box.Place(0), "the resolution in %s is zero or out of all range and is left out", name)
		return
	}
	density.State(f, density.Statement{Resolution: media.Resolution{X: x, Y: y, Unit: density.CM}, Name: name, Offset: box.Place(0)})
}

func perCentimetre(fraction []byte, exponent int8) (media.Rational, bool) {
	num, den := int64(binary.BigEndian.Uint16(fraction)), int64(binary.BigEndian.Uint16(fraction[2:]))
	power := int(exponent) - 2
	if num == 0 || den == 0 || power < -12 || power > 12 {
		return media.Rational{}, false
	}
	if power >= 0 {
		num *= int64(math.Pow10(power))
	} else {
		den *= int64(math.Pow10(-power))
	}
	lowest := big.NewRat(num, den)
	return media.Rational{Num: lowest.Num().Int64(), Den: lowest.Denom().Int64()}, true
}
