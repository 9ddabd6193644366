package jpeg

import (
	"encoding/binary"
	"slices"

	"github.com/techmd/techmd/formats/media"
)

// The low bits of a frame marker.
const (
	processBits   = 3
	lossless      = 3
	progressive   = 2
	arithmeticBit = 8
)

var processes = [4]string{"baseline", "extended", "progressive", "lossless"}

type component struct {
	id, table byte
	h, v      int64
	scanned   bool
}

// frame is what the frame header and the tables say (annex B.2).
type frame struct {
	marker        byte // zero until the header is read
	hierarchical  bool
	precision     int
	width, height int64
	components    []component
	tables        [4]*quantizer

	// Of the latest scan: its minimum coded units, and the least bits that can code them. Zero if unknown.
	scanUnits, scanBits int64
}

func isFrame(marker byte) bool {
	return marker >= sof0 && marker <= sof15 && marker != dht && marker != jpg && marker != dac || marker == sof55 || marker == dhp
}

// The read methods return what is wrong with the segment, or "".

func (fr *frame) readHeader(marker byte, b []byte) string {
	if len(b) < 6 || b[5] == 0 || len(b) < 6+3*int(b[5]) {
		return "the frame header is too short for its components"
	}
	if fr.hierarchical { // DHP has described the finished picture
		if fr.marker == dhp {
			fr.marker = marker
		}
		return ""
	}
	if fr.marker != 0 {
		return "there is a second frame header"
	}
	precision, width := int(b[0]), int64(binary.BigEndian.Uint16(b[3:]))
	if precision < 2 || precision > 16 || width == 0 {
		return "the frame header gives an impossible width or precision"
	}
	components := make([]component, b[5])
	for i := range components {
		c := b[6+3*i:]
		h, v := int64(c[1]>>4), int64(c[1]&15)
		if h < 1 || h > 4 || v < 1 || v > 4 || c[2] > 3 {
			return "the frame header gives an impossible sampling factor or table"
		}
		components[i] = component{id: c[0], table: c[2], h: h, v: v}
	}
	fr.marker, fr.hierarchical, fr.components = marker, marker == dhp, components
	fr.precision, fr.width, fr.height = precision, width, int64(binary.BigEndian.Uint16(b[1:]))
	return ""
}

func (fr *frame) readTables(b []byte) string {
	for len(b) > 0 {
		wide, slot := b[0]>>4, b[0]&15
		size := 64 << wide
		if wide > 1 || slot > 3 || len(b) <= size {
			return "a quantization table is cut short or impossible"
		}
		if fr.tables[slot] == nil {
			fr.tables[slot] = newQuantizer(b[1 : 1+size])
		}
		b = b[1+size:]
	}
	return ""
}

// quantized reports whether the frame is coded with the DCT.
func (fr *frame) quantized() bool {
	return fr.marker >= sof0 && fr.marker <= sof15 && fr.marker&processBits != lossless
}

func (fr *frame) readScanHeader(b []byte) string {
	if fr.marker == 0 {
		return "a scan comes before the frame header"
	}
	if len(b) < 1 || b[0] == 0 || len(b) < 4+2*int(b[0]) {
		return "the scan header is too short for its components"
	}
	count := int(b[0])
	var last *component
	for i := range count {
		// Some writers give all components one identifier: those not scanned yet come first.
		id := b[1+2*i]
		at := slices.IndexFunc(fr.components, func(c component) bool { return c.id == id && !c.scanned })
		if at < 0 {
			at = slices.IndexFunc(fr.components, func(c component) bool { return c.id == id })
		}
		if at < 0 {
			return "a scan names a component that the frame does not have"
		}
		last = &fr.components[at]
		if fr.quantized() && !fr.hierarchical && fr.tables[last.table] == nil {
			return "a scan needs a quantization table that the file does not have"
		}
		last.scanned = true
	}
	fr.scanUnits, fr.scanBits = 0, 0
	if !fr.quantized() || fr.hierarchical {
		return ""
	}
	// A.2: a unit is one block of a lone component, or else covers the same area of all.
	var maxH, maxV int64
	for _, c := range fr.components {
		maxH, maxV = max(maxH, c.h), max(maxV, c.v)
	}
	h, v := int64(1), int64(1)
	if count == 1 {
		h, v = last.h, last.v
	}
	fr.scanUnits = ((fr.width*h + 8*maxH - 1) / (8 * maxH)) * ((fr.height*v + 8*maxV - 1) / (8 * maxV))
	// A Huffman code takes at least a bit, and each block has one for its DC coefficient.
	if hasDC := b[1+2*count] == 0; fr.marker&arithmeticBit == 0 && (hasDC || fr.marker&processBits != progressive) {
		fr.scanBits = fr.scanUnits * int64(count)
	}
	return ""
}

