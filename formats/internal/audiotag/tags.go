// Package audiotag reads the tags that sound files share (ID3, APE, Lyrics3,
// Vorbis comments) for their extent and for who made the file, when and with what.
package audiotag

import (
	"cmp"
	"regexp"
	"strconv"
	"strings"
	"time"

	"github.com/techmd/techmd/formats/internal/source"
)

// Tags is what one tag says of a file's making.
type Tags struct{ Created, Software, Producer string }

// Apply fills the capture fields that are still empty, so the most trusted tag goes first.
func (t Tags) Apply(f *source.File) {
	if t == (Tags{}) {
		return
	}
	c := f.Capture()
	c.Created, c.Software, c.Producer = cmp.Or(c.Created, t.Created), cmp.Or(c.Software, t.Software), cmp.Or(c.Producer, t.Producer)
}

var (
	// EBU Tech 3285 allows any of these separators.
	fullDate = regexp.MustCompile(`^(\d{4})[-_:./ ]?(\d\d)[-_:./ ]?(\d\d)` +
		`(?:[T ](\d\d)(?:[-_:. ](\d\d)(?:[-_:. ](\d\d)(\.\d{1,9})?)?)? ?(Z|[-+](?:0\d|1[0-3]):?[0-5]\d|[-+]14:?00)?)?$`)
	partialDate = regexp.MustCompile(`^[12]\d{3}(-(0[1-9]|1[0-2]))?$`)
)

// Date converts a tag's date to the model's form. A year or month alone names
// no day and is left out; a time without seconds leaves the day. Anything else
// that is no date is left out with a warning.
func Date(f *source.File, off int64, name, text string) string {
	date, ok := parseDate(text)
	if !ok && !partialDate.MatchString(text) {
		f.Warn(source.BadDate, off, "%s is %.40q, which is no date", name, text)
	}
	return date
}

func parseDate(text string) (string, bool) {
	if t, err := time.Parse(time.ANSIC, text); err == nil {
		text = t.Format(time.DateTime)
	}
	m := fullDate.FindStringSubmatch(text)
	if m == nil {
		return "", false
	}
	var n [6]int
	for i := range n {
		n[i], _ = strconv.Atoi(m[i+1]) // digits, or absent
	}
	date, ok := source.DateTime(n[0], n[1], n[2], n[3], n[4], n[5])
	switch zone := m[8]; {
	case !ok:
		return "", false
	case m[6] == "":
		day, _, _ := strings.Cut(date, "T")
		return day, true
	case len(zone) == len("+0100"):
		return date + m[7] + zone[:3] + ":" + zone[3:], true
	default:
		return date + m[7] + zone, true
	}
}
