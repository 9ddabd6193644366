// Package exif turns the descriptive tags of TIFF and Exif 3.0 into the model.
// A tag that cannot be used is a warning and costs no other tag.
package exif

import (
	"cmp"

	"github.com/techmd/techmd/formats/internal/density"
	"github.com/techmd/techmd/formats/internal/ifd"
	"github.com/techmd/techmd/formats/internal/region"
	"github.com/techmd/techmd/formats/internal/source"
	"github.com/techmd/techmd/formats/media"
)

// Header may stand before an Exif block's TIFF header.
const Header = "Exif\x00\x00"

// Tags that point at further directories.
const (
	TagExifIFD    = 34665
	TagGPSIFD     = 34853
	TagInteropIFD = 40965
)

const (
	tagInteropIndex      = 1
	tagMake              = 271
	tagModel             = 272
	tagOrientation       = 274
	tagXResolution       = 282
	tagYResolution       = 283
	tagResolutionUnit    = 296
	tagSoftware          = 305
	tagArtist            = 315
	tagWhitePoint        = 318
	tagPrimaries         = 319
	tagColorSpace        = 40961
	tagFileSource        = 41728
	tagBodySerial        = 42033
	tagUniqueCameraModel = 50708
	tagCameraSerial      = 50735
)

var (
	resolutionUnits = map[int64]string{1: density.None, 2: density.Inch, 3: density.CM}
	fileSources     = map[int]string{1: "transmission-scanner", 2: "reflection-scanner", 3: "camera"}
)

// Tags are an image's directory and the Exif directory that it points at.
type Tags struct {
	f           *source.File
	stream      *ifd.Stream
	image, exif *ifd.Dir
}

// Of returns the tags of a directory that has been read.
func Of(f *source.File, stream *ifd.Stream, image *ifd.Dir) *Tags {
	t := &Tags{f: f, stream: stream, image: image}
	t.exif = t.follow(image, TagExifIFD)
	return t
}

// Read records everything in an Exif block that another format embeds. The
// thumbnail's directory is not read: it describes another picture.
func Read(f *source.File, block region.Region) {
	if n := int64(len(Header)); string(block.UpTo(0, 5)) == Header[:5] {
		block = block.Part(n, block.Size-n)
	}
	stream, ok := ifd.Open(block)
	if !ok {
		f.Warn(source.BadTag, block.Place(0), "the Exif block has no TIFF header")
		return
	}
	dir, err := stream.Dir(stream.First)
	if dir == nil {
		f.Warn(source.BadTag, block.Place(0), "the first directory of the Exif block %v", err)
		return
	}
	t := Of(f, stream, dir)
	t.Capture()
	t.Orientation()
	t.Resolution("Exif")
	t.Color()
}

func (t *Tags) follow(from *ifd.Dir, tag uint16) *ifd.Dir {
	off := from.Uint(tag, 0)
	if off == 0 {
		return nil
	}
	if off == from.Offset {
		t.f.Warn(source.BadOffset, from.Find(tag).Place(), "tag %d points at its own directory", tag)
		return nil
	}
	dir, err := t.stream.Dir(off)
	if dir == nil {
		t.f.Warn(source.BadTag, from.Find(tag).Place(), "the directory of tag %d %v", tag, err)
	}
	return dir
}

// find looks in both directories, since TIFF/EP keeps Exif's tags with the image's.
func (t *Tags) find(tag uint16) *ifd.Entry {
	if e := t.image.Find(tag); e != nil {
		return e
	}
	return t.exif.Find(tag)
}

// Capture records who made the picture, when and with what, where that is not known yet.
func (t *Tags) Capture() {
	c := t.f.Capture()
	c.Make = cmp.Or(c.Make, t.text(tagMake))
	c.Model = cmp.Or(c.Model, t.text(tagModel), t.text(tagUniqueCameraModel))
	c.Serial = cmp.Or(c.Serial, t.text(tagBodySerial), t.text(tagCameraSerial))
	c.Software = cmp.Or(c.Software, t.text(tagSoftware))
	c.Producer = cmp.Or(c.Producer, t.text(tagArtist))
	c.Created = cmp.Or(c.Created, t.created())
	if v, ok := t.integer(tagFileSource); ok {
		c.Device = cmp.Or(c.Device, fileSources[v])
	}
	if camera := t.camera(); c.Camera == nil && camera != (media.Camera{}) {
		c.Camera = &camera
	}
}

// Orientation records how the picture is to be turned, where that is not known yet.
func (t *Tags) Orientation() {
	switch v, ok := t.integer(tagOrientation); {
	case ok && v >= 1 && v <= 8:
		t.f.Info.Image.Orientation = cmp.Or(t.f.Info.Image.Orientation, v)
	case ok:
		t.f.Warn(source.BadTag, t.find(tagOrientation).Place(), "the orientation is %d, not 1 to 8, and is left out", v)
	}
}

// Resolution records the resolution, under a name for messages. TIFF's default
// unit is not applied: writers that state none seldom mean inches.
func (t *Tags) Resolution(name string) {
	xTag, yTag := t.image.Find(tagXResolution), t.image.Find(tagYResolution)
	if (xTag == nil) != (yTag == nil) {
		t.f.Warn(source.BadTag, cmp.Or(xTag, yTag).Place(), "the %s resolution is given for one axis only and is left out", name)
	}
	x, y := t.rationals(xTag, 1), t.rationals(yTag, 1)
	if x == nil || y == nil {
		return
	}
	unit, ok := resolutionUnits[t.image.Uint(tagResolutionUnit, 0)]
	if !ok {
		t.f.Warn(source.BadTag, xTag.Place(), "the %s resolution, %d/%d by %d/%d, has no known unit and is left out",
			name, x[0].Num, x[0].Den, y[0].Num, y[0].Den)
		return
	}
	density.State(t.f, density.Statement{Resolution: media.Resolution{X: x[0], Y: y[0], Unit: unit}, Name: name, Offset: xTag.Place()})
}

// Color records the colorimetry, where that is not known yet. It comes after
// any ICC profile, which overrules a colour space that is only named.
func (t *Tags) Color() {
	image := t.f.Info.Image
	if image.WhitePoint == nil {
		image.WhitePoint = t.fractions(t.image.Find(tagWhitePoint), 2)
	}
	if image.Primaries == nil {
		image.Primaries = t.fractions(t.image.Find(tagPrimaries), 6)
	}
	if image.ICCVersion != "" || image.NamedSpace != "" {
		return
	}
	const sRGB, uncalibrated = 1, 0xFFFF
	switch space, _ := t.integer(tagColorSpace); space {
	case sRGB:
		image.NamedSpace = "sRGB"
	case uncalibrated: // DCF 2.0 names its optional colour space in the interoperability index
		if index := t.follow(t.exif, TagInteropIFD).Find(tagInteropIndex); index != nil && string(index.Value().UpTo(0, 3)) == "R03" {
			image.NamedSpace = "Adobe RGB"
		}
	}
}
