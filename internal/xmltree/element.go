package xmltree

import "strings"

// The namespaces of the reserved prefixes. A namespace declaration is kept as
// an attribute in XMLNS: xmlns:p has the local name "p", and xmlns "xmlns".
const (
	XML   = "http://www.w3.org/XML/1998/namespace"
	XMLNS = "http://www.w3.org/2000/xmlns/"
)

// Name is the name of an element or attribute. Names are shared: never change one.
type Name struct {
	Space  string // the namespace's URI
	Local  string
	Prefix string // as the document wrote it
}

// Qualified returns the name as the document wrote it.
func (n *Name) Qualified() string {
	if n.Prefix == "" {
		return n.Local
	}
	return n.Prefix + ":" + n.Local
}

// Attr is an attribute.
type Attr struct {
	*Name
	Value string
}

// Element is an element. Comments and processing instructions are not kept.
// The methods that look something up take a nil element as an empty one, so
// calls can be chained.
type Element struct {
	*Name
	Line     int // where the start tag begins
	Attrs    []Attr
	Parent   *Element
	Children []*Element
	Text     string // before the first child, untrimmed
	Tail     string // between the end tag and the next sibling
}

// Is reports whether e has this namespace and local name.
func (e *Element) Is(space, local string) bool {
	return e != nil && e.Local == local && e.Space == space
}

// Lookup returns an attribute's value, untrimmed, and whether it is there.
func (e *Element) Lookup(space, local string) (string, bool) {
	if e != nil {
		for _, a := range e.Attrs {
			if a.Local == local && a.Space == space {
				return a.Value, true
			}
		}
	}
	return "", false
}

// Attr returns the trimmed value of an attribute in no namespace, or "".
func (e *Element) Attr(local string) string { return e.AttrNS("", local) }

// AttrNS returns the trimmed value of an attribute in a namespace, or "".
func (e *Element) AttrNS(space, local string) string {
	value, _ := e.Lookup(space, local)
	return Trim(value)
}

// Find returns the first element at a path of local names below e, such as
// "titleInfo/title", in whatever namespace. It returns nil if there is none.
func (e *Element) Find(path string) *Element {
	if e == nil {
		return nil
	}
	step, rest, deeper := strings.Cut(path, "/")
	for _, child := range e.Children {
		if child.Local != step {
			continue
		}
		if !deeper {
			return child
		}
		if found := child.Find(rest); found != nil {
			return found
		}
	}
	return nil
}

// All returns every element at a path of local names below e, in order.
func (e *Element) All(path string) []*Element { return e.appendAll(nil, path) }

func (e *Element) appendAll(found []*Element, path string) []*Element {
	if e == nil {
		return found
	}
	step, rest, deeper := strings.Cut(path, "/")
	for _, child := range e.Children {
		switch {
		case child.Local != step:
		case deeper:
			found = child.appendAll(found, rest)
		default:
			found = append(found, child)
		}
	}
	return found
}

// Walk calls visit for e and everything below it, in document order. Where
// visit returns false, that element's children are skipped.
func (e *Element) Walk(visit func(*Element) bool) {
	if e != nil && visit(e) {
		for _, child := range e.Children {
			child.Walk(visit)
		}
	}
}

// Value returns all the text in e and below it, trimmed.
func (e *Element) Value() string {
	if e == nil {
		return ""
	}
	if len(e.Children) == 0 {
		return Trim(e.Text)
	}
	var b strings.Builder
	e.writeText(&b)
	return Trim(b.String())
}

func (e *Element) writeText(b *strings.Builder) {
	b.WriteString(e.Text)
	for _, child := range e.Children {
		child.writeText(b)
		b.WriteString(child.Tail)
	}
}
