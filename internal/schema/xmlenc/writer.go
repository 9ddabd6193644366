// Package xmlenc writes XML from structs that carry encoding/xml's tags.
//
// It exists because encoding/xml cannot write namespace prefixes, which the
// profiles' readers expect, and costs more than hashing a small file does.
// Unlike it, this encoder leaves out zero values and elements with no content
// (a pointer forces one), and gives an element its parent's namespace unless
// its tag or its XMLName names another.
package xmlenc

import (
	"encoding/xml"
	"io"
	"strconv"
	"unicode/utf8"
)

// Namespaces of attributes that many schemas share.
const (
	XLink = "http://www.w3.org/1999/xlink"
	XSI   = "http://www.w3.org/2001/XMLSchema-instance"
	xmlNS = "http://www.w3.org/XML/1998/namespace"
)

var usualPrefixes = map[string]string{
	XLink: "xlink", XSI: "xsi",
	"http://www.loc.gov/METS/":                   "mets",
	"http://www.loc.gov/mix/v20":                 "mix",
	"http://www.loc.gov/audioMD/":                "audioMD",
	"http://www.loc.gov/videoMD/":                "videoMD",
	"http://www.loc.gov/AMD/":                    "amd",
	"http://www.loc.gov/VMD/":                    "vmd",
	"info:lc/xmlns/textMD-v3":                    "textMD",
	"http://www.loc.gov/premis/v3":               "premis",
	"info:lc/xmlns/premis-v2":                    "premis",
	"http://www.loc.gov/mods/v3":                 "mods",
	"http://cosimo.stanford.edu/sdr/metsrights/": "metsrights",
	"http://purl.org/dc/elements/1.1/":           "dc",
	"http://purl.org/dc/terms/":                  "dct",
	"http://www.vraweb.org/vracore4.htm":         "vra",
	"http://purl.org/pico/1.0/":                  "pico",
	"http://www.iccu.sbn.it/metaAG1.pdf":         "mag",
	"http://www.niso.org/pdfs/DataDict.pdf":      "niso",
	"http://www.w3.org/TR/xlink":                 "xlink",
	"urn:techmd:record":                          "techmd",
}

const declaration = `<?xml version="1.0" encoding="UTF-8"?>`

type binding struct{ prefix, space string }

type element struct {
	prefix   string
	name     xml.Name
	start    int // where its start tag begins in buf
	bindings int // how many were in scope before it
	filled   bool
	children bool
}

// Encoder writes one indented document.
type Encoder struct {
	w        io.Writer
	buf      []byte
	stack    []element
	bindings []binding
	inTag    bool // the innermost start tag still lacks its ">"
	err      error
}

// NewEncoder starts a document on w.
func NewEncoder(w io.Writer) *Encoder {
	e := &Encoder{w: w, buf: make([]byte, 0, 8<<10), stack: make([]element, 0, 16), bindings: make([]binding, 0, 8)}
	e.buf = append(e.buf, declaration...)
	return e
}

// Start opens an element. An empty name.Space means the parent's.
func (e *Encoder) Start(name xml.Name) {
	el := element{name: name, start: len(e.buf), bindings: len(e.bindings)}
	e.closeTag()
	e.newline(len(e.stack))
	declare := false
	if n := len(e.stack); n > 0 && (name.Space == "" || name.Space == e.stack[n-1].name.Space) {
		el.name.Space, el.prefix = e.stack[n-1].name.Space, e.stack[n-1].prefix
	} else if name.Space != "" {
		el.prefix, declare = e.prefix(name.Space)
	}
	e.buf = appendName(append(e.buf, '<'), el.prefix, name.Local)
	e.stack, e.inTag = append(e.stack, el), true
	if declare {
		e.bind(el.prefix, el.name.Space)
	}
}

// Declare binds a namespace on the element just started, so that its descendants need not.
func (e *Encoder) Declare(space string) {
	if prefix, isNew := e.prefix(space); isNew {
		e.bind(prefix, space)
	}
}

// Attr adds an attribute to the element just started.
func (e *Encoder) Attr(name xml.Name, value string) {
	prefix := ""
	if name.Space != "" {
		e.Declare(name.Space)
		prefix, _ = e.prefix(name.Space)
	}
	e.buf = appendName(append(e.buf, ' '), prefix, name.Local)
	e.buf = append(appendEscaped(append(e.buf, '=', '"'), value, true), '"')
	e.stack[len(e.stack)-1].filled = true
}

