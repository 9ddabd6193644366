package xmltree

import (
	"bytes"
	"strings"
	"unicode/utf8"
)

// symbol is a qualified name that has been checked, with its last resolution.
type symbol struct {
	qualified, prefix, local string
	// As an element's and as an attribute's name, which differ without a prefix.
	names  [2]*Name
	scopes [2]int
	value  string // the last one as an attribute, which the next often repeats
}

type openTag struct {
	symbol   *symbol
	line     int
	bindings int // in force before it
}

type binding struct{ prefix, space string }

// maxSymbols bounds the table of names; a document with more shares fewer.
const maxSymbols = 1 << 14

func cutName(b []byte) (name, rest []byte) {
	for i, c := range b {
		if c <= ' ' || c == '>' || c == '/' || c == '=' {
			return b[:i], b[i:]
		}
	}
	return b, b[len(b):]
}

// IsName reports whether s is an XML name without a colon, as an ID must be.
func IsName(s string) bool {
	for i, r := range s {
		switch {
		case 'a' <= r && r <= 'z', 'A' <= r && r <= 'Z', r == '_':
		case '0' <= r && r <= '9', r == '-', r == '.', r == 0xB7, 0x300 <= r && r <= 0x36F, r == 0x203F, r == 0x2040:
			if i == 0 {
				return false
			}
		case 0xC0 <= r && r <= 0x1FFF && r != 0xD7 && r != 0xF7 && r != 0x37E,
			r == 0x200C, r == 0x200D, 0x2070 <= r && r <= 0x218F, 0x2C00 <= r && r <= 0x2FEF, 0x3001 <= r && r <= 0xD7FF,
			0xF900 <= r && r <= 0xFDCF, 0xFDF0 <= r && r < utf8.RuneError, 0x10000 <= r && r <= 0xEFFFF:
		default:
			return false
		}
	}
	return s != ""
}

func (s *scanner) symbol(name []byte) (*symbol, error) {
	if known := s.names[string(name)]; known != nil {
		return known, nil
	}
	sym := &symbol{qualified: string(name)}
	prefix, local, prefixed := strings.Cut(sym.qualified, ":")
	if sym.local = prefix; prefixed {
		sym.prefix, sym.local = prefix, local
	}
	if !IsName(sym.local) || prefixed && !IsName(prefix) {
		return nil, s.faultAt(name, `%q in %q is not an XML name; in text, write "<" as &lt;`, clip(name), clip(s.raw))
	}
	if len(s.names) < maxSymbols {
		s.names[sym.qualified] = sym
	}
	return sym, nil
}

func (s *scanner) startTag() (tokenKind, error) {
	name, rest := cutName(s.raw[1:])
	sym, err := s.symbol(name)
	switch {
	case err != nil:
		return 0, err
	case len(s.open) == 0 && s.sawRoot:
		return 0, s.fault("<%s> is a second root element; a document has one", sym.qualified)
	case len(s.open) == MaxDepth:
		return 0, s.unsupported("elements are nested more than %d deep, the most that techmd reads", MaxDepth)
	}
	s.sawRoot = true
	s.open = append(s.open, openTag{sym, s.line, len(s.bindings)})
	s.attrs, s.symbols = s.attrs[:0], s.symbols[:0]
	for {
		after := skipSpace(rest)
		if string(after) == ">" || string(after) == "/>" {
			rest = after
			break
		}
		if len(after) == len(rest) {
			return 0, s.faultAt(rest, "<%s> is malformed at %q; a space or a quote is missing", sym.qualified, clip(rest))
		}
		if rest, err = s.attribute(after); err != nil {
			return 0, err
		}
	}
	if err := s.resolveTag(sym); err != nil {
		return 0, err
	}
	if len(rest) == 2 {
		s.pop()
		return emptyToken, nil
	}
	return startToken, nil
}

