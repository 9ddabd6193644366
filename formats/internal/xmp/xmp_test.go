package xmp_test

import (
	"strings"
	"testing"

	"golang.org/x/text/encoding/unicode"

	"github.com/techmd/techmd/formats/internal/formattest"
	"github.com/techmd/techmd/formats/internal/ifd/ifdtest"
	"github.com/techmd/techmd/formats/internal/xmp"
)

func packet(attributes, elements string) string {
	return `<x:xmpmeta xmlns:x="adobe:ns:meta/"><r:RDF xmlns:r="http://www.w3.org/1999/02/22-rdf-syntax-ns#">
	<r:Description xmlns:xap="http://ns.adobe.com/xap/1.0/" xmlns:dc="http://purl.org/dc/elements/1.1/" xmlns:other="urn:other"
	 xmlns:exif="http://ns.adobe.com/exif/1.0/" xmlns:tiff="http://ns.adobe.com/tiff/1.0/" ` + attributes + `>` + elements +
		`</r:Description></r:RDF></x:xmpmeta>`
}

func file(packet string) []byte {
	return ifdtest.Tagged(ifdtest.Dir{700: ifdtest.Blob([]byte(packet))}, nil)
}

func TestPropertiesFillWhatTagsLeaveUnsaid(t *testing.T) {
	whole := formattest.Whole
	const tool, none = `{"capture": {"software": "Forlì"}}`, `{"capture": null}`
	simple := packet(`xap:CreatorTool="Forlì"`, "")
	wide, err := unicode.UTF16(unicode.BigEndian, unicode.UseBOM).NewEncoder().String(simple)
	if err != nil {
		t.Fatal(err)
	}
	formattest.Run(t,
		whole("an attribute", file(simple), tool),
		whole("an element", file(packet("", "<xap:CreatorTool> Forl&#236; </xap:CreatorTool>")), tool),
		whole("UTF-16", file(wide), tool),
		whole("Windows-1252", file(strings.Replace(simple, "ì", "\xec", 1)), tool),
		whole("NULs after the packet", file(simple+"\x00\x00"), tool),
		whole("several creators", file(packet("", "<dc:creator><r:Seq><r:li>A &amp; B</r:li><r:li><![CDATA[<C>]]></r:li></r:Seq></dc:creator>")),
			`{"capture": {"producer": "A & B; <C>"}}`),
		whole("the original date first", file(packet(`xap:ModifyDate="2020-01-01" exif:DateTimeOriginal="2010-01-01T01:02:03Z"`, "")),
			`{"capture": {"created": "2010-01-01T01:02:03Z"}}`),
		whole("a bad date", file(packet(`xap:CreateDate="2020-02-30" xap:ModifyDate="2020-03-01"`, "")),
			`{"capture": {"created": "2020-03-01"}}`, "bad-date"),
		whole("camera settings", file(packet(`tiff:Make="M" exif:FNumber="28/10" exif:ExposureBiasValue="-1/3" exif:MeteringMode="0" exif:FocalLength="0/0"`,
			"<exif:ISOSpeedRatings><r:Seq><r:li>400</r:li></r:Seq></exif:ISOSpeedRatings>")),
			`{"capture": {"make": "M", "camera": {"f_number": 2.8, "exposure_bias": {"num": -1}, "metering_mode": 0, "iso": 400, "focal_length": null}}}`),
		whole("a bad number", file(packet(`exif:FNumber="1/0"`, "")), none, "bad-tag"),
		whole("a tag comes first", ifdtest.Tagged(ifdtest.Dir{305: ifdtest.Text("Tag"), 700: ifdtest.Blob([]byte(simple))}, nil),
			`{"capture": {"software": "Tag"}}`),
		whole("another namespace", file(packet(`other:CreatorTool="No"`, "")), none),
		whole("an ingredient's", file(packet("", `<other:Pantry><r:Bag><r:li><r:Description xap:CreatorTool="No">
			<tiff:Make>No</tiff:Make></r:Description></r:li></r:Bag></other:Pantry>`)), none),
		whole("an entity", file(`<!DOCTYPE x [<!ENTITY e SYSTEM "neighbour.txt">]>`+packet("", "<xap:CreatorTool>&e;</xap:CreatorTool>")), none, "bad-tag"),
		whole("broken after a value", file(simple[:len(simple)-25]), tool, "bad-tag"),
		whole("nested without end", file(packet(`xap:CreatorTool="Forlì"`, strings.Repeat("<a>", 100_000))), tool, "bad-tag"),
		whole("past the limit", file(packet(`xap:CreatorTool="Forlì"`, strings.Repeat("<a>ì</a>", xmp.MaxPacket/8))), tool, "limit"),
	)
}

func TestDatesKeepOnlyWhatIsStated(t *testing.T) {
	for stated, want := range map[string]string{
		"2021-02-03T04:05:06.78+01:00": "2021-02-03T04:05:06.78+01:00",
		"2021-02-03T04:05:06":          "2021-02-03T04:05:06",
		"2021:02:03 04:05:06":          "2021-02-03T04:05:06",
		"2021-02-03T04:05-08:00":       "2021-02-03",
		"2021-02":                      "",
		"2021":                         "",
	} {
		if got, ok := xmp.Date(stated); !ok || got != want {
			t.Errorf("%s: want %q, got %q, %v", stated, want, got, ok)
		}
	}
	for _, stated := range []string{
		"", "today", "0000-01-01", "2021-13-01", "2021-02-03T", "2021-02-03T4:05:06", "2021-02-03T04:05:60", "2021-02-03T04:05:06.",
		"2021-02-03T04:05:06,5", "2021-02-03T04:05:06+0100", "2021-02-03T04:05:06+15:00", "2021-02-03T04:05:06Zx", "+021-02-03",
	} {
		if got, ok := xmp.Date(stated); ok {
			t.Errorf("%q is taken for %q", stated, got)
		}
	}
}