func (fr *frame) allScanned() bool {
	return !slices.ContainsFunc(fr.components, func(c component) bool { return !c.scanned })
}

func (fr *frame) describe(image *media.Image, apps *applications) {
	if fr.marker == 0 {
		return
	}
	image.Width, image.Height = fr.width, fr.height
	image.SamplesPerPixel = len(fr.components)
	image.BitsPerSample = slices.Repeat([]int{fr.precision}, len(fr.components))
	image.Compression, image.ByteOrder = "jpeg", "big"
	image.ColorSpace = fr.colorSpace(apps)
	if fr.marker == sof55 {
		image.Compression = "jpeg-ls"
	}
	fr.describeCoding(image)
}

// describeCoding needs the image's colour space to be known.
func (fr *frame) describeCoding(image *media.Image) {
	if fr.marker < sof0 || fr.marker > sof15 {
		return
	}
	image.JPEG = &media.JPEG{Process: processes[fr.marker&processBits], Coding: "huffman"}
	if fr.marker&arithmeticBit != 0 {
		image.JPEG.Coding = "arithmetic"
	}
	luma := fr.components[0]
	if q := fr.tables[luma.table]; q != nil && fr.quantized() {
		image.JPEG.Quality = q.quality()
	}
	if len(fr.components) >= 3 && (image.ColorSpace == "ycbcr" || image.ColorSpace == "ycck") {
		cb, cr := fr.components[1], fr.components[2]
		if cb.h == cr.h && cb.v == cr.v && luma.h%cb.h == 0 && luma.v%cb.v == 0 {
			image.Subsampling = []int{int(luma.h / cb.h), int(luma.v / cb.v)}
		}
	}
}

// colorSpace follows the order in which decoders trust the signs: JFIF, the
// Adobe marker (T.872), and the components' identifiers.
func (fr *frame) colorSpace(apps *applications) string {
	const untransformed, ycck = 0, 2
	c := fr.components
	switch {
	case len(c) == 1:
		return "gray"
	case len(c) == 4 && apps.adobe && apps.transform == ycck:
		return "ycck"
	case len(c) == 4:
		return "cmyk"
	case len(c) != 3:
		return ""
	case apps.jfif != nil:
		return "ycbcr"
	case apps.adobe && apps.transform == untransformed, !apps.adobe && c[0].id == 'R' && c[1].id == 'G' && c[2].id == 'B':
		return "rgb"
	case fr.marker == sof55:
		return ""
	}
	return "ycbcr"
}

// DescribeEmbedded records the coding options of a JPEG stream inside another
// format. Each part starts with SOI: tables that are kept apart, then the stream's first bytes.
func DescribeEmbedded(image *media.Image, parts ...[]byte) {
	var fr frame
	for _, b := range parts {
		if len(b) < 2 || b[0] != 0xFF || b[1] != soi {
			continue
		}
		for b = b[2:]; len(b) >= 4 && b[0] == 0xFF && b[1] != sos; {
			end := 2 + int(binary.BigEndian.Uint16(b[2:]))
			if end < 4 || end > len(b) {
				break
			}
			if isFrame(b[1]) {
				fr.readHeader(b[1], b[4:end])
			} else if b[1] == dqt {
				fr.readTables(b[4:end])
			}
			b = b[end:]
		}
	}
	fr.describeCoding(image)
}
