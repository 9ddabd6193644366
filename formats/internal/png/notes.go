package png

import (
	"bytes"
	"cmp"
	"compress/zlib"
	"encoding/binary"
	"encoding/hex"
	"io"

	"github.com/techmd/techmd/formats/internal/density"
	"github.com/techmd/techmd/formats/internal/exif"
	"github.com/techmd/techmd/formats/internal/icc"
	"github.com/techmd/techmd/formats/internal/region"
	"github.com/techmd/techmd/formats/internal/source"
	"github.com/techmd/techmd/formats/internal/xmp"
	"github.com/techmd/techmd/formats/media"
)

const (
	maxKeyword = 79
	maxText    = xmp.MaxPacket + 1 // so that the XMP reader sees that there is more
	maxProfile = source.MaxRead
)

// A note is one kind of descriptive chunk.
type note int

const (
	notePhysical note = iota
	noteProfile
	noteSRGB
	noteChromaticities
	noteExif
	noteTime
	noteAuthor
	noteSoftware
	noteCreated
	noteMake
	noteModel
	noteXMP
	noteHexExif
	noteHexXMP
	noteCount
)

var chunkNotes = map[string]note{
	"pHYs": notePhysical, "iCCP": noteProfile, "sRGB": noteSRGB, "cHRM": noteChromaticities, "eXIf": noteExif, "tIME": noteTime,
}

// keywordNotes has the specification's keywords, and those under which ImageMagick and ExifTool keep more.
var keywordNotes = map[string]note{
	"Author": noteAuthor, "Software": noteSoftware, "Creation Time": noteCreated, "XML:com.adobe.xmp": noteXMP,
	"Make": noteMake, "Model": noteModel,
	"Raw profile type exif": noteHexExif, "Raw profile type APP1": noteHexExif, "Raw profile type xmp": noteHexXMP,
}

// notes holds the place of the first chunk of each kind. They are read after
// the walk, so their order in the file does not matter.
type notes [noteCount]struct {
	name string // empty if the file has none
	data region.Region
}

func (n *notes) note(name string, data region.Region) {
	kind, ok := chunkNotes[name]
	if name == "tEXt" || name == "zTXt" || name == "iTXt" {
		keyword, _, _ := bytes.Cut(data.UpTo(0, maxKeyword+1), []byte{0})
		kind, ok = keywordNotes[string(keyword)]
	}
	if ok && n[kind].name == "" {
		n[kind].name, n[kind].data = name, data
	}
}

// fixed returns the bytes of a chunk that has one possible size, or nil.
func (n *notes) fixed(f *source.File, kind note, size int64) []byte {
	if c := n[kind]; c.name != "" && c.data.Size != size {
		f.Warn(source.BadTag, c.data.Place(0), "chunk %s has %d bytes, not %d, and is left out", c.name, c.data.Size, size)
		return nil
	}
	b, _ := n[kind].data.Bytes(0, size)
	return b
}

// content returns what follows the keyword of a text or iCCP chunk, up to limit bytes of it.
func (n *notes) content(f *source.File, kind note, limit int64) region.Region {
	c := n[kind]
	if c.name == "" {
		return region.Unpacked(nil, 0)
	}
	keyword, b, _ := bytes.Cut(c.data.UpTo(0, min(2*limit, source.MaxRead)), []byte{0})
	compressed := c.name != "tEXt"
	switch {
	case c.name == "iTXt" && len(b) >= 2:
		compressed = b[0] != 0
		_, b, _ = bytes.Cut(b[2:], []byte{0}) // the language
		_, b, _ = bytes.Cut(b, []byte{0})     // the translated keyword
	case compressed && len(b) >= 1:
		b = b[1:]
	}
	if compressed {
		z, err := zlib.NewReader(bytes.NewReader(b))
		if err == nil {
			b, err = io.ReadAll(io.LimitReader(z, limit))
		}
		if err != nil {
			f.Warn(source.BadTag, c.data.Place(0), "chunk %s, %.80q, cannot be decompressed and is left out", c.name, keyword)
			b = nil
		} else if int64(len(b)) == limit {
			f.Warn(source.Limit, c.data.Place(0), "chunk %s, %.80q, was decompressed only up to %d KiB", c.name, keyword, limit>>10)
		}
	}
	return region.Unpacked(b, c.data.Place(0))
}

