package xmlenc

import (
	"encoding/xml"
	"reflect"
	"strings"
	"testing"

	"github.com/techmd/techmd/internal/xmltree"
)

type shelf struct {
	XMLName xml.Name `xml:"urn:a shelf"`
	Count   *int64   `xml:"count,attr"`
	Link    string   `xml:"urn:b href,attr"`
	Title   string   `xml:"head>title"`
	Books   []struct {
		Year int    `xml:"year,attr"`
		Name string `xml:",chardata"`
	} `xml:"row>book"`
	Foreign *struct {
		Note string `xml:"note"`
	} `xml:"urn:b extra"`
}

func decodeShelf(t *testing.T, text string) (s shelf, err error) {
	t.Helper()
	root, err := xmltree.Parse(strings.NewReader(text))
	if err != nil {
		t.Fatal(err)
	}
	return s, Decode(root, &s)
}

func TestDecodeAgreesWithTheStandardDecoder(t *testing.T) {
	const text = `<shelf xmlns="urn:a" xmlns:b="urn:b" count=" 0 " b:href="x" other="y"><head><title> A &amp; <![CDATA[B]]></title></head>
<row><book year="1580">One</book><unknown/></row><row><book>Two</book></row><extra><note>no</note></extra><b:extra><note>yes</note></b:extra></shelf>`
	var want shelf
	if err := xml.Unmarshal([]byte(text), &want); err != nil {
		t.Fatal(err)
	}
	got, err := decodeShelf(t, text)
	if got.XMLName = want.XMLName; err != nil || !reflect.DeepEqual(got, want) {
		t.Errorf("got %+v, %v; want %+v", got, err, want)
	}
}

func TestDecodeRefusesAnotherRootAndABadNumber(t *testing.T) {
	for text, want := range map[string]string{
		`<shelf xmlns="urn:c"/>`:                                     `its root is shelf in "urn:c"`,
		"<shelf xmlns='urn:a'><row>\n<book year='x'/></row></shelf>": "line 2: book",
	} {
		if _, err := decodeShelf(t, text); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}
