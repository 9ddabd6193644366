package tiff

import (
	"slices"
	"strings"

	"github.com/techmd/techmd/formats/internal/ifd"
	"github.com/techmd/techmd/formats/internal/source"
	"github.com/techmd/techmd/formats/media"
)

// rawFormat is a camera maker's format. Most have no registered type; these are the customary ones.
type rawFormat struct{ name, mime string }

var (
	cr2      = rawFormat{"Canon CR2", "image/x-canon-cr2"}
	orf      = rawFormat{"Olympus ORF", "image/x-olympus-orf"}
	iiq      = rawFormat{"Phase One IIQ", "image/x-phaseone-iiq"}
	pef      = rawFormat{"Pentax PEF", "image/x-pentax-pef"}
	otherRaw = rawFormat{"Camera raw", "image/x-dcraw"}
)

// rawMagics stand in the place of TIFF's first four bytes.
var rawMagics = map[string]rawFormat{
	"IIRO": orf, "IIRS": orf, "MMOR": orf,
	"IIU\x00": {"Panasonic RW2", "image/x-panasonic-rw2"},
}

// rawMarks follow an ordinary TIFF header.
var rawMarks = map[string]rawFormat{"CR\x02\x00": cr2, "IIII": iiq, "MMMM": iiq}

// rawMakers name the formats that only their sensor data tells from TIFF, by the start of Make.
var rawMakers = []struct {
	prefix string
	rawFormat
}{
	{"NIKON", rawFormat{"Nikon NEF", "image/x-nikon-nef"}},
	{"SONY", rawFormat{"Sony ARW", "image/x-sony-arw"}},
	{"PENTAX", pef},
	{"RICOH", pef},
	{"SAMSUNG", rawFormat{"Samsung SRW", "image/x-samsung-srw"}},
	{"HASSELBLAD", rawFormat{"Hasselblad 3FR", "image/x-hasselblad-3fr"}},
	{"SEIKO EPSON", rawFormat{"Epson ERF", "image/x-epson-erf"}},
}

// rawCompressions are used for sensor data alone.
var rawCompressions = []int64{32767, 32769, 32770, 32772, 34713, 65000, 65535}

// MatchRaw reports whether the file is a camera maker's raw file built on TIFF.
func MatchRaw(f *source.File, head []byte) bool {
	_, ok := identifyRaw(f, head)
	return ok
}

// ParseRaw names a camera raw file and reads its tags. Makers keep data in places
// of their own, so a file in which no fault is found is unknown, not ok.
func ParseRaw(f *source.File) {
	format, _ := identifyRaw(f, f.UpTo(0, source.HeadSize))
	f.Info.MIME, f.Info.Format, f.Info.Status = format.mime, format.name, media.Unknown
	w := walk(f, false)
	if w.first == nil {
		return
	}
	if w.raw != nil && w.raw.Find(tagWidth) != nil && w.raw.Find(tagBitsPerSample) != nil {
		w.describe(w.raw)
	}
	w.capture(w.first)
}

func identifyRaw(f *source.File, head []byte) (rawFormat, bool) {
	if len(head) < 16 {
		return rawFormat{}, false
	}
	format, ownMagic := rawMagics[string(head[:4])]
	if !ownMagic && !Match(f, head) {
		return rawFormat{}, false
	}
	if ownMagic {
		// Text may start with the same letters, but not go on with a small offset.
		s, ok := open(f)
		return format, ok && s.First < 1<<24
	}
	// An ordinary file's pixels start at byte 8 and may spell anything, so marks are tested further.
	format, marked := rawMarks[string(head[8:12])]
	if marked && format == iiq && (strings.Contains(string(head[12:16]), "waR") || strings.Contains(string(head[12:16]), "Raw")) {
		return format, true
	}
	s, first := firstDir(f)
	if marked && format == cr2 && s != nil && s.First >= 16 && first.Uint(tagStripOffsets, 0) != 8 {
		return format, true
	}
	var maker string
	if e := first.Find(tagMake); e != nil && (hasSensorData(s, first) || first.Find(tagPrivateData) != nil && first.Find(tagSubIFDs) != nil) {
		maker = strings.ToUpper(source.Text(e.Value().UpTo(0, 64)))
	} else if !holdsSensorData(first) {
		return rawFormat{}, false
	}
	for _, m := range rawMakers {
		if strings.HasPrefix(maker, m.prefix) {
			return m.rawFormat, true
		}
	}
	return otherRaw, true
}

// hasSensorData looks at the first directory and its first few SubIFDs.
func hasSensorData(s *ifd.Stream, first *ifd.Dir) bool {
	return holdsSensorData(first) || slices.ContainsFunc(first.Find(tagSubIFDs).Uints(0, 8), func(off int64) bool {
		d, _ := s.Dir(off)
		return holdsSensorData(d)
	})
}

func holdsSensorData(d *ifd.Dir) bool {
	photometric := d.Uint(tagPhotometric, 0)
	return photometric == photometricCFA || photometric == photometricLinearRaw || slices.Contains(rawCompressions, d.Uint(tagCompression, 0))
}
