package tiff

import (
	"cmp"

	"github.com/techmd/techmd/formats/internal/ifd"
	"github.com/techmd/techmd/formats/internal/source"
)

// batch is how many offsets and byte counts are in memory at once.
const batch = 8192

// chunk is a strip or a tile.
type chunk struct {
	offset, length int64
	plainSize      int64
	compression    int64
	dir            *ifd.Dir
}

// table is a directory's list of strips or tiles.
type table struct {
	dir             *ifd.Dir
	kind            string
	offsets, counts *ifd.Entry
}

func readTable(d *ifd.Dir) table {
	t := table{
		dir: d, kind: "strip",
		// Some old writers list tiles under the tags for strips.
		offsets: cmp.Or(d.Find(tagTileOffsets), d.Find(tagStripOffsets)),
		counts:  cmp.Or(d.Find(tagTileByteCounts), d.Find(tagStripByteCounts)),
	}
	if d.Find(tagTileWidth) != nil {
		t.kind = "tile"
	}
	return t
}

// checkImage checks that the file holds all of a directory's picture. It
// returns false if d is so broken that its pointers mean nothing.
func (w *walker) checkImage(d *ifd.Dir) bool {
	t := readTable(d)
	hasJPEG := w.checkJPEGStream(d)
	if !w.standard {
		w.checkExtents(t)
		return true
	}
	if t.offsets == nil && hasJPEG && (d != w.first || d.Find(tagWidth) != nil) {
		return true // an Exif thumbnail, or an old-style JPEG in one piece
	}
	l := readLayout(d)
	if fault := l.fault(); fault != "" {
		w.f.Damage(source.BadStructure, d.Offset, "the directory at byte %d %s", d.Offset, fault)
		return false
	}
	switch {
	case !w.spend(int64(len(l.bits))):
		return false
	case t.offsets == nil:
		w.f.Damage(source.BadStructure, d.Offset, "the directory at byte %d does not say where its %ss are", d.Offset, t.kind)
	case t.counts == nil && l.compression != compressionNone && !hasJPEG:
		w.f.Damage(source.BadStructure, d.Offset, "the directory at byte %d does not say how long its %ss are", d.Offset, t.kind)
	case t.offsets.Count < l.chunks() && !hasJPEG:
		w.f.Damage(source.BadStructure, t.offsets.Place(), "%d by %d pixels need %d %ss, but %d are listed",
			l.width, l.height, l.chunks(), t.kind, t.offsets.Count)
	default:
		w.checkChunks(t, &l)
	}
	return true
}

// checkJPEGStream checks the whole JPEG stream that d may point at, and reports whether there is one.
func (w *walker) checkJPEGStream(d *ifd.Dir) bool {
	off, length := d.Uint(tagJPEGStream, 0), d.Uint(tagJPEGLength, 0)
	if off == 0 || w.standard && d.Uint(tagCompression, compressionOldJPEG) != compressionOldJPEG && d.Find(tagStripOffsets) != nil {
		return false
	}
	if w.standard && readTable(d).counts != nil {
		length = 0 // the strips hold the picture, and beside them this length is often wrong
	}
	if !w.f.Has(off, max(length, 1)) {
		w.f.Damage(source.Truncated, d.Find(tagJPEGStream).Place(), "the JPEG stream at byte %d runs past the end of the file", off)
	}
	return true
}

// each calls visit for the first n chunks until that returns false. Without byte counts, length is -1.
func (w *walker) each(t table, n int64, visit func(i, offset, length int64) bool) bool {
	for first := int64(0); first < n; first += batch {
		size := min(batch, n-first)
		offsets, counts := t.offsets.Uints(first, size), t.counts.Uints(first, size)
		if int64(len(offsets)) < size || t.counts != nil && int64(len(counts)) < size {
			w.f.Damage(source.BadStructure, t.offsets.Place(), "the offsets or byte counts of %d %ss cannot be read", n, t.kind)
			return false
		}
		if !w.spend(2 * size) {
			return false
		}
		for i, offset := range offsets {
			length := int64(-1)
			if t.counts != nil {
				length = counts[i]
			}
			if !visit(first+int64(i), offset, length) {
				return false
			}
		}
	}
	return true
}

