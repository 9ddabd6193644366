// Package density records a picture's resolution, which one file may state several times.
package density

import (
	"math"

	"github.com/techmd/techmd/formats/internal/source"
	"github.com/techmd/techmd/formats/media"
)

// The units of a media.Resolution.
const (
	Inch = "inch"
	CM   = "cm"
	None = "none"
)

// Statement is one place where a file gives its resolution.
type Statement struct {
	media.Resolution
	Name   string // for messages: "JFIF", "Exif"
	Offset int64
	// Whole says that the format stores whole numbers, so the value may have been rounded.
	Whole bool
}

// State records a resolution, unless a better one came before it: callers go
// from the statement that they trust most to the one they trust least. A later
// one that disagrees is a warning.
func State(f *source.File, s Statement) {
	if s.X.Num <= 0 || s.X.Den <= 0 || s.Y.Num <= 0 || s.Y.Den <= 0 {
		f.Warn(source.BadTag, s.Offset, "the %s resolution, %d/%d by %d/%d, is not a positive number and is left out",
			s.Name, s.X.Num, s.X.Den, s.Y.Num, s.Y.Den)
		return
	}
	image := f.Info.Image
	scale := perInch(s.Unit)
	x, y := round(s.X.Float()*scale), round(s.Y.Float()*scale)
	if image.Resolution == nil || image.Resolution.Unit == None && s.Unit != None {
		image.Resolution, image.XPPI, image.YPPI = &s.Resolution, x, y
		return
	}
	differs := func(kept, other float64) bool {
		gap := math.Abs(kept - other)
		return gap > kept*0.005 && (!s.Whole || gap >= scale)
	}
	if s.Unit != None && (differs(image.XPPI, x) || differs(image.YPPI, y)) {
		f.Warn(source.Disagreement, s.Offset, "the resolution is reported as %.6g by %.6g ppi, but %s gives %.6g by %.6g",
			image.XPPI, image.YPPI, s.Name, x, y)
	}
}

func perInch(unit string) float64 {
	switch unit {
	case Inch:
		return 1
	case CM:
		return 2.54
	}
	return 0
}

// round drops the noise that converting units leaves in the last digits.
func round(v float64) float64 {
	if v < 1e-3 || v > 1e9 {
		return v
	}
	return math.Round(v*1e6) / 1e6
}
