package object

import (
	"regexp"
	"slices"
	"strings"

	"github.com/techmd/techmd/internal/config"
	"github.com/techmd/techmd/internal/schema/dc"
	"github.com/techmd/techmd/internal/schema/xsd"
)

// New returns an object with its description and no files yet.
func New(settings config.Description) (*Object, Faults) {
	s := settings.Object
	o := &Object{Settings: settings, About: dc.Record{
		Identifier: List(s.ID), Title: List(s.Title), Creator: List(s.Creator), Publisher: List(s.Publisher),
		Subject: List(s.Subjects...), Description: List(s.Abstract), Date: List(s.Date), Type: List(s.Type),
		Format: List(s.Extent), Language: List(s.Language),
	}}
	var faults Faults
	faults.OneOf("object.numbering", s.Numbering, "pages", "leaves")
	if src := settings.Source; !(min(src.WidthMM, src.HeightMM) >= 0 && max(src.WidthMM, src.HeightMM) < 1e9) {
		faults.Add("source.width_mm and source.height_mm must be positive numbers")
	}
	if s.Description != "" {
		ready, err := readReady(s.Description)
		if err != nil {
			faults.Add("object.description: %v", err)
			return o, faults
		}
		o.Ready = ready
		o.About.Fill(ready.about())
	}
	return o, faults
}

// List returns the values that are not blank, trimmed.
func List(values ...string) []string {
	var list []string
	for _, v := range values {
		if v = strings.TrimSpace(v); v != "" {
			list = append(list, v)
		}
	}
	return list
}

// First returns the first value, or "".
func First(values []string) string {
	if len(values) == 0 {
		return ""
	}
	return values[0]
}

// Need adds a fault if a setting has no value.
func (f *Faults) Need(key, value, meaning string) {
	if strings.TrimSpace(value) == "" {
		f.Add("%s is missing: %s", key, meaning)
	}
}

// OneOf adds a fault if a setting has a value outside a closed list.
func (f *Faults) OneOf(key, value string, list ...string) {
	if value != "" && !slices.Contains(list, value) {
		f.Add("%s is %q: choose from %s", key, value, strings.Join(list, ", "))
	}
}

// URI adds a fault if a setting has a value that is not a URI.
func (f *Faults) URI(key, value string) {
	if !xsd.IsURI(value) {
		f.Add("%s is %q, which is not a valid address: percent-encode its odd characters", key, value)
	}
}

var (
	isoDate   = regexp.MustCompile(`^\d{4}(-(0[1-9]|1[0-2])(-(0[1-9]|[12]\d|3[01]))?)?$`)
	yearRange = regexp.MustCompile(`^(\d{4}) ?[-–] ?(\d{4})$`)
)

// Range reads dates as one range: "1580", "1593-1595", "1477-09-20/1478-02-06",
// or two values. A single date is both ends. Free text is not a range.
func Range(dates ...string) (start, end string, ok bool) {
	if len(dates) == 1 {
		if m := yearRange.FindStringSubmatch(dates[0]); m != nil {
			dates = m[1:]
		} else {
			dates = strings.Split(dates[0], "/")
		}
	}
	if len(dates) == 0 || len(dates) > 2 {
		return "", "", false
	}
	start, end = strings.TrimSpace(dates[0]), strings.TrimSpace(dates[len(dates)-1])
	if !isoDate.MatchString(start) || !isoDate.MatchString(end) || end < start[:min(len(start), len(end))] {
		return "", "", false
	}
	return start, end, true
}
