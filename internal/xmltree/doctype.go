package xmltree

import (
	"bytes"
	"regexp"
	"strings"
)

// doctypeLength is tokenLength for a document type declaration, which can hold
// quotes, comments and further declarations.
func doctypeLength(b []byte) int {
	depth := 0
	for i := 0; i < len(b); {
		n := skipOpaque(b[i:])
		if n < 0 {
			return -1
		}
		if n == 1 && b[i] == '<' {
			depth++
		} else if b[i] == '>' {
			if depth--; depth == 0 {
				return i + 1
			}
		}
		i += n
	}
	return -1
}

// skipOpaque returns the length of the literal, comment or instruction that b
// starts with, -1 if that does not end, and 1 for anything else.
func skipOpaque(b []byte) int {
	switch {
	case b[0] == '"' || b[0] == '\'':
		return through(b, 1, string(b[:1]))
	case bytes.HasPrefix(b, []byte("<!--")):
		return through(b, 4, "-->")
	case bytes.HasPrefix(b, []byte("<?")):
		return through(b, 2, "?>")
	}
	return 1
}

var internalEntity = regexp.MustCompile(`^<!ENTITY\s+([^\s%"'<>]+)\s+(?:"([^"<]*)"|'([^'<]*)')\s*>`)

// doctype takes the entities that are short plain text, and ignores the rest of
// the declaration. Using any other entity is an error, so none is dropped in silence.
func (s *scanner) doctype() error {
	if _, err := s.unescape(s.raw, verbatim); err != nil {
		return err
	}
	for b := s.raw; len(b) > 0; b = b[max(1, skipOpaque(b)):] {
		if !bytes.HasPrefix(b, []byte("<!ENTITY")) {
			continue
		}
		m := internalEntity.FindSubmatch(b[:min(len(b), 2*MaxEntity)])
		if m == nil {
			continue
		}
		literal := m[2]
		if literal == nil {
			literal = m[3]
		}
		name := string(m[1])
		if _, known := s.entities[name]; known {
			continue
		}
		// A character reference to "<" or "&" would be read again as markup.
		value, err := s.unescape(literal, inText)
		markup := bytes.Contains(literal, []byte("&#")) && strings.ContainsAny(string(value), "<&")
		if err == nil && !markup && len(value) <= MaxEntity {
			s.entities[name] = string(value)
		}
	}
	return nil
}
