package xmp

import (
	"bytes"
	"encoding/xml"
	"errors"
	"io"
	"strings"

	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"

	"github.com/techmd/techmd/formats/internal/source"
)

const (
	nsRDF    = "http://www.w3.org/1999/02/22-rdf-syntax-ns#"
	maxDepth = 64
	maxItems = 64
)

// values holds the texts of the properties asked for: one for a simple
// property, one for each item of a list.
type values map[xml.Name][]string

// asUTF8 converts the UTF-16 that XMP allows and the Windows-1252 that some writers use.
func asUTF8(packet []byte, isUTF8 bool) []byte {
	decoder := charmap.Windows1252.NewDecoder()
	switch {
	case bytes.HasPrefix(packet, []byte("<\x00")), bytes.HasPrefix(packet, []byte("\xFF\xFE")):
		decoder = unicode.UTF16(unicode.LittleEndian, unicode.UseBOM).NewDecoder()
	case bytes.HasPrefix(packet, []byte("\x00<")), bytes.HasPrefix(packet, []byte("\xFE\xFF")):
		decoder = unicode.UTF16(unicode.BigEndian, unicode.UseBOM).NewDecoder()
	case isUTF8:
		return packet
	}
	converted, _ := decoder.Bytes(packet) // both decoders replace what they cannot read
	return converted
}

// collect fills v with the properties of the document itself. Those nested in
// others, such as its history and ingredients, describe other things. What
// came before an error is kept.
func (v values) collect(packet []byte) error {
	d := xml.NewDecoder(bytes.NewReader(packet))
	d.CharsetReader = func(_ string, r io.Reader) (io.Reader, error) { return r, nil }
	var (
		depth, root int // root is the depth of rdf:RDF, once that is open
		property    xml.Name
		text        strings.Builder
	)
	for {
		token, err := d.Token()
		if err != nil {
			return err
		}
		switch t := token.(type) {
		case xml.StartElement:
			text.Reset()
			switch depth++; {
			case depth > maxDepth:
				return errors.New("its elements are nested too deeply")
			case root == 0 && t.Name == xml.Name{Space: nsRDF, Local: "RDF"}:
				root = depth
			case root > 0 && depth == root+1:
				for _, attr := range t.Attr {
					v.add(attr.Name, attr.Value)
				}
			case root > 0 && depth == root+2:
				property = t.Name
			}
		case xml.CharData:
			text.Write(t)
		case xml.EndElement:
			switch {
			case depth == root:
				return nil
			case root > 0 && (depth == root+2 || depth == root+4 && t.Name == xml.Name{Space: nsRDF, Local: "li"}):
				v.add(property, text.String())
			}
			text.Reset()
			depth--
		}
	}
}

func (v values) add(name xml.Name, text string) {
	items, wanted := v[name]
	if !wanted || len(items) == maxItems {
		return
	}
	if text = source.Text([]byte(text)); text != "" {
		v[name] = append(items, text)
	}
}