func (n *notes) text(f *source.File, kind note) string {
	content := n.content(f, kind, maxText)
	return source.Text(content.UpTo(0, content.Size))
}

// hexProfile decodes a "Raw profile": a name, a length, and lines of hexadecimal digits.
func (n *notes) hexProfile(f *source.File, kind note) region.Region {
	content := n.content(f, kind, maxText)
	text := content.UpTo(0, content.Size)
	for range 2 {
		_, text, _ = bytes.Cut(bytes.TrimSpace(text), []byte("\n"))
	}
	b, err := hex.AppendDecode(nil, bytes.ReplaceAll(text, []byte("\n"), nil))
	if err != nil {
		f.Warn(source.BadTag, content.Place(0), "a profile in a text chunk is not hexadecimal to its end")
	}
	return region.Unpacked(b, content.Place(0))
}

// describe prefers PNG's own chunks for the picture, and Exif, then XMP, for its capture.
func (n *notes) describe(f *source.File) {
	n.describeColor(f)
	n.describeResolution(f)
	if n[noteExif].name != "" {
		exif.Read(f, n[noteExif].data)
	} else if block := n.hexProfile(f, noteHexExif); block.Size > 0 {
		exif.Read(f, block)
	}
	packet := n.content(f, noteXMP, maxText)
	if packet.Size == 0 {
		packet = n.hexProfile(f, noteHexXMP)
	}
	c := f.Capture()
	c.Producer = cmp.Or(c.Producer, n.text(f, noteAuthor))
	c.Software = cmp.Or(c.Software, n.text(f, noteSoftware))
	c.Make = cmp.Or(c.Make, n.text(f, noteMake))
	c.Model = cmp.Or(c.Model, n.text(f, noteModel))
	c.Created = cmp.Or(c.Created, n.creationTime(f))
	if packet.Size > 0 {
		xmp.Read(f, packet)
	}
	c.Created = cmp.Or(c.Created, n.modificationTime(f))
}

func (n *notes) describeColor(f *source.File) {
	image := f.Info.Image
	if profile := n.content(f, noteProfile, int64(f.Most(maxProfile))); profile.Size > 0 {
		icc.Read(f, profile)
	}
	if n.fixed(f, noteSRGB, 1) != nil && image.ICCVersion == "" {
		image.NamedSpace = "sRGB"
	}
	if b := n.fixed(f, noteChromaticities, 32); b != nil {
		values := make([]media.Rational, 8)
		for i := range values {
			values[i] = media.Rational{Num: int64(binary.BigEndian.Uint32(b[4*i:])), Den: 100_000}
		}
		image.WhitePoint, image.Primaries = values[:2:2], values[2:]
	}
}

func (n *notes) describeResolution(f *source.File) {
	const unitless, metre = 0, 1
	b := n.fixed(f, notePhysical, 9)
	if b == nil {
		return
	}
	s := density.Statement{Name: "pHYs", Offset: n[notePhysical].data.Place(0)}
	s.X = media.Rational{Num: int64(binary.BigEndian.Uint32(b)), Den: 1}
	s.Y = media.Rational{Num: int64(binary.BigEndian.Uint32(b[4:])), Den: 1}
	switch {
	case b[8] == metre:
		s.X.Den, s.Y.Den, s.Unit = 100, 100, density.CM
	case b[8] != unitless:
		f.Warn(source.BadTag, s.Offset, "the pHYs resolution has the unknown unit %d and is left out", b[8])
		return
	case s.X == s.Y: // says only that pixels are square
		return
	default:
		s.Unit = density.None
	}
	density.State(f, s)
}
