package tiff

import (
	"errors"
	"math"

	"github.com/techmd/techmd/formats/internal/exif"
	"github.com/techmd/techmd/formats/internal/ifd"
	"github.com/techmd/techmd/formats/internal/source"
	"github.com/techmd/techmd/formats/media"
)

const (
	maxDirs  = 500_000
	maxDepth = 8
	// Writers leave few gaps, so the first thing that a cut loses starts near the
	// end of the file. A descriptive value further out than this has a wrong offset.
	maxGap = 64 << 10
)

// walker visits every directory of a file, checks what each points at, and keeps the few that describe the file.
type walker struct {
	f *source.File
	s *ifd.Stream
	// standard is false for camera raw files, whose directories need not describe whole TIFF images.
	standard bool
	seen     map[int64]struct{}
	// budget is the bytes of directories and tables that may still be read. Only
	// a file whose parts overlap many times over can spend it.
	budget int64

	first, full, raw *ifd.Dir
	pages            int
	last             chunk
}

func walk(f *source.File, standard bool) *walker {
	w := &walker{f: f, standard: standard, seen: map[int64]struct{}{}, budget: 1<<20 + times(min(f.Size, 1<<60), 4)}
	var ok bool
	switch w.s, ok = open(f); {
	case !ok:
		f.Damage(source.Truncated, 0, "the header is cut short or broken")
	case w.s.First == 0:
		f.Damage(source.BadOffset, 0, "the header points at no directory: the file was never finished")
	default:
		w.chain(w.s.First, 0, 0)
		if standard && f.Info.Status == media.OK {
			w.checkLastChunk()
		}
	}
	return w
}

// chain visits the directory at off and those that follow it. from is where the pointer to it lies.
func (w *walker) chain(off, from int64, depth int) {
	for off != 0 {
		if _, again := w.seen[off]; again {
			w.f.Damage(source.BadOffset, from, "the directory at byte %d is reached twice, so the directories form a loop", off)
			return
		}
		d := w.read(off, from)
		if d == nil {
			return
		}
		w.note(d, depth)
		if !w.checkImage(d) {
			return
		}
		w.checkPrivateDirs(d, 0)
		w.children(d, depth)
		off, from = d.Next, d.Offset
		if _, visited := w.seen[off]; visited && depth > 0 && off != d.Offset {
			return // a SubIFD may link to a sibling that its parent listed before it
		}
	}
}

// read returns the directory at off with its values checked, or nil once it has reported why not.
func (w *walker) read(off, from int64) *ifd.Dir {
	if len(w.seen) == maxDirs {
		w.f.Damage(source.Limit, off, "the file has more than %d directories; the rest were not checked", maxDirs)
		return nil
	}
	w.seen[off] = struct{}{}
	d, err := w.s.Dir(off)
	switch {
	case errors.Is(err, ifd.ErrPastEnd):
		w.f.Damage(source.Truncated, min(off, w.f.Size), "the directory at byte %d %v of the file", off, err)
	case err != nil:
		w.f.Damage(source.BadOffset, from, "the directory at byte %d %v", off, err)
	}
	if d == nil || !w.spend(d.Length) {
		return nil
	}
	if len(d.Entries) == 0 {
		w.f.Damage(source.BadStructure, off, "the directory at byte %d is empty", off)
		return nil
	}
	w.checkValues(d)
	return d
}

func (w *walker) spend(n int64) bool {
	if w.budget -= min(n, w.budget+1); w.budget < 0 {
		w.f.Damage(source.Limit, source.NoOffset, "directories and tables overlap many times over; the rest were not checked")
	}
	return w.budget >= 0
}

// note keeps d if it is the first of its kind.
func (w *walker) note(d *ifd.Dir, depth int) {
	const reducedBit, maskBit, oldReduced = 1, 4, 2
	kind := d.Uint(tagNewSubfileType, 0)
	reduced := kind&reducedBit != 0 || d.Uint(tagSubfileType, 0) == oldReduced
	if w.first == nil {
		w.first = d
	}
	if depth == 0 && !reduced {
		w.pages++
	}
	if w.full == nil && !reduced && kind&maskBit == 0 {
		w.full = d
	}
	if w.raw == nil && kind == 0 && holdsSensorData(d) {
		w.raw = d
	}
}

func (w *walker) children(parent *ifd.Dir, depth int) {
	e := parent.Find(tagSubIFDs)
	if e == nil || !e.Whole() || !w.spend(e.Length) {
		return
	}
	if depth == maxDepth || e.Count > math.MaxUint16 {
		w.f.Damage(source.Limit, e.Place(), "SubIFDs are nested more than %d deep or are too many; the rest were not checked", maxDepth)
		return
	}
	for _, off := range e.Uints(0, e.Count) {
		_, visited := w.seen[off]
		if off == parent.Offset || off == w.s.First {
			w.f.Damage(source.BadOffset, e.Place(), "a SubIFD points back at the directory at byte %d", off)
		} else if !visited && w.budget >= 0 { // its elder sibling may have linked to it
			w.chain(off, e.Place(), depth+1)
		}
	}
}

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
		case !w.strayPointer(off) && w.spend(d.Length):
			w.checkValues(d)
			w.checkPrivateDirs(d, depth+1)
		}
	}
}

// strayPointer reports whether off leads to bytes that are no directory. Tools
// that copy a pointer without its directory leave such pointers in whole files.
func (w *walker) strayPointer(off int64) bool {
	typeAt, entrySize := int64(4), 12
	if w.s.Big() {
		typeAt, entrySize = 10, 20
	}
	count := w.s.UpTo(off, typeAt-2)
	entries := 3
	if len(count) == 2 {
		entries = min(entries, int(w.s.Order.Uint16(count)))
	} else if len(count) == 8 {
		entries = int(min(uint64(entries), w.s.Order.Uint64(count)))
	}
	for i := range entries {
		if b, ok := w.s.Bytes(off+typeAt+int64(i*entrySize), 2); ok && ifd.Type(w.s.Order.Uint16(b)).Size() == 0 {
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
