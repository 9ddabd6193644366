package png_test

import (
	"bytes"
	"compress/zlib"
	"encoding/binary"
	"encoding/hex"
	"hash/crc32"
	"slices"
	"strings"
	"testing"

	"github.com/techmd/techmd/formats/internal/formattest"
	"github.com/techmd/techmd/formats/internal/ifd/ifdtest"
	"github.com/techmd/techmd/formats/media"
)

var whole, broken = formattest.Whole, formattest.Broken

func TestFixturesAgreeWithIndependentTools(t *testing.T) { formattest.Fixtures(t, "png") }

func TestEveryTruncationIsDamaged(t *testing.T) { formattest.Truncations(t, "png", nil) }

func TestEveryUnfilledCopyIsDamaged(t *testing.T) { formattest.ZeroTails(t, "png", nil) }

func FuzzPNG(f *testing.F) { formattest.Fuzz(f, "png") }

func BenchmarkPNG(b *testing.B) { formattest.Benchmark(b, "png") }

func number(v uint32) string { return string(binary.BigEndian.AppendUint32(nil, v)) }

func chunk(name, data string) string {
	return number(uint32(len(data))) + name + data + number(crc32.ChecksumIEEE([]byte(name+data)))
}

func deflate(s string) string {
	var b bytes.Buffer
	z := zlib.NewWriter(&b)
	_, _ = z.Write([]byte(s))
	_ = z.Close()
	return b.String()
}

func header(side uint32, depth, color byte) string {
	return chunk("IHDR", number(side)+number(side)+string([]byte{depth, color, 0, 0, 0}))
}

var gray, pixel = header(1, 8, 0), chunk("IDAT", deflate("\x00\x07"))

func file(chunks string) []byte { return []byte("\x89PNG\r\n\x1a\n" + chunks + chunk("IEND", "")) }

func tagged(chunks string) []byte { return file(gray + chunks + pixel) }

func TestEveryFlippedBitIsDamage(t *testing.T) {
	data := formattest.Read(t, "png", "text.png")
	for bit := range 8 * len(data) {
		flipped := slices.Clone(data)
		flipped[bit/8] ^= 1 << (bit % 8)
		if info := formattest.Parse(t, flipped, "png"); info.Status != media.Damaged {
			t.Fatalf("with bit %d flipped: %s", bit, formattest.Describe(info))
		}
	}
}

func TestStructure(t *testing.T) {
	palette := chunk("PLTE", "rgb")
	formattest.Run(t,
		whole("bytes after IEND", append(tagged(""), "trailer"...), ""),
		whole("a chunk larger than the buffer", tagged(chunk("prVt", strings.Repeat("abc", 100_000))), ""),
		whole("an empty IDAT", file(gray+chunk("IDAT", "")+pixel), ""),
		whole("alpha", file(header(1, 8, 6)+pixel), `{"image": {"extra_samples": ["unassociated-alpha"]}}`),
		whole("a palette", file(header(1, 2, 3)+palette+pixel), `{"image": {"color_space": "palette", "bits_per_sample": [2]}}`),
		broken("no palette", file(header(1, 8, 3)+pixel), "bad-structure"),
		broken("a late palette", file(header(1, 8, 3)+pixel+palette), "bad-structure"),
		broken("no IHDR", file(pixel), "bad-structure"),
		broken("two IHDR", file(gray+gray+pixel), "bad-structure"),
		broken("no IDAT", file(gray), "bad-structure"),
		broken("no size", file(header(0, 8, 0)+pixel), "bad-structure"),
		broken("a depth that the colour type lacks", file(header(1, 4, 2)+pixel), "bad-structure"),
		broken("IDAT interrupted", file(gray+pixel+chunk("prVt", "")+pixel), "bad-structure"),
		broken("IDAT not zlib", file(gray+chunk("IDAT", "plain")), "bad-structure"),
		broken("too little data for the size", file(header(1<<31-1, 16, 6)+pixel), "truncated"),
		broken("an unknown critical chunk", tagged(chunk("CRIT", "")), "bad-structure"),
		broken("a length larger than the file", tagged(number(1<<31-1)+"tEXt"), "truncated"),
		broken("frames missing", tagged(chunk("acTL", number(2)+number(0))+chunk("fcTL", strings.Repeat("\x00", 26))), "truncated"),
	)
}

