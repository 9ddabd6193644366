package jpeg_test

import (
	"bytes"
	"encoding/binary"
	"image"
	"image/jpeg"
	"slices"
	"testing"

	"github.com/techmd/techmd/formats/internal/formattest"
	"github.com/techmd/techmd/formats/internal/ifd/ifdtest"
	"github.com/techmd/techmd/formats/media"
)

var whole, broken = formattest.Whole, formattest.Broken

func TestFixturesAgreeWithIndependentTools(t *testing.T) { formattest.Fixtures(t, "jpeg") }

func TestEveryTruncationIsDamaged(t *testing.T) { formattest.Truncations(t, "jpeg", nil) }

func TestEveryUnfilledCopyIsDamaged(t *testing.T) { formattest.ZeroTails(t, "jpeg", nil) }

func FuzzJPEG(f *testing.F) { formattest.Fuzz(f, "jpeg") }

func BenchmarkJPEG(b *testing.B) { formattest.Benchmark(b, "jpeg") }

const soi, eoi = "\xff\xd8", "\xff\xd9"

func segment(marker byte, body string) string {
	return string(binary.BigEndian.AppendUint16([]byte{0xFF, marker}, uint16(len(body)+2))) + body
}

// The parts of a grey picture of 16 by 8 pixels. Its scan is never decoded.
var (
	table = segment(0xDB, "\x00"+string(bytes.Repeat([]byte{1}, 64)))
	frame = segment(0xC0, "\x08\x00\x08\x00\x10\x01\x01\x11\x00")
	scan  = segment(0xDA, "\x01\x01\x00\x00\x3f\x00") + "data\xff\x00"
)

func file(parts string) []byte { return []byte(soi + parts + eoi) }

func tagged(segments string) []byte { return file(segments + table + frame + scan) }

func jfif(unit, x, y byte) string {
	return segment(0xE0, "JFIF\x00\x01\x02"+string([]byte{unit, 0, x, 0, y, 0, 0}))
}

func exif(num, den int64) string {
	v := ifdtest.Rationals(num, den)
	return segment(0xE1, "Exif\x00\x00"+string(ifdtest.File(nil, ifdtest.Dir{282: v, 283: v, 296: ifdtest.Shorts(2)}, nil)))
}

func TestStructure(t *testing.T) {
	threeComponents := segment(0xC0, "\x08\x00\x08\x00\x10\x03\x01\x11\x00\x02\x11\x00\x03\x11\x00")
	restarts := table + segment(0xDD, "\x00\x01") + frame + scan
	noHeight := table + segment(0xC0, "\x08\x00\x00\x00\x10\x01\x01\x11\x00") + scan
	formattest.Run(t,
		whole("bytes after the end marker", append(tagged(""), "\x00\x00\xff\xd8 trailer"...), `{"image": {"width": 16, "height": 8}}`),
		whole("fill bytes before markers", file("\xff\xff"+table+frame+scan+"\xff\xff"), ""),
		whole("stray bytes between segments", file(table+"\x00junk"+frame+scan), "", "bad-structure"),
		whole("12 bits", file(table+segment(0xC1, "\x0c\x00\x08\x00\x10\x01\x01\x11\x00")+scan),
			`{"image": {"bits_per_sample": [12], "jpeg": {"process": "extended"}}}`),
		whole("lossless, with no table", file(segment(0xC3, "\x10\x00\x08\x00\x10\x01\x01\x11\x00")+scan),
			`{"image": {"bits_per_sample": [16], "jpeg": {"process": "lossless", "quality": null}}}`),
		whole("JPEG-LS", file(segment(0xF7, "\x08\x00\x08\x00\x10\x01\x01\x11\x00")+scan+"\xff\x7f"),
			`{"mime": "image/jls", "image": {"compression": "jpeg-ls", "jpeg": null}}`),
		whole("the height in DNL", file(noHeight+segment(0xDC, "\x00\x05")), `{"image": {"height": 5}}`),
		whole("restart markers", file(restarts+"\xff\xd0more"), ""),
		broken("no height", file(noHeight), "bad-structure"),
		broken("a restart marker skipped", file(restarts+"\xff\xd1more"), "bad-structure"),
		broken("closed before its last restart interval", file(restarts), "truncated"),
		broken("closed after a few bytes", file(table+segment(0xC0, "\x08\x10\x00\x10\x00\x01\x01\x11\x00")+scan), "truncated"),
		broken("closed before its last component", file(table+threeComponents+scan), "truncated"),
		broken("no scan", file(table+frame), "bad-structure"),
		broken("no frame", file(table+scan), "bad-structure"),
		broken("no table", file(frame+scan), "bad-structure"),
		broken("two frames", file(table+frame+frame+scan), "bad-structure"),
		broken("a segment of no length", tagged("\xff\xe1\x00\x00"), "bad-structure"),
		broken("cut, with another file after it", []byte(soi+table+frame+scan+string(tagged(""))), "bad-structure"),
	)
}

