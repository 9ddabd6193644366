package tiff

import (
	"math"
	"math/bits"
	"slices"

	"github.com/techmd/techmd/formats/internal/ifd"
)

const (
	maxSamples = math.MaxUint16
	maxBits    = 128 // a complex number of two doubles
	// unreadable stands for the value of a tag that is there but cannot be read, so that no default takes its place.
	unreadable = -1
)

// layout is how a directory arranges its pixels, with TIFF's defaults applied.
type layout struct {
	width, height         int64
	tileWidth, tileHeight int64
	rowsPerStrip          int64
	samples               int64
	bits                  []int64 // may be fewer than the samples: the last one repeats
	compression           int64
	photometric           int64
	planar                bool
	subsampling           [2]int64
	subsamplingStated     bool
}

func readLayout(d *ifd.Dir) layout {
	defaulted := func(tag uint16, value int64) int64 {
		if d.Find(tag) == nil {
			return value
		}
		return d.Uint(tag, unreadable)
	}
	l := layout{
		width: d.Uint(tagWidth, 0), height: d.Uint(tagHeight, 0),
		tileWidth: d.Uint(tagTileWidth, 0), tileHeight: d.Uint(tagTileHeight, 0),
		rowsPerStrip: d.Uint(tagRowsPerStrip, 0),
		samples:      max(defaulted(tagSamplesPerPixel, 1), 0),
		bits:         []int64{1},
		compression:  defaulted(tagCompression, compressionNone),
		photometric:  d.Uint(tagPhotometric, unreadable),
		subsampling:  [2]int64{1, 1},
	}
	if e := d.Find(tagBitsPerSample); e != nil {
		l.bits = e.Uints(0, min(l.samples, maxSamples))
	}
	if l.rowsPerStrip == 0 || l.rowsPerStrip > l.height {
		l.rowsPerStrip = l.height
	}
	l.planar = l.samples > 1 && d.Uint(tagPlanar, 1) == 2
	if l.photometric == photometricYCbCr && l.samples == 3 {
		l.subsampling = [2]int64{2, 2}
		valid := func(v int64) bool { return v == 1 || v == 2 || v == 4 }
		if v := d.Find(tagSubsampling).Uints(0, 2); len(v) == 2 && valid(v[0]) && valid(v[1]) {
			l.subsampling, l.subsamplingStated = [2]int64(v), true
		}
	}
	return l
}

// fault says why no picture can have this layout, or returns "".
func (l *layout) fault() string {
	switch {
	case l.width == 0 || l.height == 0:
		return "has no width or no height"
	case l.samples == 0 || l.samples > maxSamples:
		return "has an impossible SamplesPerPixel"
	case len(l.bits) == 0 || slices.Min(l.bits) == 0 || slices.Max(l.bits) > maxBits:
		return "has an impossible BitsPerSample"
	case l.compression == unreadable:
		return "has a Compression that cannot be read"
	case (l.tileWidth == 0) != (l.tileHeight == 0):
		return "has tiles of no width or no height"
	}
	return ""
}

func (l *layout) tiled() bool { return l.tileWidth > 0 }

func (l *layout) bitsOf(sample int64) int64 { return l.bits[min(sample, int64(len(l.bits))-1)] }

// perPlane is the number of strips or tiles that cover the picture once.
func (l *layout) perPlane() int64 {
	if l.tiled() {
		return times(divideUp(l.width, l.tileWidth), divideUp(l.height, l.tileHeight))
	}
	return divideUp(l.height, l.rowsPerStrip)
}

// chunks is the number of strips or tiles that the picture needs.
func (l *layout) chunks() int64 {
	if l.planar {
		return times(l.perPlane(), l.samples)
	}
	return l.perPlane()
}

// pixelBits is the size of a pixel whose samples lie together.
func (l *layout) pixelBits() int64 {
	total := (l.samples - int64(len(l.bits))) * l.bitsOf(l.samples)
	for _, b := range l.bits {
		total += b
	}
	return total
}

// plainSize is the size of strip or tile i without compression.
func (l *layout) plainSize(i, pixelBits int64) int64 {
	perPlane := l.perPlane()
	width, rows := l.tileWidth, l.tileHeight
	if !l.tiled() {
		width, rows = l.width, min(l.rowsPerStrip, l.height-i%perPlane*l.rowsPerStrip)
	}
	h, v := l.subsampling[0], l.subsampling[1]
	switch plane := i / perPlane; {
	case l.planar && plane == 0:
		pixelBits = l.bitsOf(0)
	case l.planar:
		width, rows, pixelBits = divideUp(width, h), divideUp(rows, v), l.bitsOf(plane)
	case h*v > 1: // section 21: blocks of h by v luma samples, each with one Cb and one Cr
		width, rows, pixelBits = divideUp(width, h), divideUp(rows, v), (h*v+2)*l.bitsOf(0)
	}
	return times(divideUp(times(width, pixelBits), 8), rows)
}

func divideUp(a, b int64) int64 { return a/b + min(a%b, 1) }

// times multiplies sizes, and gives the largest int64 in place of an overflow.
func times(a, b int64) int64 {
	high, low := bits.Mul64(uint64(a), uint64(b))
	if high != 0 {
		return math.MaxInt64
	}
	return int64(min(low, math.MaxInt64))
}
