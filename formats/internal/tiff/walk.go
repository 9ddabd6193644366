package tiff

import (
	"errors"
	"math"

	"github.com/techmd/techmd/formats/internal/ifd"
	"github.com/techmd/techmd/formats/internal/source"
	"github.com/techmd/techmd/formats/media"
)

const (
	maxDirs  = 500_000
	maxDepth = 8
)

// walker visits every directory of a file, checks what each points at, and keeps the few that describe the file.
type walker struct {
	f *source.File
	s *ifd.Stream
	// standard is false for camera raw files, whose directories need not describe whole TIFF images.
	standard bool
	// seen has every directory read so far. It is true for those of chains
	// that are still being followed, so that coming back to one is a loop.
	seen map[int64]bool
	// budget is the bytes of directories and tables that may still be read. Only
	// a file whose parts overlap many times over can spend it.
	budget int64

	first, full, raw *ifd.Dir
	pages            int
	last             chunk // the one that lies last in the file
	valuesEnd        int64 // where the last value of any tag ends
}

func walk(f *source.File, standard bool) *walker {
	w := &walker{f: f, standard: standard, seen: map[int64]bool{}, budget: 1<<20 + times(min(f.Size, 1<<60), 4)}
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
		if standard && f.Info.Status == media.OK {
			w.checkZeroTail()
		}
	}
	return w
}

// chain visits the directory at off and those that follow it. from is where the pointer to it lies.
func (w *walker) chain(off, from int64, depth int) {
	var followed []int64
	for off != 0 {
		active, visited := w.seen[off]
		if active {
			w.f.Damage(source.BadOffset, from, "the directory at byte %d is reached again, so the directories form a loop", off)
			break
		}
		if visited && depth > 0 {
			break // a SubIFD may be both listed by its parent and linked from a sibling
		}
		d := w.read(off, from)
		if depth > 0 && w.seen[off] {
			followed = append(followed, off)
		}
		if d == nil {
			break
		}
		if w.note(d, depth); !w.checkImage(d) {
			break
		}
		w.checkPrivateDirs(d, 0)
		w.children(d, depth)
		off, from = d.Next, d.Offset
	}
	for _, off := range followed {
		w.seen[off] = false
	}
}

// read returns the directory at off with its values checked, or nil once it has reported why not.
func (w *walker) read(off, from int64) *ifd.Dir {
	if len(w.seen) >= w.f.Most(maxDirs) {
		w.f.Stop(off, "the file has more than %d directories; the rest were not checked", len(w.seen))
		return nil
	}
	w.seen[off] = true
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
		w.f.Stop(source.NoOffset, "directories and tables overlap many times over; the rest were not checked")
	}
	return w.budget >= 0
}

// note keeps d if it is the first of its kind.
func (w *walker) note(d *ifd.Dir, depth int) {
	const reducedBit, maskBit, oldReduced = 1, 4, 2
	kind := d.Uint(tagNewSubfileType, 0)
	reduced := kind&reducedBit != 0 || d.Uint(tagSubfileType, 0) == oldReduced
	reduced = reduced || d.Find(tagWidth) == nil && d.Find(tagJPEGStream) != nil // an Exif thumbnail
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
		if w.budget >= 0 {
			w.chain(off, e.Place(), depth+1)
		}
	}
}
