package tiff

import (
	"errors"
	"math"

	"github.com/techmd/techmd/formats/internal/exif"
	"github.com/techmd/techmd/formats/internal/ifd"
	"github.com/techmd/techmd/formats/internal/source"
)

// Writers leave few gaps, so the first thing that a cut loses starts near the
// end of the file. A descriptive value further out than this has a wrong offset.
const maxGap = 64 << 10

// checkPrivateDirs checks the Exif, GPS and interoperability directories, which
// often are a file's last bytes. Their other faults are only warnings.
func (w *walker) checkPrivateDirs(parent *ifd.Dir, depth int) {
	for _, tag := range []uint16{exif.TagExifIFD, exif.TagGPSIFD, exif.TagInteropIFD} {
		off := parent.Uint(tag, 0)
		if off == 0 || depth == 2 || w.budget < 0 {
			continue
		}
		d, err := w.s.Dir(off)
		switch {
		case errors.Is(err, ifd.ErrPastEnd) && off-w.f.Size <= maxGap && (d != nil || !w.strayPointer(off)):
			w.f.Damage(source.Truncated, parent.Find(tag).Place(), "the directory of tag %d %v of the file", tag, err)
		case err != nil:
			w.f.Warn(source.BadTag, parent.Find(tag).Place(), "the directory of tag %d %v", tag, err)
		case len(d.Entries) == 0 && w.f.Has(off, 3*d.Length):
			w.checkFilled(off, "an Exif directory")
		case w.spend(d.Length) && !w.strayPointer(off):
			w.checkValues(d)
			w.checkPrivateDirs(d, depth+1)
		}
	}
}

// strayPointer reports whether off leads to bytes that are no directory. Tools
// that copy a pointer without its directory leave such pointers in whole files.
func (w *walker) strayPointer(off int64) bool {
	const probed = 3
	for _, kind := range w.s.Types(off, probed) {
		if kind.Size() == 0 {
			return true
		}
	}
	return false
}

// checkValues checks that the file holds the value of every tag, known or not.
func (w *walker) checkValues(d *ifd.Dir) {
	for i := range d.Entries {
		e := &d.Entries[i]
		switch {
		case e.Whole():
			w.valuesEnd = max(w.valuesEnd, e.Offset+e.Length)
			if (e.Tag == tagICC || e.Tag == tagXMP) && e.Length > minZeroRun {
				w.checkFilled(e.Offset, "an ICC profile or XMP packet")
			}
		case e.Offset < w.s.HeaderSize() || e.Offset-w.f.Size > maxGap || !w.s.Big() && e.Offset+e.Length > math.MaxUint32:
			w.f.Warn(source.BadTag, e.Place(), "tag %d declares %d bytes at byte %d, where no value can lie", e.Tag, e.Length, e.Offset)
		default:
			w.f.Damage(source.Truncated, e.Place(), "tag %d declares %d bytes at byte %d, past the end of the file", e.Tag, e.Length, e.Offset)
		}
	}
	if n := len(d.Entries); n > 0 && d.Entries[n-1].Type == 0 {
		w.checkFilled(d.Entries[n-1].Offset, "the end of a directory")
	}
}
