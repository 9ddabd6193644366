package jpeg

import (
	"bytes"
	"cmp"
	"encoding/binary"
	"fmt"
	"slices"

	"github.com/techmd/techmd/formats/internal/density"
	"github.com/techmd/techmd/formats/internal/exif"
	"github.com/techmd/techmd/formats/internal/icc"
	"github.com/techmd/techmd/formats/internal/ifd"
	"github.com/techmd/techmd/formats/internal/region"
	"github.com/techmd/techmd/formats/internal/source"
	"github.com/techmd/techmd/formats/internal/xmp"
	"github.com/techmd/techmd/formats/media"
)

// What application segments start with.
const (
	jfifID  = "JFIF\x00"
	exifID  = "Exif\x00"
	xmpID   = "http://ns.adobe.com/xap/1.0/\x00"
	iccID   = "ICC_PROFILE\x00"
	mpfID   = "MPF\x00"
	adobeID = "Adobe"
)

var jfifUnits = map[byte]string{0: density.None, 1: density.Inch, 2: density.CM}

// applications are the application segments that describe the picture. They are
// gathered first and read afterwards, so their order in the file does not matter.
type applications struct {
	jfif, exif, xmp, mpf *region.Region
	profile              []profilePart
	adobe                bool
	transform            byte
}

type profilePart struct {
	number byte
	count  byte
	data   region.Region
}

// note keeps the place of a segment; body holds the same bytes, for now.
func (a *applications) note(marker byte, segment region.Region, body []byte) {
	is := func(m byte, id string, least int) bool {
		return marker == m && len(body) >= len(id)+least && string(body[:len(id)]) == id
	}
	after := func(n int) *region.Region {
		rest := segment.Part(int64(n), segment.Size-int64(n))
		return &rest
	}
	switch {
	case is(app0, jfifID, 7) && a.jfif == nil:
		a.jfif = after(len(jfifID))
	case is(app1, exifID, 1) && a.exif == nil:
		a.exif = after(len(exif.Header))
	case is(app1, xmpID, 0) && a.xmp == nil:
		a.xmp = after(len(xmpID))
	case is(app2, mpfID, 0) && a.mpf == nil:
		a.mpf = after(len(mpfID))
	case is(app2, iccID, 2) && len(a.profile) < 255:
		a.profile = append(a.profile, profilePart{body[len(iccID)], body[len(iccID)+1], *after(len(iccID) + 2)})
	case is(app14, adobeID, 7):
		a.adobe, a.transform = true, body[len(adobeID)+6]
	}
}

// describe reads the segments. Exif's resolution is preferred to JFIF's, which
// holds only whole numbers and which encoders write unasked.
func (a *applications) describe(f *source.File) {
	a.readProfile(f)
	if a.exif != nil {
		exif.Read(f, *a.exif)
	}
	if a.jfif != nil {
		readJFIF(f, *a.jfif)
	}
	if a.xmp != nil {
		xmp.Read(f, *a.xmp)
	}
}

func readJFIF(f *source.File, segment region.Region) {
	b, ok := segment.Bytes(0, 7)
	if !ok {
		return
	}
	if b[0] > 0 {
		f.Info.Version = fmt.Sprintf("%d.%02d", b[0], b[1])
	}
	x, y := int64(binary.BigEndian.Uint16(b[3:])), int64(binary.BigEndian.Uint16(b[5:]))
	switch unit, known := jfifUnits[b[2]]; {
	case !known:
		f.Warn(source.BadTag, segment.Place(2), "the JFIF resolution has the unknown unit %d and is left out", b[2])
	case unit != density.None || x != y: // equal densities with no unit say only that pixels are square
		density.State(f, density.Statement{
			Resolution: media.Resolution{X: media.Rational{Num: x, Den: 1}, Y: media.Rational{Num: y, Den: 1}, Unit: unit},
			Name:       "JFIF", Offset: segment.Place(2), Whole: true,
		})
	}
}

// readProfile joins the numbered parts of an ICC profile (ICC.1, annex B.4).
func (a *applications) readProfile(f *source.File) {
	if len(a.profile) == 0 {
		return
	}
	slices.SortStableFunc(a.profile, func(x, y profilePart) int { return cmp.Compare(x.number, y.number) })
	if a.profile[len(a.profile)-1].number > 1 || a.profile[0].count == 1 { // some writers repeat the whole profile
		a.profile = slices.CompactFunc(a.profile, func(x, y profilePart) bool { return x.number == y.number })
	}
	first := a.profile[0]
	if len(a.profile) < int(first.count) {
		f.Warn(source.BadTag, first.data.Place(0), "the ICC profile has only %d of its %d segments and is left out", len(a.profile), first.count)
		return
	}
	if len(a.profile) == 1 {
		icc.Read(f, first.data)
		return
	}
	parts := make([][]byte, len(a.profile))
	for i, part := range a.profile {
		parts[i] = part.data.UpTo(0, part.data.Size)
	}
	icc.Read(f, region.Unpacked(bytes.Join(parts, nil), first.data.Place(0)))
}

// checkExtraImages checks the pictures that a multi-picture index (CIPA DC-007)
// places after the end marker. Editors often drop them and keep the index, so
// only one that starts and does not end is damage.
func (a *applications) checkExtraImages(f *source.File) {
	const tagEntries, entrySize, maxImages = 0xB002, 16, 256
	if a.mpf == nil {
		return
	}
	index, ok := ifd.Open(*a.mpf)
	if !ok {
		return
	}
	dir, _ := index.Dir(index.First)
	e := dir.Find(tagEntries)
	if e == nil {
		return
	}
	for b := e.Value().UpTo(0, maxImages*entrySize); len(b) >= entrySize; b = b[entrySize:] {
		size, relative := int64(index.Order.Uint32(b[4:])), int64(index.Order.Uint32(b[8:]))
		start := a.mpf.Place(relative)
		if relative == 0 || f.Has(start, size) {
			continue
		}
		if bytes.Equal(f.UpTo(start, 2), []byte{0xFF, soi}) && !bytes.Equal(f.UpTo(f.Size-2, 2), []byte{0xFF, eoi}) {
			f.Damage(source.Truncated, start, "the further picture at byte %d runs past the end of the file", start)
		} else {
			f.Warn(source.BadTag, e.Place(), "the multi-picture index lists a picture that the file does not hold")
		}
	}
}