func (w *walker) inFile(t table, i, offset, length int64) bool {
	if !w.f.Has(offset, length) {
		w.f.Damage(source.Truncated, min(offset, w.f.Size), "%s %d of the directory at byte %d has %d bytes at byte %d, past the end of the file",
			t.kind, i, t.dir.Offset, length, offset)
		return false
	}
	return true
}

// checkExtents is all that can be checked without knowing how the pixels are laid out.
func (w *walker) checkExtents(t table) {
	const unused = 0xFFFFFFFF // Panasonic's, when the data is elsewhere
	if t.offsets != nil && t.counts != nil {
		w.each(t, min(t.offsets.Count, t.counts.Count), func(i, offset, length int64) bool {
			return offset == unused || w.inFile(t, i, offset, length)
		})
	}
}

func (w *walker) checkChunks(t table, l *layout) {
	needed, pixelBits := l.chunks(), l.pixelBits()
	plain := l.compression == compressionNone
	// With more strips than RowsPerStrip calls for, only their sum can be judged.
	regular := t.offsets.Count == needed || t.counts == nil
	n := t.offsets.Count
	if t.counts == nil {
		n = min(n, needed)
		w.f.Warn(source.BadTag, t.dir.Offset, "the byte counts of the %ss are missing", t.kind)
	}
	var total, absent int64
	var endsAbsent bool
	whole := w.each(t, n, func(i, offset, length int64) bool {
		var size int64
		if i < needed {
			size = l.plainSize(i, pixelBits)
		}
		switch {
		case length < 0 && plain:
			length = size
		case length < 0:
			length = 1
		case plain && regular && length > size && length == l.plainSize(0, pixelBits) && !w.f.Has(offset, length) && w.f.Has(offset, size):
			w.f.Warn(source.BadTag, t.counts.Place(), "the last strip's byte count is that of a full strip, but it holds fewer rows")
			length = size
		}
		if offset == 0 && length == 0 || i >= needed && length == 0 {
			if i < needed {
				absent, endsAbsent = absent+1, i == needed-1
			}
			return true
		}
		switch {
		case offset < w.s.HeaderSize() || length == 0:
			w.f.Damage(source.BadOffset, t.offsets.Place(), "%s %d of the directory at byte %d has no data", t.kind, i, t.dir.Offset)
			return false
		case !w.inFile(t, i, offset, length):
			return false
		case plain && regular && length < size:
			w.f.Damage(source.BadStructure, offset, "%s %d of the directory at byte %d has %d bytes, but its pixels need %d",
				t.kind, i, t.dir.Offset, length, size)
			return false
		}
		total += min(length, 1<<62-total)
		if offset > w.last.offset {
			w.last = chunk{offset, length, size, l.compression, t.dir}
		}
		return true
	})
	switch {
	case !whole:
	case absent > 0:
		w.reportAbsent(t, absent, l.tiled() && !endsAbsent)
	case plain && !regular && l.subsampling == [2]int64{1, 1} && total < times(times(l.width, l.height), pixelBits)/8:
		w.f.Damage(source.BadStructure, t.offsets.Place(), "the %ss of the directory at byte %d have %d bytes, too few for %d by %d pixels",
			t.kind, t.dir.Offset, total, l.width, l.height)
	}
}

// reportAbsent judges chunks with neither offset nor length. Maps and slide
// scans leave blank areas out in this way; elsewhere the writer never got to them.
func (w *walker) reportAbsent(t table, absent int64, innerTiles bool) {
	report := w.f.Damage
	if innerTiles || w.first.Find(tagGeoKeys) != nil || w.first.Find(tagGDALNoData) != nil {
		report = w.f.Warn
	}
	report(source.BadStructure, t.offsets.Place(), "the directory at byte %d lists %ss that were never written: %d of %d",
		t.dir.Offset, t.kind, absent, t.offsets.Count)
}