// Text adds character data. What XML cannot hold becomes U+FFFD.
func (e *Encoder) Text(s string) {
	e.closeTag()
	e.buf = appendEscaped(e.buf, s, false)
	e.stack[len(e.stack)-1].filled = true
}

// Raw adds an element that is already well-formed markup and declares its own namespaces.
func (e *Encoder) Raw(markup []byte) {
	e.closeTag()
	e.newline(len(e.stack))
	e.buf = append(e.buf, markup...)
	parent := &e.stack[len(e.stack)-1]
	parent.filled, parent.children = true, true
}

// End closes the innermost element.
func (e *Encoder) End() {
	el := e.pop()
	if e.inTag {
		e.buf, e.inTag = append(e.buf, '/', '>'), false
	} else {
		if el.children {
			e.newline(len(e.stack))
		}
		e.buf = append(appendName(append(e.buf, '<', '/'), el.prefix, el.name.Local), '>')
	}
	if n := len(e.stack); n > 0 {
		e.stack[n-1].filled, e.stack[n-1].children = true, true
	}
	// Every open element now has content, so nothing buffered can be taken back.
	if len(e.buf) > 64<<10 && e.w != nil {
		e.flush()
	}
}

// endOrDrop closes the innermost element, or takes it back if it has no content.
func (e *Encoder) endOrDrop() {
	if e.stack[len(e.stack)-1].filled {
		e.End()
		return
	}
	el := e.pop()
	e.inTag = e.buf[el.start] == '>'
	e.buf = e.buf[:el.start]
}

// Close ends the document and returns the first error in writing it.
func (e *Encoder) Close() error {
	for len(e.stack) > 0 {
		e.End()
	}
	e.buf = append(e.buf, '\n')
	e.flush()
	return e.err
}

func (e *Encoder) flush() {
	if e.err == nil {
		_, e.err = e.w.Write(e.buf)
	}
	e.buf = e.buf[:0]
}

func (e *Encoder) pop() element {
	el := e.stack[len(e.stack)-1]
	e.stack, e.bindings = e.stack[:len(e.stack)-1], e.bindings[:el.bindings]
	return el
}

func (e *Encoder) closeTag() {
	if e.inTag {
		e.buf, e.inTag = append(e.buf, '>'), false
	}
}

func (e *Encoder) newline(depth int) {
	const indent = "\n                                        "
	e.buf = append(e.buf, indent[:min(1+depth, len(indent))]...)
}

func (e *Encoder) prefix(space string) (prefix string, isNew bool) {
	if space == xmlNS {
		return "xml", false
	}
	for _, b := range e.bindings {
		if b.space == space {
			return b.prefix, false
		}
	}
	prefix = usualPrefixes[space]
	for _, b := range e.bindings {
		if b.prefix == prefix {
			prefix = ""
		}
	}
	if prefix == "" {
		prefix = "ns" + strconv.Itoa(len(e.bindings))
	}
	return prefix, true
}

func (e *Encoder) bind(prefix, space string) {
	e.bindings = append(e.bindings, binding{prefix, space})
	e.buf = appendName(append(e.buf, ' '), "xmlns", prefix)
	e.buf = append(appendEscaped(append(e.buf, '=', '"'), space, true), '"')
}

func appendName(b []byte, prefix, local string) []byte {
	if prefix != "" {
		b = append(append(b, prefix...), ':')
	}
	return append(b, local...)
}

func appendEscaped(b []byte, s string, inAttr bool) []byte {
	done := 0
	for i := 0; i < len(s); {
		c := s[i]
		if c > '>' && c < utf8.RuneSelf || c >= '\'' && c < '<' || c == ' ' {
			i++
			continue
		}
		r, width := utf8.DecodeRuneInString(s[i:])
		if escaped := escape(r, inAttr); escaped != "" {
			b = append(append(b, s[done:i]...), escaped...)
			done = i + width
		}
		i += width
	}
	return append(b, s[done:]...)
}

func escape(r rune, inAttr bool) string {
	switch {
	case r == '&':
		return "&amp;"
	case r == '<':
		return "&lt;"
	case r == '>':
		return "&gt;"
	case r == '\r':
		return "&#xD;"
	case r == '"' && inAttr:
		return "&quot;"
	case r == '\n' && inAttr:
		return "&#xA;"
	case r == '\t' && inAttr:
		return "&#x9;"
	case r < ' ' && r != '\n' && r != '\t', r == utf8.RuneError, r == 0xFFFE, r == 0xFFFF:
		return "\uFFFD"
	}
	return ""
}
