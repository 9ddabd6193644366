package png

import (
	"encoding/binary"
	"strings"
	"time"

	"github.com/techmd/techmd/formats/internal/exif"
	"github.com/techmd/techmd/formats/internal/source"
	"github.com/techmd/techmd/formats/internal/xmp"
)

// creationTime reads the forms that the editions of PNG suggest, ISO 8601 and RFC 1123, and Exif's.
func (n *notes) creationTime(f *source.File) string {
	text := n.text(f, noteCreated)
	if text == "" {
		return ""
	}
	if date, ok := xmp.Date(text); ok {
		return date
	}
	if date, ok := mailDate(text); ok {
		return date
	}
	f.Warn(source.BadDate, n[noteCreated].data.Place(0), "the creation time, %.40q, is not a date and is left out", text)
	return ""
}

// mailDate reads an RFC 1123 date. Of zones given by name only GMT counts: the others are ambiguous.
func mailDate(text string) (string, bool) {
	if _, rest, hasWeekday := strings.Cut(text, ", "); hasWeekday {
		text = rest
	}
	words := strings.Fields(text)
	if len(words) < 4 || len(words) > 5 {
		return "", false
	}
	t, err := time.Parse("2 Jan 2006 15:04:05", strings.Join(words[:4], " "))
	if err != nil {
		return "", false
	}
	date, ok := source.DateTime(t.Year(), int(t.Month()), t.Day(), t.Hour(), t.Minute(), t.Second())
	switch zone := words[len(words)-1]; {
	case !ok || len(words) == 4:
	case zone == "GMT" || zone == "UT" || zone == "UTC":
		date += "Z"
	case len(zone) == len("+0200") && exif.IsOffset(zone[:3]+":"+zone[3:]):
		date += zone[:3] + ":" + zone[3:]
	}
	return date, ok
}

// modificationTime reads tIME, which PNG defines as UTC.
func (n *notes) modificationTime(f *source.File) string {
	b := n.fixed(f, noteTime, 7)
	if b == nil {
		return ""
	}
	date, ok := source.DateTime(int(binary.BigEndian.Uint16(b)), int(b[2]), int(b[3]), int(b[4]), int(b[5]), int(b[6]))
	if !ok {
		f.Warn(source.BadDate, n[noteTime].data.Place(0), "chunk tIME is not a date and is left out")
		return ""
	}
	return date + "Z"
}
