package grammar

import (
	"fmt"
	"slices"
	"strings"

	"github.com/techmd/techmd/internal/xmltree"
)

// Kind is a kind of fault.
type Kind uint8

// The kinds of fault.
const (
	Namespace Kind = iota // the right name in the wrong namespace
	Content               // a child that is missing, unknown, repeated or out of order
	Attribute             // an attribute that is missing or unknown
	Value                 // text that its type does not allow
)

const schemaInstance = "http://www.w3.org/2001/XMLSchema-instance"

// Checker checks elements against grammars.
type Checker struct {
	// Fault is told of each fault.
	Fault func(kind Kind, line int, message string)
	// Done, if set, picks descendants that were checked earlier.
	Done func(*xmltree.Element) bool

	tolerated []string
}

// Check checks e and what it holds. top is the root of the vocabulary: e or an
// ancestor. Where e has no place in the grammar, the check of its parent says so.
func (c Checker) Check(g *Grammar, top, e *xmltree.Element) {
	c.tolerated = g.tolerated
	if p := g.locate(top, e); p != nil {
		c.element(e, p, e != top && g.locate(top, e.Parent).space != e.Parent.Space)
	}
}

func (g *Grammar) locate(top, e *xmltree.Element) *particle {
	if e == top {
		return find(g.roots, e.Local)
	}
	if parent := g.locate(top, e.Parent); parent != nil {
		return parent.model.child(e.Local)
	}
	return nil
}

func find(list []particle, local string) *particle {
	if i := index(list, local); i >= 0 {
		return &list[i]
	}
	return nil
}

func index(list []particle, local string) int {
	for i := range list {
		if list[i].local == local {
			return i
		}
	}
	return -1
}

func (m *model) child(local string) *particle {
	for _, list := range m.choices {
		if p := find(list, local); p != nil {
			return p
		}
	}
	return nil
}

func (c Checker) report(kind Kind, e *xmltree.Element, format string, args ...any) {
	c.Fault(kind, e.Line, fmt.Sprintf(format, args...))
}

// element goes by local names, so that a wrong namespace is one fault and hides no
// others. A child that only shares its parent's wrong namespace is not reported again.
func (c Checker) element(e *xmltree.Element, p *particle, parentAstray bool) {
	astray := e.Space != p.space
	if astray && (!parentAstray || e.Space != e.Parent.Space) {
		c.report(Namespace, e, "<%s> is in %s, but belongs in %s", e.Qualified(), DescribeSpace(e.Space), p.space)
	}
	m := p.model
	if m.unchecked {
		return
	}
	c.attributes(e, m)
	if m.text != nil {
		if len(e.Children) > 0 {
			c.report(Content, e.Children[0], "<%s> holds only text, not <%s>", e.Local, e.Children[0].Qualified())
		} else if !m.text.accepts(e.Text) {
			c.report(Value, e, "<%s> is %.80q, but must be %s", e.Local, e.Text, m.text.want)
		}
		return
	}
	stray := xmltree.Trim(e.Text)
	c.children(e, m)
	for _, child := range e.Children {
		if stray == "" {
			stray = xmltree.Trim(child.Tail)
		}
		if p := m.child(child.Local); p != nil && (c.Done == nil || !c.Done(child)) {
			c.element(child, p, astray)
		}
	}
	if stray != "" {
		c.report(Content, e, "<%s> cannot hold the text %.40q", e.Local, stray)
	}
}

// DescribeSpace names a namespace in a message.
func DescribeSpace(space string) string {
	if space == "" {
		return "no namespace"
	}
	return fmt.Sprintf("the namespace %.100s", space)
}

func (c Checker) attributes(e *xmltree.Element, m *model) {
	for _, a := range e.Attrs {
		if a.Space == xmltree.XMLNS || a.Space == schemaInstance {
			continue
		}
		i := slices.IndexFunc(m.attributes, func(p particle) bool { return p.local == a.Local && p.space == a.Space })
		switch {
		case i >= 0:
			if t := m.attributes[i].model.text; !t.accepts(a.Value) {
				c.report(Value, e, "%s of <%s> is %.80q, but must be %s", a.Qualified(), e.Local, a.Value, t.want)
			}
		case m.otherAttrs && a.Space != "" && a.Space != e.Space, a.Space == "" && slices.Contains(c.tolerated, a.Local):
		case find(m.attributes, a.Local) != nil:
			c.report(Namespace, e, "%s of <%s> is in %s, but belongs in %s", a.Qualified(), e.Local, DescribeSpace(a.Space), DescribeSpace(find(m.attributes, a.Local).space))
		default:
			c.report(Attribute, e, "<%s> cannot have the attribute %s%s", e.Local, a.Qualified(), allowed(m.attributes))
		}
	}
	for _, p := range m.attributes {
		if p.required && !slices.ContainsFunc(e.Attrs, func(a xmltree.Attr) bool { return a.Local == p.local }) {
			c.report(Attribute, e, "<%s> lacks the attribute %s", e.Local, p.local)
		}
	}
}

func allowed(list []particle) string {
	if len(list) == 0 {
		return ""
	}
	names := make([]string, len(list))
	for i, p := range list {
		names[i] = p.local
	}
	return " (it takes " + strings.Join(names, ", ") + ")"
}

// children reports the faults of the list of children that fits best.
func (c Checker) children(e *xmltree.Element, m *model) {
	best, fewest := 0, 0
	for i, list := range m.choices {
		faults := match(e, list, m.anyOrder, nil)
		if faults == 0 {
			return
		}
		if i == 0 || faults < fewest {
			best, fewest = i, faults
		}
	}
	match(e, m.choices[best], m.anyOrder, &c)
}

// match counts the faults among e's children, and reports them if c is not nil.
func match(e *xmltree.Element, list []particle, anyOrder bool, c *Checker) (faults int) {
	var seen uint64 // no list in the tables is longer
	at := 0
	for _, child := range e.Children {
		i := index(list, child.Local)
		switch {
		case i < 0:
			if faults++; c != nil {
				c.report(Content, child, "<%s> cannot stand here in <%s>%s", child.Qualified(), e.Local, allowed(list))
			}
			continue
		case seen&(1<<i) != 0 && !list[i].repeats:
			if faults++; c != nil {
				c.report(Content, child, "<%s> can hold only one <%s>", e.Local, child.Local)
			}
		case i < at && !anyOrder && (i < at-1 || !list[at].alternates):
			if faults++; c != nil {
				c.report(Content, child, "<%s> must come before <%s>", child.Local, list[at].local)
			}
		}
		seen, at = seen|1<<i, i
	}
	for i := range list {
		if list[i].required && seen&(1<<i) == 0 || list[i].twice && len(e.All(list[i].local)) < 2 {
			if faults++; c != nil {
				c.report(Content, e, "<%s> lacks %s<%s>", e.Local, map[bool]string{true: "a second "}[seen&(1<<i) != 0], list[i].local)
			}
		}
	}
	return faults
}
