package xmltree

import (
	"errors"
	"slices"
	"strings"
)

// builder turns tokens into a tree.
type builder struct {
	done func(*Element) error
	root *Element
	open []frame
	// children holds the finished children of every open element, so that each
	// element's list is allocated once, at its final size.
	children []*Element
	held     int // elements and attributes in the tree
}

type frame struct {
	element    *Element
	firstChild int
	heldBefore int
	text       []byte // since the last child that was kept
}

func (b *builder) add(kind tokenKind, s *scanner) error {
	switch kind {
	case textToken:
		f := &b.open[len(b.open)-1]
		f.text = append(f.text, s.text...)
	case startToken:
		return b.start(s)
	case emptyToken:
		if err := b.start(s); err != nil {
			return err
		}
		return b.end()
	case endToken:
		return b.end()
	}
	return nil
}

func (b *builder) start(s *scanner) error {
	e := &Element{Name: s.name, Line: s.line}
	if len(s.attrs) > 0 {
		e.Attrs = slices.Clone(s.attrs)
	}
	depth := len(b.open)
	if depth == 0 {
		b.root = e
	} else {
		e.Parent = b.open[depth-1].element
	}
	b.open = slices.Grow(b.open, 1)[:depth+1]
	f := &b.open[depth]
	*f = frame{element: e, firstChild: len(b.children), heldBefore: b.held, text: f.text[:0]}
	if b.held += 1 + len(e.Attrs); b.held > MaxElements {
		return s.unsupported("the document has more than %d elements and attributes, the most that techmd holds", MaxElements)
	}
	return nil
}

func (b *builder) end() error {
	f := &b.open[len(b.open)-1]
	b.open = b.open[:len(b.open)-1]
	e := f.element
	b.flush(f)
	if own := b.children[f.firstChild:]; len(own) > 0 {
		e.Children = slices.Clone(own)
		clear(own)
		b.children = b.children[:f.firstChild]
	}
	var err error
	if b.done != nil {
		err = b.done(e)
	}
	switch {
	case err != nil && !errors.Is(err, Drop):
		return err
	case e.Parent == nil:
	case err != nil:
		b.held = f.heldBefore
		if parent := &b.open[len(b.open)-1]; blank(parent.text) {
			parent.text = parent.text[:0]
		}
	default:
		if len(e.Children) == 0 { // done may have let them go
			b.held = f.heldBefore + 1 + len(e.Attrs)
		}
		b.flush(&b.open[len(b.open)-1])
		b.children = append(b.children, e)
	}
	return nil
}

// flush gives the pending text to the frame's last child, or to its element.
func (b *builder) flush(f *frame) {
	if len(f.text) == 0 {
		return
	}
	if len(b.children) > f.firstChild {
		b.children[len(b.children)-1].Tail = share(f.text)
	} else {
		f.element.Text = share(f.text)
	}
	f.text = f.text[:0]
}

// share returns text as a string, without allocating for mere indentation.
func share(text []byte) string {
	const (
		spaces = "\n                                                                "
		tabs   = "\n\t\t\t\t\t\t\t\t\t\t\t\t\t\t\t\t"
	)
	for _, indent := range [...]string{spaces, tabs} {
		if len(text) <= len(indent) && indent[:len(text)] == string(text) {
			return indent[:len(text)]
		}
	}
	return string(text)
}

func blank(text []byte) bool {
	return !slices.ContainsFunc(text, func(c byte) bool { return !isSpace(c) })
}

func isSpace(c byte) bool { return c == ' ' || c == '\n' || c == '\t' || c == '\r' }

// Trim removes XML white space from both ends of s.
func Trim(s string) string {
	if s == "" || s[0] > ' ' && s[len(s)-1] > ' ' {
		return s
	}
	return strings.Trim(s, " \n\t\r")
}
