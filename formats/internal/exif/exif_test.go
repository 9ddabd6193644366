package exif_test

import (
	"fmt"
	"math"
	"strings"
	"testing"

	"github.com/techmd/techmd/formats/internal/formattest"
	"github.com/techmd/techmd/formats/internal/ifd"
	"github.com/techmd/techmd/formats/internal/ifd/ifdtest"
)

type dir = ifdtest.Dir

var (
	text, shorts, rationals = ifdtest.Text, ifdtest.Shorts, ifdtest.Rationals
	whole, tagged           = formattest.Whole, ifdtest.Tagged
)

func signed(num, den int64) ifdtest.Value {
	return ifdtest.Value{Type: ifd.SRational, Numbers: []int64{num, den}}
}

func TestABadDateIsLeftOutAndTheRestIsRead(t *testing.T) {
	for _, date := range []string{
		"0000:00:00 00:00:00", "    :  :     :  :  ", "", "2023:04:21", "2023:04:21 21:05", "2023:04:21 21:05:50 and more",
		"2023:02:29 10:00:00", "2023:04:31 10:00:00", "2023:04:21 24:00:00", "2023:04:21 9:05:50", "21/04/2023 21:05:50", "0000:01:01 00:00:00",
	} {
		formattest.Run(t, whole(date, tagged(dir{306: text(date), 271: text("Officina")}, nil),
			`{"capture": {"created": null, "make": "Officina"}}`, "bad-date"))
	}
}

func TestTheBestDateIsGivenExactlyAsStated(t *testing.T) {
	t.Setenv("TZ", "Pacific/Kiritimati")
	modified := dir{306: text("2024:02:29 23:59:59")}
	original, digitized := text("2001:03:25 02:30:00"), text("2002:01:01 00:00:00")
	for want, exif := range map[string]dir{
		"2024-02-29T23:59:59":           {},
		"2024-02-29T23:59:59-03:30":     {36880: text("-03:30"), 36881: text("+01:00")},
		"2002-01-01T00:00:00":           {36868: digitized, 36867: text("0000:00:00 00:00:00")},
		"2001-03-25T02:30:00":           {36867: original, 36868: digitized, 36880: text("+01:00"), 36881: text("   :  ")},
		"2001-03-25T02:30:00.070+02:00": {36867: original, 37521: text("070 "), 36881: text("+02:00")},
		"2001-03-25T02:30:00.5":         {36867: original, 37521: text("5"), 36881: text("+25:00")},
		"2003-04-05T06:07:08":           {36867: text("2003-04-05 06:07:08"), 37521: text("<x>")},
	} {
		if info := formattest.Parse(t, tagged(modified, exif), ""); info.Capture.Created != want {
			t.Errorf("want %s, got %s", want, formattest.Describe(info))
		}
	}
}

func TestTextIsReadableInAnyEncoding(t *testing.T) {
	for stored, want := range map[string]string{
		"Forl\xec \x80 5":        "Forlì € 5",
		"Forlì 📷":                "Forlì 📷",
		"  Canon\x00\x00junk":    "Canon",
		"a\x01b\x1b[2J <&> \x7f": "ab[2J <&>",
	} {
		formattest.Run(t, whole(want, tagged(dir{315: text(stored)}, nil), fmt.Sprintf(`{"capture": {"producer": %q}}`, want)))
	}
	long := strings.Repeat("è", 20_000)
	if got := formattest.Parse(t, tagged(dir{315: text("x" + long)}, nil), "").Capture.Producer; !strings.HasPrefix("x"+long, got) || len(got) < 16_000 {
		t.Errorf("a long text became %.20q, of %d bytes", got, len(got))
	}
}

func TestResolutionNeedsAValueAndAUnit(t *testing.T) {
	resolution := func(v ifdtest.Value, unit int64) []byte {
		return tagged(dir{282: v, 283: v, 296: shorts(unit)}, nil)
	}
	const none = `{"image": {"x_ppi": null, "y_ppi": null, "resolution": null}}`
	float := func(v float32) ifdtest.Value {
		return ifdtest.Value{Type: ifd.Float, Numbers: []int64{int64(math.Float32bits(v))}}
	}
	formattest.Run(t,
		whole("centimetres", resolution(rationals(1000, 10), 3),
			`{"image": {"x_ppi": 254, "resolution": {"x": {"num": 1000, "den": 10}, "unit": "cm"}}}`),
		whole("an integer", resolution(shorts(400), 2), `{"image": {"y_ppi": 400}}`),
		whole("a float", resolution(float(150.5), 2), `{"image": {"y_ppi": 150.5}}`),
		whole("no absolute unit", resolution(rationals(72, 1), 1), `{"image": {"x_ppi": null, "resolution": {"unit": "none"}}}`),
		whole("0/0", resolution(rationals(0, 0), 2), none, "bad-tag"),
		whole("300/0", resolution(rationals(300, 0), 2), none, "bad-tag"),
		whole("0", resolution(rationals(0, 1), 2), none, "bad-tag"),
		whole("negative", resolution(signed(-300, 1), 2), none, "bad-tag"),
		whole("not a number", resolution(float(float32(math.NaN())), 2), none, "bad-tag"),
		whole("text", resolution(text("300"), 2), none, "bad-tag"),
		whole("an unknown unit", resolution(rationals(300, 1), 9), none, "bad-tag"),
		whole("no unit", tagged(dir{282: rationals(300, 1), 283: rationals(300, 1)}, nil), none, "bad-tag"),
		whole("one axis", tagged(dir{282: rationals(300, 1), 296: shorts(2)}, nil), none, "bad-tag"),
	)
}

