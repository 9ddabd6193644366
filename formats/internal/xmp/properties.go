package xmp

import (
	"strconv"
	"strings"
	"time"

	"github.com/techmd/techmd/formats/internal/exif"
	"github.com/techmd/techmd/formats/internal/source"
	"github.com/techmd/techmd/formats/media"
)

const (
	nsXMP    = "http://ns.adobe.com/xap/1.0/"
	nsDC     = "http://purl.org/dc/elements/1.1/"
	nsTIFF   = "http://ns.adobe.com/tiff/1.0/"
	nsExif   = "http://ns.adobe.com/exif/1.0/"
	nsAux    = "http://ns.adobe.com/exif/1.0/aux/"
	nsExifEX = "http://cipa.jp/exif/1.0/"
)

type (
	capture = *media.Capture
	camera  = *media.Camera
)

// properties that fill one field are in order of preference.
var properties = []struct {
	space, local string
	field        func(capture, camera) field
}{
	{nsExif, "DateTimeOriginal", func(c capture, _ camera) field { return date{&c.Created} }},
	{nsExif, "DateTimeDigitized", func(c capture, _ camera) field { return date{&c.Created} }},
	{nsXMP, "CreateDate", func(c capture, _ camera) field { return date{&c.Created} }},
	{nsXMP, "ModifyDate", func(c capture, _ camera) field { return date{&c.Created} }},
	{nsDC, "creator", func(c capture, _ camera) field { return text{&c.Producer} }},
	{nsTIFF, "Artist", func(c capture, _ camera) field { return text{&c.Producer} }},
	{nsXMP, "CreatorTool", func(c capture, _ camera) field { return text{&c.Software} }},
	{nsTIFF, "Software", func(c capture, _ camera) field { return text{&c.Software} }},
	{nsTIFF, "Make", func(c capture, _ camera) field { return text{&c.Make} }},
	{nsTIFF, "Model", func(c capture, _ camera) field { return text{&c.Model} }},
	{nsExifEX, "BodySerialNumber", func(c capture, _ camera) field { return text{&c.Serial} }},
	{nsAux, "SerialNumber", func(c capture, _ camera) field { return text{&c.Serial} }},
	{nsExifEX, "LensModel", func(_ capture, c camera) field { return text{&c.Lens} }},
	{nsAux, "Lens", func(_ capture, c camera) field { return text{&c.Lens} }},
	{nsExif, "FNumber", func(_ capture, c camera) field { return measure{&c.FNumber} }},
	{nsExif, "ExposureTime", func(_ capture, c camera) field { return measure{&c.ExposureTime} }},
	{nsExif, "FocalLength", func(_ capture, c camera) field { return measure{&c.FocalLength} }},
	{nsExifEX, "PhotographicSensitivity", func(_ capture, c camera) field { return sensitivity{&c.ISO} }},
	{nsExif, "ISOSpeedRatings", func(_ capture, c camera) field { return sensitivity{&c.ISO} }},
	{nsExif, "ShutterSpeedValue", func(_ capture, c camera) field { return fraction{&c.ShutterSpeed} }},
	{nsExif, "ApertureValue", func(_ capture, c camera) field { return fraction{&c.Aperture} }},
	{nsExif, "ExposureBiasValue", func(_ capture, c camera) field { return fraction{&c.ExposureBias} }},
	{nsExif, "MaxApertureValue", func(_ capture, c camera) field { return fraction{&c.MaxAperture} }},
	{nsExif, "ExposureProgram", func(_ capture, c camera) field { return enumeration{&c.ExposureProgram} }},
	{nsExif, "MeteringMode", func(_ capture, c camera) field { return enumeration{&c.MeteringMode} }},
	{nsExif, "LightSource", func(_ capture, c camera) field { return enumeration{&c.LightSource} }},
	{nsExif, "SensingMethod", func(_ capture, c camera) field { return enumeration{&c.SensingMethod} }},
}

// A field is a place in the model. set returns false for a value that is not of its kind.
type field interface {
	empty() bool
	set(items []string) bool
}

type text struct{ to *string }

func (t text) empty() bool { return *t.to == "" }

func (t text) set(items []string) bool {
	*t.to = source.Text([]byte(strings.Join(items, "; ")))
	return true
}

type date struct{ to *string }

func (d date) empty() bool { return *d.to == "" }

func (d date) set(items []string) (ok bool) {
	*d.to, ok = Date(items[0])
	return ok
}

// Date puts an ISO 8601 date, as XMP writes it, in the model's form. The model
// has no form for less than a day, which gives "", or for a time without
// seconds, which gives the day alone.
func Date(s string) (string, bool) {
	if date, ok := exif.Date(s); ok {
		return date, true
	}
	parses := func(layout, value string) bool {
		t, err := time.Parse(layout, value)
		return err == nil && t.Year() > 0
	}
	if parses("2006", s) || parses("2006-01", s) {
		return "", true
	}
	day, clock, hasClock := strings.Cut(s, "T")
	if !parses(time.DateOnly, day) {
		return "", false
	}
	if i := strings.IndexAny(clock, "Z+-"); i >= 0 {
		if !exif.IsOffset(clock[i:]) {
			return "", false
		}
		clock = clock[:i]
	}
	if !hasClock || parses("2006 15:04", "2000 "+clock) {
		return day, true
	}
	whole, _, _ := strings.Cut(clock, ".")
	if len(whole) == len(time.TimeOnly) && len(clock) <= len("15:04:05.999999999") && parses("2006 15:04:05", "2000 "+clock) {
		return s, true
	}
	return "", false
}

// rational reads "28/10" or "28". It gives nil for 0/0, which means unknown.
func rational(s string) (*media.Rational, bool) {
	top, bottom, isFraction := strings.Cut(s, "/")
	if !isFraction {
		bottom = "1"
	}
	num, numErr := strconv.ParseInt(top, 10, 33)
	den, denErr := strconv.ParseUint(bottom, 10, 32)
	if numErr != nil || denErr != nil || den == 0 {
		return nil, s == "0/0"
	}
	return &media.Rational{Num: num, Den: int64(den)}, true
}

type fraction struct{ to **media.Rational }

func (f fraction) empty() bool { return *f.to == nil }

func (f fraction) set(items []string) (ok bool) {
	*f.to, ok = rational(items[0])
	return ok
}

type measure struct{ to *float64 }

func (m measure) empty() bool { return *m.to == 0 }

func (m measure) set(items []string) bool {
	v, ok := rational(items[0])
	if v != nil && v.Num > 0 {
		*m.to = v.Float()
	}
	return ok
}

type sensitivity struct{ to *int }

func (s sensitivity) empty() bool { return *s.to == 0 }

func (s sensitivity) set(items []string) bool {
	const orMore = 65535
	v, err := strconv.ParseUint(items[0], 10, 31)
	if err == nil && v != orMore {
		*s.to = int(v)
	}
	return err == nil
}

type enumeration struct{ to **int }

func (e enumeration) empty() bool { return *e.to == nil }

func (e enumeration) set(items []string) bool {
	v, err := strconv.ParseUint(items[0], 10, 16)
	if err == nil {
		n := int(v)
		*e.to = &n
	}
	return err == nil
}
