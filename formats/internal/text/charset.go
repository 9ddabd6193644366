package text

import (
	"bufio"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/htmlindex"
	"golang.org/x/text/encoding/ianaindex"

	"github.com/techmd/techmd/formats/internal/source"
	"github.com/techmd/techmd/formats/media"
)

// lookupCharset returns a label's preferred name, and its encoding where there is one to decode with.
func lookupCharset(label string) (string, encoding.Encoding, bool) {
	if strings.EqualFold(label, "ascii") { // which browsers take for windows-1252
		label = "US-ASCII"
	}
	e, err := ianaindex.MIME.Encoding(label)
	if err != nil {
		if e, err = htmlindex.Get(label); err != nil {
			return "", nil, false
		}
	}
	if e == nil { // registered, but with no decoder
		return strings.ToUpper(label), nil, true
	}
	name, err := ianaindex.MIME.Name(e)
	return name, e, err == nil
}

// decodes reports whether the decoder gets through the text with nothing to replace.
func decodes(c content, e encoding.Encoding) bool {
	for r := bufio.NewReader(e.NewDecoder().Reader(c.open())); ; {
		if char, _, err := r.ReadRune(); err != nil || char == utf8.RuneError {
			return err != nil
		}
	}
}

// describe fills in the charset and line breaks. A byte order mark outranks
// the declared label, which outranks what the bytes prove, unless they
// disprove it. It returns the single-byte or legacy encoding that was declared, if any.
func describe(c content, n census, label string) (*media.Text, encoding.Encoding) {
	f := c.f
	t := &media.Text{Charset: c.charset, ByteOrder: c.order, BOM: c.bom, LineBreak: n.lineBreak()}
	f.Info.Text = t
	if n.hasZeros() { // the census stopped there, and proves nothing
		t.LineBreak = ""
		return t, nil
	}
	name, legacy, known := "", encoding.Encoding(nil), false
	if label != "" {
		if name, legacy, known = lookupCharset(label); !known {
			f.Warn(source.BadTag, source.NoOffset, "the declared charset %.40q is not a registered one", label)
		}
	}
	isUnicode := strings.HasPrefix(name, "UTF-") && name != "UTF-7" || strings.HasPrefix(name, "ISO-10646-")
	if c.endsInsideCharacter() || n.cut && !n.malformed && (c.bom || name == "UTF-8" || name == "" && n.multiByte) {
		f.Damage(source.Truncated, f.Size, "the text ends inside a character")
	}
	contradicted := false
	switch proven := n.charset(); {
	case c.wide != nil:
		contradicted = known && (!isUnicode || name == "UTF-8")
	case c.bom && n.malformed:
		t.Charset = ""
		f.Warn(source.Disagreement, 0, "the file has UTF-8's byte order mark but its bytes are not UTF-8")
	case c.bom:
		contradicted = known && name != "UTF-8"
	case !known:
		t.Charset = proven
	case name == "UTF-8" && !n.malformed:
		t.Charset = name
	case isUnicode || name == "US-ASCII":
		t.Charset, contradicted = proven, proven != name
	default:
		if t.Charset = name; proven == "UTF-8" {
			f.Warn(source.Disagreement, source.NoOffset, "the file declares %s but its bytes read as UTF-8", name)
		} else if proven == "" && legacy != nil && !decodes(c, legacy) {
			f.Warn(source.Disagreement, source.NoOffset, "the file declares %s but holds bytes that are no character in it", name)
		}
		return t, legacy
	}
	if contradicted {
		f.Warn(source.Disagreement, source.NoOffset, "the file declares %s but its bytes are not that", name)
	}
	return t, nil
}