func TestAThumbnailsEndMarkerDoesNotHideACut(t *testing.T) {
	data := formattest.Read(t, "jpeg", "exif-icc-thumbnail.jpg")
	end := bytes.Index(data, []byte(eoi)) + len(eoi)
	if end == len(data) {
		t.Fatal("the fixture has no thumbnail")
	}
	formattest.Want(t, formattest.Parse(t, data[:end], "jpg"), media.Damaged, "truncated")
}

func TestAMarkerIsFoundAtEveryPlaceInTheBuffer(t *testing.T) {
	for n := 65536 - 120; n < 65536; n++ {
		data := file(table + frame + scan + string(bytes.Repeat([]byte{1}, n)))
		formattest.Want(t, formattest.Parse(t, data, ""), media.OK)
	}
}

// The standard library's encoder scales its tables as the IJG library does.
func TestQualityIsTheEncodersSetting(t *testing.T) {
	for quality := 1; quality <= 100; quality++ {
		var b bytes.Buffer
		if err := jpeg.Encode(&b, image.NewGray(image.Rect(0, 0, 8, 8)), &jpeg.Options{Quality: quality}); err != nil {
			t.Fatal(err)
		}
		if got := formattest.Parse(t, b.Bytes(), "").Image.JPEG.Quality; got != quality {
			t.Errorf("quality %d is estimated as %d", quality, got)
		}
	}
}

func TestResolution(t *testing.T) {
	formattest.Run(t,
		whole("JFIF", tagged(jfif(1, 200, 100)), `{"format_version": "1.02", "image": {"x_ppi": 200, "y_ppi": 100}}`),
		whole("square pixels", tagged(jfif(0, 1, 1)), `{"image": {"x_ppi": null, "resolution": null}}`),
		whole("an aspect ratio", tagged(jfif(0, 2, 1)), `{"image": {"x_ppi": null, "resolution": {"unit": "none"}}}`),
		whole("zero", tagged(jfif(1, 0, 0)), `{"image": {"x_ppi": null}}`, "bad-tag"),
		whole("Exif wins", tagged(jfif(1, 72, 72)+exif(300, 1)), `{"image": {"x_ppi": 300}}`, "disagreement"),
		whole("Exif wins from before JFIF", tagged(exif(300, 1)+jfif(1, 72, 72)), `{"image": {"x_ppi": 300}}`, "disagreement"),
		whole("rounding is no disagreement", tagged(jfif(2, 28, 28)+exif(72, 1)), `{"image": {"x_ppi": 72}}`),
		whole("JFIF where Exif's is bad", tagged(jfif(1, 150, 150)+exif(0, 0)), `{"image": {"x_ppi": 150}}`, "bad-tag"),
		whole("an Exif block that is none", tagged(jfif(1, 150, 150)+segment(0xE1, "Exif\x00\x00nothing here")), `{"image": {"x_ppi": 150}}`, "bad-tag"),
	)
}

func TestAProfileInSeveralSegments(t *testing.T) {
	data := formattest.Read(t, "jpeg", "exif-icc-thumbnail.jpg")
	profile := data[bytes.Index(data, []byte("acsp"))-36:]
	parts := slices.Collect(slices.Chunk(profile[:binary.BigEndian.Uint32(profile)], 250))
	part := func(i byte) string {
		return segment(0xE2, "ICC_PROFILE\x00"+string([]byte{i, byte(len(parts))})+string(parts[i-1]))
	}
	const named = `{"image": {"icc_profile": "Fixture RGB"}}`
	formattest.Run(t,
		whole("in order", tagged(part(1)+part(2)), named),
		whole("out of order", tagged(part(2)+jfif(0, 1, 1)+part(1)), named),
		whole("twice", tagged(part(1)+part(2)+part(1)+part(2)), named),
		whole("one missing", tagged(part(1)), `{"image": {"icc_profile": null}}`, "bad-tag"),
	)
}

func TestPicturesAfterTheFirst(t *testing.T) {
	second := tagged("")
	build := func(offset int) []byte {
		entries := make([]byte, 32)
		binary.LittleEndian.PutUint32(entries[20:], uint32(len(second)))
		binary.LittleEndian.PutUint32(entries[24:], uint32(offset))
		return tagged(segment(0xE2, "MPF\x00"+string(ifdtest.File(nil, ifdtest.Dir{0xB002: ifdtest.Blob(entries)}, nil))))
	}
	first := build(len(build(0)) - len(soi+"....MPF\x00"))
	formattest.Run(t,
		whole("whole", slices.Concat(first, second), ""),
		whole("dropped", first, "", "bad-tag"),
		broken("cut", slices.Concat(first, second[:40]), "truncated"),
	)
}
