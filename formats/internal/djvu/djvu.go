// Package djvu reads the structure of DjVu documents (DjVu Reference, version 3).
package djvu

import (
	"encoding/binary"
	"strconv"

	"github.com/techmd/techmd/formats/internal/iff"
	"github.com/techmd/techmd/formats/internal/source"
	"github.com/techmd/techmd/formats/media"
)

const (
	magic     = "AT&TFORM"
	formAt    = 4
	maxChunks = 1_000_000
)

// Match reports whether head starts a page, a document, or a part that a document's pages share.
func Match(_ *source.File, head []byte) bool {
	if len(head) < 16 || string(head[:8]) != magic {
		return false
	}
	kind := string(head[12:16])
	return kind == "DJVU" || kind == "DJVM" || kind == "DJVI" || kind == "THUM"
}

type reader struct {
	f      *source.File
	chunks int
	pages  int
}

// Parse describes a DjVu file.
func Parse(f *source.File) {
	f.Info.MIME, f.Info.Format = "image/vnd.djvu", "DjVu"
	r := reader{f: f}
	outer, ok := r.chunkAt(formAt, f.Size)
	if !ok {
		return
	}
	if string(outer.Read(f, 4)) == "DJVM" {
		r.document(outer)
	} else {
		r.component(outer)
	}
	if extra := f.Size - outer.Body - outer.Size; extra > outer.Size&1 {
		f.Warn("trailing-data", f.Size-extra, "%d bytes follow the last chunk", extra)
	}
	if f.Stopped() {
		r.pages = 0
	}
	f.Info.Document = &media.Document{Pages: r.pages}
}

// chunkAt reads the header of a chunk that should end by end.
func (r *reader) chunkAt(at, end int64) (iff.Chunk, bool) {
	f := r.f
	b, ok := f.Bytes(at, iff.HeaderSize)
	switch r.chunks++; {
	case !ok:
		f.Damage(source.Truncated, at, "the file ends where a chunk should be")
	case r.chunks > f.Most(maxChunks):
		f.Stop(source.NoOffset, "the file has more than %d chunks; the rest was not checked", f.Most(maxChunks))
	case !iff.IsID(b):
		f.Damage(source.BadStructure, at, "a chunk is expected at byte %d", at)
	default:
		c := iff.Chunk{ID: string(b[:4]), Body: at + iff.HeaderSize, Size: int64(binary.BigEndian.Uint32(b[4:]))}
		if c.Present = min(c.Size, f.Size-c.Body); c.Present < c.Size {
			f.Damage(source.Truncated, at, "the %q chunk declares %d bytes but the file ends after %d", c.ID, c.Size, c.Present)
		} else if c.Body+c.Size > end {
			f.Damage(source.BadStructure, at, "the %q chunk runs past the end of its form", c.ID)
		}
		return c, true
	}
	return iff.Chunk{}, false
}

// inside visits the chunks of a form, each of which starts at an even offset.
func (r *reader) inside(form iff.Chunk, visit func(iff.Chunk)) {
	for at := form.Body + 4; at < form.Body+form.Present; {
		c, ok := r.chunkAt(at, form.Body+form.Size)
		if !ok {
			return
		}
		visit(c)
		at = (c.Body + c.Size + 1) &^ 1
	}
}

// component reads a page, or a form of shared data or thumbnails.
func (r *reader) component(form iff.Chunk) {
	var info []byte
	r.inside(form, func(c iff.Chunk) {
		if c.ID == "INFO" && info == nil {
			info = c.Read(r.f, 5)
		}
	})
	if string(form.Read(r.f, 4)) != "DJVU" {
		return
	}
	if r.pages++; len(info) < 5 {
		r.f.Damage(source.BadStructure, form.Offset(), "page %d has no INFO chunk", r.pages)
	} else if r.pages == 1 {
		r.f.Info.Version = strconv.Itoa(int(info[4]))
	}
}

// document reads a document of several pages. An indirect one is only an index of other files.
func (r *reader) document(form iff.Chunk) {
	const bundled, mostFiles = 0x80, 0xFFFF
	var directory iff.Chunk
	components := map[int64]bool{}
	r.inside(form, func(c iff.Chunk) {
		switch {
		case c.ID == "DIRM" && directory.ID == "":
			directory = c
		case c.ID == "FORM" && len(components) < mostFiles:
			components[c.Offset()] = true
			r.component(c)
		}
	})
	b := directory.Read(r.f, 3+4*mostFiles)
	if len(b) < 3 {
		r.f.Damage(source.BadStructure, form.Offset(), "the document has no directory")
		return
	}
	if b[0]&bundled == 0 || form.Present < form.Size {
		return
	}
	for i := range int(binary.BigEndian.Uint16(b[1:])) {
		if entry := b[min(3+4*i, len(b)):]; len(entry) < 4 || !components[int64(binary.BigEndian.Uint32(entry))] {
			r.f.Damage(source.BadOffset, directory.Offset(), "entry %d of the directory points at no part of the document", i+1)
			return
		}
	}
}
