package xmlenc

import (
	"encoding/xml"
	"reflect"
	"strings"
	"testing"

	"pgregory.net/rapid"
)

type sample struct {
	XMLName xml.Name `xml:"http://www.loc.gov/mix/v20 mix"`
	Empty   struct {
		Inner string `xml:"a>b"`
	} `xml:"empty"`
	Width  int      `xml:"size>width"`
	Height *int     `xml:"size>height"`
	Depth  int      `xml:"size>depth"`
	Notes  []string `xml:"note"`
	Href   string   `xml:"http://www.w3.org/1999/xlink href,attr"`
}

func TestZeroValuesAndEmptyElementsAreLeftOutUnlessPointedAt(t *testing.T) {
	got := string(Marshal(sample{Width: 3, Height: new(0), Notes: []string{"a<b"}, Href: "\"\n"}))
	want := `<?xml version="1.0" encoding="UTF-8"?>
<mix:mix xmlns:mix="http://www.loc.gov/mix/v20" xmlns:xlink="http://www.w3.org/1999/xlink" xlink:href="&quot;&#xA;">
 <mix:size>
  <mix:width>3</mix:width>
  <mix:height>0</mix:height>
 </mix:size>
 <mix:note>a&lt;b</mix:note>
</mix:mix>
`
	if got != want {
		t.Errorf("got\n%s\nwant\n%s", got, want)
	}
}

func TestAnyBytesGiveWellFormedTextThatReadsBack(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		text := rapid.OneOf(rapid.String(), rapid.Map(rapid.SliceOf(rapid.Byte()), func(b []byte) string { return string(b) })).Draw(t, "text")
		want := strings.Map(func(r rune) rune {
			if r < ' ' && !strings.ContainsRune("\t\r\n", r) || r == 0xFFFE || r == 0xFFFF {
				return '\uFFFD'
			}
			return r
		}, text)
		var back sample
		if err := xml.Unmarshal(Marshal(sample{Notes: []string{text}, Href: text}), &back); err != nil {
			t.Fatal(err)
		}
		if back.Href != want || back.Notes[0] != want {
			t.Fatalf("%q came back as %q and %q", text, back.Href, back.Notes[0])
		}
	})
}

func TestADocumentLargerThanTheBufferIsWhole(t *testing.T) {
	notes := strings.Fields(strings.Repeat("word ", 20000))
	var back sample
	if err := xml.Unmarshal(Marshal(sample{Notes: notes}), &back); err != nil || !reflect.DeepEqual(back.Notes, notes) {
		t.Fatalf("%d notes came back, error %v", len(back.Notes), err)
	}
}
