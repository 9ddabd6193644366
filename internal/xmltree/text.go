package xmltree

import (
	"bytes"
	"fmt"
	"strconv"
	"unicode/utf8"
)

// place says where characters stand, which decides what is special in them.
type place uint8

const (
	inText      place = 1 << iota
	inAttribute       // line breaks and tabs become spaces
	verbatim          // no references: comments and CDATA
)

// special holds, for each byte, the places where it cannot just be copied.
var special = func() (table [256]place) {
	for c := range table {
		if c < ' ' || c >= utf8.RuneSelf {
			table[c] = inText | inAttribute | verbatim
		}
	}
	table['\n'], table['\t'], table['<'] = inAttribute, inAttribute, inAttribute
	table['&'], table[']'] = inText|inAttribute, inText
	return table
}()

// unescape checks characters, expands references and normalises line breaks.
// Its result is valid until the next call.
func (s *scanner) unescape(b []byte, where place) ([]byte, error) {
	i := 0
	for i < len(b) && special[b[i]]&where == 0 {
		i++
	}
	if i == len(b) {
		return b, nil
	}
	out := append(s.scratch[:0], b[:i]...)
	for b = b[i:]; len(b) > 0; {
		c, n := b[0], 1
		switch {
		case special[c]&where == 0:
			out = append(out, c)
		case c == '\r' && len(b) > 1 && b[1] == '\n':
		case isSpace(c) && where == inAttribute:
			out = append(out, ' ')
		case c == '\r':
			out = append(out, '\n')
		case c == '&':
			value, length, err := s.reference(b)
			if err != nil {
				return nil, err
			}
			if out, n = append(out, value...), length; len(out) > MaxToken {
				return nil, s.unsupported("entities make a text longer than %d MiB, the most that techmd reads", MaxToken>>20)
			}
		case c == '<':
			return nil, s.faultAt(b, `an attribute's value holds "<"; close its quote, or write &lt;`)
		case bytes.HasPrefix(b, []byte("]]>")):
			return nil, s.faultAt(b, `text cannot hold "]]>"; write ]]&gt;`)
		default:
			var r rune
			r, n = utf8.DecodeRune(b)
			if err := s.checkRune(r, n, b); err != nil {
				return nil, err
			}
			out = append(out, b[:n]...)
		}
		b = b[n:]
	}
	s.scratch = out
	return out, nil
}

func (s *scanner) checkRune(r rune, length int, at []byte) error {
	switch {
	case !isChar(r):
		return s.faultAt(at, "the character %U is not allowed in XML; remove it", r)
	case r != utf8.RuneError:
	case length == 1:
		return s.faultAt(at, `the byte 0x%02X is not UTF-8; save the document as UTF-8, or declare its encoding, as in <?xml version="1.0" encoding="windows-1252"?>`, at[0])
	case s.replacement == undecodable:
		return s.faultAt(at, "a byte is no character in %s, the declared encoding; declare the true one", s.encoding)
	case s.replacement == doubtful:
		s.replacement = ordinary
		s.quirks = append(s.quirks, fmt.Sprintf("line %d holds U+FFFD or broken %s; retype that character", s.faultAt(at, "").Line, s.encoding))
	}
	return nil
}

func isChar(r rune) bool {
	return r == '\t' || r == '\n' || r == '\r' || ' ' <= r && r <= 0xD7FF || 0xE000 <= r && r <= 0xFFFD || 0x10000 <= r && r <= utf8.MaxRune
}

var predefined = map[string]string{"lt": "<", "gt": ">", "amp": "&", "apos": "'", "quot": `"`}

// reference expands the character or entity reference that b starts with.
func (s *scanner) reference(b []byte) (value string, length int, err error) {
	name, _, closed := bytes.Cut(b[1:], []byte{';'})
	length = len(name) + 2
	if digits, numeric := bytes.CutPrefix(name, []byte{'#'}); numeric && closed {
		base := 10
		if hex, ok := bytes.CutPrefix(digits, []byte{'x'}); ok {
			digits, base = hex, 16
		}
		code, err := strconv.ParseUint(string(digits), base, 31)
		if err != nil || !isChar(rune(code)) {
			return "", 0, s.faultAt(b, "%q is not a character that XML allows; remove it", clip(b[:length]))
		}
		return string(rune(code)), length, nil
	}
	if !closed || !IsName(string(name)) {
		return "", 0, s.faultAt(b, `the "&" in %q starts no reference; write &amp;`, clip(b))
	}
	if value, ok := predefined[string(name)]; ok {
		return value, length, nil
	}
	if value, ok := s.entities[string(name)]; ok {
		return value, length, s.grow(len(value))
	}
	fault := s.faultAt(b, "the entity &%s; is not declared; write the character itself", clip(name))
	if s.sawDTD {
		fault.Unsupported = true
		fault.Message = fmt.Sprintf("the entity &%s; is not declared in this file as plain text of at most %d bytes, and techmd reads no other kind; write its text in its place", clip(name), MaxEntity)
	}
	return "", 0, fault
}
