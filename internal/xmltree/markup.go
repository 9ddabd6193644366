package xmltree

import "strings"

var (
	textEscaper = strings.NewReplacer("&", "&amp;", "<", "&lt;", ">", "&gt;", "\r", "&#xD;")
	attrEscaper = strings.NewReplacer("&", "&amp;", "<", "&lt;", `"`, "&quot;", "\r", "&#xD;", "\n", "&#xA;", "\t", "&#x9;")
)

// Markup returns e as XML that means the same wherever it is embedded: it
// declares every namespace in force at e, also those that only a value such as
// xsi:type uses, and shuts out the host's default namespace.
func (e *Element) Markup() string {
	attrs := append([]Attr(nil), e.Attrs...)
	declared := map[string]bool{}
	for at := e; at != nil; at = at.Parent {
		for _, a := range at.Attrs {
			if a.Space == XMLNS && !declared[a.Local] {
				if declared[a.Local] = true; at != e {
					attrs = append(attrs, a)
				}
			}
		}
	}
	unprefixed := false
	e.Walk(func(x *Element) bool {
		unprefixed = unprefixed || x.Space == ""
		return !unprefixed
	})
	if unprefixed && !declared["xmlns"] {
		attrs = append(attrs, Attr{Name: &Name{Space: XMLNS, Local: "xmlns"}})
	}
	var b strings.Builder
	e.write(&b, attrs)
	return b.String()
}

func (e *Element) write(b *strings.Builder, attrs []Attr) {
	b.WriteString("<" + e.Qualified())
	for _, a := range attrs {
		b.WriteString(" " + a.Qualified() + `="` + attrEscaper.Replace(a.Value) + `"`)
	}
	if e.Text == "" && len(e.Children) == 0 {
		b.WriteString("/>")
		return
	}
	b.WriteString(">" + textEscaper.Replace(e.Text))
	for _, child := range e.Children {
		child.write(b, child.Attrs)
		b.WriteString(textEscaper.Replace(child.Tail))
	}
	b.WriteString("</" + e.Qualified() + ">")
}
