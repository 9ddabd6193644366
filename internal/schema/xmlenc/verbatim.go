package xmlenc

import "github.com/techmd/techmd/internal/xmltree"

// Verbatim is elements of another document, written with the prefixes that they
// had there: a value such as xsi:type="pico:Thesaurus" depends on them.
type Verbatim []*xmltree.Element

// EncodeXML writes the elements.
func (v Verbatim) EncodeXML(e *Encoder) {
	for _, el := range v {
		e.Raw(appendElement(nil, el, inherited(el)))
	}
}

// inherited returns the namespace declarations that el has from its ancestors.
func inherited(el *xmltree.Element) []xmltree.Attr {
	var attrs []xmltree.Attr
	seen := map[string]bool{}
	for at := el; at != nil; at = at.Parent {
		for _, a := range at.Attrs {
			if a.Space == xmltree.XMLNS && !seen[a.Local] {
				seen[a.Local] = true
				if at != el {
					attrs = append(attrs, a)
				}
			}
		}
	}
	return attrs
}

func appendElement(b []byte, el *xmltree.Element, extra []xmltree.Attr) []byte {
	b = appendName(append(b, '<'), el.Prefix, el.Local)
	for _, a := range append(extra, el.Attrs...) {
		b = appendName(append(b, ' '), a.Prefix, a.Local)
		b = append(appendEscaped(append(b, '=', '"'), a.Value, true), '"')
	}
	b = appendEscaped(append(b, '>'), el.Text, false)
	for _, child := range el.Children {
		b = appendEscaped(appendElement(b, child, nil), child.Tail, false)
	}
	return append(appendName(append(b, '<', '/'), el.Prefix, el.Local), '>')
}
