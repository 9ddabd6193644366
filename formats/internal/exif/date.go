package exif

import (
	"cmp"
	"strings"
	"time"

	"github.com/techmd/techmd/formats/internal/source"
)

// dateTags are in order of preference, each with the tags of its fraction and its offset.
var dateTags = []struct {
	name                   string
	time, fraction, offset uint16
}{
	{"DateTimeOriginal", 36867, 37521, 36881},
	{"DateTimeDigitized", 36868, 37522, 36882},
	{"DateTime", 306, 37520, 36880},
}

// dateLayouts are TIFF's and the year-first forms that writers put in its place.
var dateLayouts = []string{"2006:01:02 15:04:05", "2006-01-02 15:04:05", "2006-01-02T15:04:05", "2006/01/02 15:04:05", "2006:01:02:15:04:05"}

// created returns the best date, and warns of every bad one.
func (t *Tags) created() string {
	var best string
	for _, tags := range dateTags {
		e := t.find(tags.time)
		if e == nil {
			continue
		}
		text := t.text(tags.time)
		date, ok := Date(text)
		if !ok {
			t.f.Warn(source.BadDate, e.Place(), "%s, %.40q, is not a date and is left out", tags.name, text)
			continue
		}
		best = cmp.Or(best, date+t.secondFraction(tags.fraction)+t.zone(tags.offset))
	}
	return best
}

// Date puts an Exif date and time in the model's form, or returns false if it is not a real one.
func Date(text string) (string, bool) {
	for _, layout := range dateLayouts {
		if len(text) != len(layout) {
			continue
		}
		if d, err := time.Parse(layout, text); err == nil {
			return source.DateTime(d.Year(), int(d.Month()), d.Day(), d.Hour(), d.Minute(), d.Second())
		}
	}
	return "", false
}

func (t *Tags) secondFraction(tag uint16) string {
	digits := t.text(tag)
	if digits == "" {
		return ""
	}
	if strings.Trim(digits, "0123456789") != "" {
		t.f.Warn(source.BadDate, t.find(tag).Place(), "the fraction of a second, %.40q, is not a number and is left out", digits)
		return ""
	}
	return "." + digits[:min(len(digits), 9)]
}

func (t *Tags) zone(tag uint16) string {
	offset := t.text(tag)
	if offset == "" || offset == ":" { // blanks around the colon mean unknown
		return ""
	}
	if !IsOffset(offset) {
		t.f.Warn(source.BadDate, t.find(tag).Place(), "the time offset, %.40q, is not one and is left out", offset)
		return ""
	}
	return offset
}

// IsOffset reports whether s is "Z" or an offset such as "+02:00", within the 14 hours that XML allows.
func IsOffset(s string) bool {
	if len(s) != len("+02:00") || s[0] != '+' && s[0] != '-' {
		return s == "Z"
	}
	_, err := time.Parse("15:04", s[1:])
	return err == nil && s[1:] <= "14:00"
}