func TestDescriptiveChunks(t *testing.T) {
	physical := func(x, y uint32, unit string) string { return chunk("pHYs", number(x)+number(y)+unit) }
	v := ifdtest.Rationals(72, 1)
	exif := string(ifdtest.File(nil, ifdtest.Dir{271: ifdtest.Text("Officina"), 282: v, 283: v, 296: ifdtest.Shorts(2)}, nil))
	const author = `{"capture": {"producer": "Niccolò"}}`
	formattest.Run(t,
		whole("metres", tagged(physical(10000, 5000, "\x01")), `{"image": {"x_ppi": 254, "y_ppi": 127, "resolution": {"unit": "cm"}}}`),
		whole("no unit", tagged(physical(300, 300, "\x00")), `{"image": {"x_ppi": null}}`),
		whole("zero", tagged(physical(0, 0, "\x01")), `{"image": {"x_ppi": null}}`, "bad-tag"),
		whole("a short pHYs", tagged(physical(1, 1, "")), `{"image": {"x_ppi": null}}`, "bad-tag"),
		whole("pHYs before Exif", tagged(chunk("eXIf", exif)+physical(10000, 10000, "\x01")), `{"image": {"x_ppi": 254}}`, "disagreement"),
		whole("Exif after the picture", file(gray+pixel+chunk("eXIf", exif)), `{"capture": {"make": "Officina"}}`),
		whole("Exif in hexadecimal", tagged(chunk("zTXt", "Raw profile type exif\x00\x00"+deflate("\nexif\n  99\n"+hex.EncodeToString([]byte("Exif\x00\x00"+exif))+"\n"))),
			`{"capture": {"make": "Officina"}}`),
		whole("sRGB", tagged(chunk("sRGB", "\x00")), `{"image": {"named_color_space": "sRGB", "icc_profile": null}}`),
		whole("chromaticities", tagged(chunk("cHRM", number(31270)+number(32900)+strings.Repeat(number(6000), 6))),
			`{"image": {"white_point": [{"num": 31270, "den": 100000}, {"num": 32900}], "primaries": [{"num": 6000}, {}, {}, {}, {}, {}]}}`),
		whole("tEXt", tagged(chunk("tEXt", "Author\x00Niccol\xf2")), author),
		whole("zTXt", tagged(chunk("zTXt", "Author\x00\x00"+deflate("Niccol\xf2"))), author),
		whole("iTXt", tagged(chunk("iTXt", "Author\x00\x00\x00it\x00Autore\x00Niccolò")), author),
		whole("compressed iTXt", tagged(chunk("iTXt", "Author\x00\x01\x00\x00\x00"+deflate("Niccolò"))), author),
		whole("a profile that is not compressed", tagged(chunk("iCCP", "name\x00\x00plain")), `{"image": {"icc_profile": null}}`, "bad-tag"),
		whole("an impossible tIME", tagged(chunk("tIME", "\x07\xe7\x02\x1e\x00\x00\x00")), `{"capture": null}`, "bad-date"),
		whole("an unreadable creation time", tagged(chunk("tEXt", "Creation Time\x00last May")), `{"capture": null}`, "bad-date"),
	)
}

func TestDates(t *testing.T) {
	modified := chunk("tIME", "\x07\xe7\x04\x15\x15\x05\x32")
	for stated, want := range map[string]string{
		"":                               "2023-04-21T21:05:50Z",
		"2020-05-06T07:08:09+02:00":      "2020-05-06T07:08:09+02:00",
		"2020:05:06 07:08:09":            "2020-05-06T07:08:09",
		"Wed, 6 May 2020 07:08:09 -0330": "2020-05-06T07:08:09-03:30",
		"06 May 2020 07:08:09 GMT":       "2020-05-06T07:08:09Z",
		"Wed, 06 May 2020 07:08:09 IST":  "2020-05-06T07:08:09",
	} {
		if info := formattest.Parse(t, tagged(modified+chunk("tEXt", "Creation Time\x00"+stated)), ""); info.Capture.Created != want {
			t.Errorf("%q: want %s, got %s", stated, want, formattest.Describe(info))
		}
	}
}

func TestTextThatInflatesWithoutEndIsCut(t *testing.T) {
	info := formattest.Parse(t, tagged(chunk("zTXt", "Author\x00\x00"+deflate(strings.Repeat("a", 8<<20)))), "")
	if formattest.Want(t, info, media.OK, "limit"); len(info.Capture.Producer) != 16<<10 {
		t.Errorf("%d bytes were kept", len(info.Capture.Producer))
	}
}