// attribute reads one attribute from b, which ends with the tag's ">".
func (s *scanner) attribute(b []byte) (rest []byte, err error) {
	name, rest := cutName(b)
	sym, err := s.symbol(name)
	if err != nil {
		return nil, err
	}
	end := -1
	if rest = skipSpace(rest); rest[0] == '=' {
		if rest = skipSpace(rest[1:]); rest[0] == '"' || rest[0] == '\'' {
			end = bytes.IndexByte(rest[1:], rest[0])
		}
	}
	if end < 0 {
		return nil, s.faultAt(b, "the attribute %s needs a value in straight quotes", sym.qualified)
	}
	text, err := s.unescape(rest[1:1+end], inAttribute)
	if err != nil {
		return nil, err
	}
	if len(s.attrs) == MaxAttrs || len(s.bindings) == MaxAttrs {
		return nil, s.unsupported("an element has more than %d attributes or namespaces, the most that techmd reads", MaxAttrs)
	}
	if sym.value != string(text) {
		sym.value = string(text)
	}
	value := sym.value
	s.attrs, s.symbols = append(s.attrs, Attr{Value: value}), append(s.symbols, sym)
	switch {
	case sym.qualified == "xmlns":
		s.bindings = append(s.bindings, binding{"", value})
	case sym.prefix != "xmlns":
		return rest[end+2:], nil
	case value == "" || sym.local == "xmlns" || (sym.local == "xml") != (value == XML):
		return nil, s.faultAt(b, "the prefix %s cannot be bound to %q", sym.local, value)
	default:
		s.bindings = append(s.bindings, binding{sym.local, value})
	}
	if value == XMLNS {
		return nil, s.faultAt(b, "the namespace %s is reserved", value)
	}
	s.scope++
	return rest[end+2:], nil
}

func (s *scanner) resolveTag(element *symbol) (err error) {
	if s.name, err = s.resolve(element, asElement); err != nil {
		return err
	}
	for i, sym := range s.symbols {
		name, err := s.resolve(sym, asAttribute)
		if err != nil {
			return err
		}
		for _, earlier := range s.attrs[:i] {
			if earlier.Local == name.Local && earlier.Space == name.Space {
				return s.fault("<%s> has the attribute %s twice", element.qualified, sym.qualified)
			}
		}
		s.attrs[i].Name = name
	}
	return nil
}

const (
	asElement = iota
	asAttribute
)

func (s *scanner) resolve(sym *symbol, role int) (*Name, error) {
	if sym.scopes[role] == s.scope {
		return sym.names[role], nil
	}
	space := ""
	switch {
	case role == asAttribute && (sym.prefix == "xmlns" || sym.qualified == "xmlns"):
		space = XMLNS
	case sym.prefix == "xml":
		space = XML
	case role == asElement || sym.prefix != "":
		i := len(s.bindings) - 1
		for i >= 0 && s.bindings[i].prefix != sym.prefix {
			i--
		}
		if i >= 0 {
			space = s.bindings[i].space
		} else if sym.prefix != "" {
			return nil, s.fault("the prefix of %s is not declared; add xmlns:%s to the root element", sym.qualified, sym.prefix)
		}
	}
	if last := sym.names[role]; last == nil || last.Space != space {
		sym.names[role] = &Name{Space: space, Local: sym.local, Prefix: sym.prefix}
	}
	sym.scopes[role] = s.scope
	return sym.names[role], nil
}

func (s *scanner) endTag() error {
	name := s.raw[2 : len(s.raw)-1]
	for len(name) > 0 && isSpace(name[len(name)-1]) {
		name = name[:len(name)-1]
	}
	if len(s.open) == 0 {
		return s.fault("%q closes nothing", clip(s.raw))
	}
	if last := s.open[len(s.open)-1]; last.symbol.qualified != string(name) {
		return s.fault("found %q where <%s> of line %d should be closed", clip(s.raw), last.symbol.qualified, last.line)
	}
	s.pop()
	return nil
}

func (s *scanner) pop() {
	last := s.open[len(s.open)-1]
	s.open = s.open[:len(s.open)-1]
	if last.bindings < len(s.bindings) {
		s.bindings = s.bindings[:last.bindings]
		s.scope++
	}
}