func TestCameraSettings(t *testing.T) {
	all := dir{
		33434: rationals(1, 250), 33437: rationals(56, 10), 34850: shorts(0), 34855: shorts(100, 200), 37377: signed(797, 100),
		37378: rationals(497, 100), 37379: signed(-25, 10), 37380: signed(0, 3), 37381: rationals(3, 1), 37382: rationals(3, 2),
		37383: shorts(255), 37384: shorts(21), 37385: shorts(16), 37386: rationals(50, 1), 41495: shorts(2),
		41728: ifdtest.Blob([]byte{3}), 42033: text("007"), 42036: text("50 mm"),
	}
	formattest.Run(t,
		whole("all", tagged(nil, all), `{"capture": {"device": "camera", "serial": "007", "camera": {
			"lens": "50 mm", "exposure_time": 0.004, "f_number": 5.6, "exposure_program": 0, "iso": 100, "focal_length": 50,
			"shutter_speed": {"num": 797, "den": 100}, "aperture": {"num": 497, "den": 100}, "brightness": {"num": -25, "den": 10},
			"exposure_bias": {"num": 0, "den": 3}, "max_aperture": {"num": 3, "den": 1}, "subject_distance": 1.5,
			"metering_mode": 255, "light_source": 21, "flash": 16, "sensing_method": 2}}}`),
		whole("kept with the image, as in TIFF/EP", tagged(dir{33437: rationals(8, 1), 37399: shorts(7)}, nil),
			`{"capture": {"camera": {"f_number": 8, "sensing_method": 7}}}`),
		whole("marked unknown", tagged(nil, dir{
			33437: rationals(0, 0), 37379: signed(-1, 1), 37382: rationals(math.MaxUint32, 1), 37386: rationals(0, 1), 34855: shorts(65535),
		}), `{"capture": null}`),
		whole("a sensitivity past 65535", tagged(nil, dir{34855: shorts(65535), 34866: ifdtest.Longs(102400)}), `{"capture": {"camera": {"iso": 102400}}}`),
		whole("odd tags cost no other", tagged(nil, all.With(dir{33434: rationals(1, 0), 37383: text("spot"), 42036: shorts(1)})),
			`{"capture": {"camera": {"exposure_time": null, "metering_mode": null, "lens": null, "f_number": 5.6, "flash": 16}}}`, "bad-tag"),
		whole("a film scanner", tagged(nil, dir{41728: ifdtest.Blob([]byte{1})}), `{"capture": {"device": "transmission-scanner"}}`),
		whole("a print scanner", tagged(nil, dir{41728: ifdtest.Blob([]byte{2})}), `{"capture": {"device": "reflection-scanner"}}`),
	)
}

func TestColourAndOrientation(t *testing.T) {
	var format ifdtest.Format
	interop := format.Dir(8, dir{1: text("R03")}, 0)
	formattest.Run(t,
		whole("chromaticities", tagged(dir{318: rationals(313, 1000, 329, 1000), 319: rationals(64, 100, 33, 100, 3, 10, 6, 10, 15, 100, 6, 100)}, nil),
			`{"image": {"white_point": [{"num": 313}, {"num": 329}], "primaries": [{"num": 64}, {}, {}, {}, {}, {"num": 6, "den": 100}]}}`),
		whole("half a white point", tagged(dir{318: rationals(313, 1000)}, nil), `{"image": {"white_point": null}}`, "bad-tag"),
		whole("a white point of 0/0", tagged(dir{318: rationals(0, 0, 0, 0)}, nil), `{"image": {"white_point": null}}`),
		whole("sRGB", tagged(nil, dir{40961: shorts(1)}), `{"image": {"named_color_space": "sRGB"}}`),
		whole("uncalibrated", tagged(nil, dir{40961: shorts(65535)}), `{"image": {"named_color_space": null}}`),
		whole("Adobe RGB", ifdtest.File(interop, ifdtest.Gray(1, 1, 8), dir{40961: shorts(65535), 40965: ifdtest.Longs(8)}),
			`{"image": {"named_color_space": "Adobe RGB"}}`),
		whole("orientation 0", tagged(dir{274: shorts(0)}, nil), `{"image": {"orientation": null}}`, "bad-tag"),
		whole("orientation 9", tagged(dir{274: shorts(9)}, nil), `{"image": {"orientation": null}}`, "bad-tag"),
	)
}
