package pdf

import (
	"bytes"
	"encoding/hex"
	"strconv"
)

const (
	maxDepth = 64
	// maxValues bounds what is kept of one object. The rest of it is still stepped over.
	maxValues = 100_000
)

type kind uint8

const (
	null kind = iota
	integer
	reference
	name
	text
	array
	dictionary
	keyword // a real number, a boolean or an operator
)

// object is a PDF value (ISO 32000-1, 7.3).
type object struct {
	kind   kind
	number int64    // an integer, or a reference's object number
	bytes  []byte   // of a name, a string or a keyword
	items  []object // of an array, or a dictionary's keys and values in turn
}

func (o object) is(k kind, s string) bool { return o.kind == k && string(o.bytes) == s }

// get returns a dictionary's value, or null.
func (o object) get(key string) object {
	for i := 0; o.kind == dictionary && i+1 < len(o.items); i += 2 {
		if o.items[i].is(name, key) {
			return o.items[i+1]
		}
	}
	return object{}
}

// intOr returns an integer's value, or else a default.
func (o object) intOr(otherwise int64) int64 {
	if o.kind != integer {
		return otherwise
	}
	return o.number
}

// lexer reads objects from a stretch of the file.
type lexer struct {
	b      []byte
	at     int
	values int
	short  bool // it ran into the end of b, so more bytes might read differently
	broken bool
}

const whitespace = "\x00\t\n\f\r "

func isSpace(c byte) bool {
	return c == ' ' || c == '\n' || c == '\r' || c == '\t' || c == '\f' || c == 0
}

func isRegular(c byte) bool {
	switch c {
	case '(', ')', '<', '>', '[', ']', '{', '}', '/', '%':
		return false
	}
	return !isSpace(c)
}

// skipSpace passes over blanks and comments and reports whether anything follows.
func (l *lexer) skipSpace() bool {
	for comment := false; l.at < len(l.b); l.at++ {
		c := l.b[l.at]
		comment = c == '%' || comment && c != '\n' && c != '\r'
		if !comment && !isSpace(c) {
			return true
		}
	}
	l.short = true
	return false
}

func (l *lexer) word() []byte {
	start := l.at
	for l.at < len(l.b) && isRegular(l.b[l.at]) {
		l.at++
	}
	l.short = l.short || l.at == len(l.b)
	return l.b[start:l.at]
}

// accept consumes s if it comes next.
func (l *lexer) accept(s string) bool {
	if !l.skipSpace() {
		return false
	}
	l.short = l.short || len(l.b)-l.at < len(s)
	if !bytes.HasPrefix(l.b[l.at:], []byte(s)) {
		return false
	}
	l.at += len(s)
	return true
}

// count consumes an unsigned integer if one comes next.
func (l *lexer) count() (n int64, ok bool) {
	l.skipSpace()
	for ; l.at < len(l.b) && l.b[l.at] >= '0' && l.b[l.at] <= '9' && n < 1<<56; l.at++ {
		n, ok = n*10+int64(l.b[l.at]-'0'), true
	}
	l.short = l.short || l.at == len(l.b)
	return n, ok
}

func (l *lexer) object(depth int) object {
	l.values++
	switch {
	case depth > maxDepth || !l.skipSpace():
		l.broken = true
		return object{}
	case l.b[l.at] == '/':
		l.at++
		return object{kind: name, bytes: unescapeName(l.word())}
	case l.b[l.at] == '(':
		return object{kind: text, bytes: l.literalString()}
	case l.accept("["):
		return object{kind: array, items: l.until("]", depth)}
	case l.accept("<<"):
		return object{kind: dictionary, items: l.until(">>", depth)}
	case l.accept("<"):
		return object{kind: text, bytes: l.hexString()}
	}
	word := l.word()
	l.broken = l.broken || len(word) == 0 || string(word) == "endobj"
	n, err := strconv.ParseInt(string(word), 10, 64)
	if err != nil {
		return object{kind: keyword, bytes: word}
	}
	after := l.at
	if _, ok := l.count(); ok && l.accept("R") {
		return object{kind: reference, number: n}
	}
	l.at = after
	return object{kind: integer, number: n}
}

func (l *lexer) until(closer string, depth int) (items []object) {
	for !l.broken && !l.accept(closer) {
		if o := l.object(depth + 1); l.values < maxValues || depth == 0 && len(items) < maxValues/10 {
			items = append(items, o)
		}
	}
	return items
}

func unescapeName(b []byte) []byte {
	if bytes.IndexByte(b, '#') < 0 {
		return b
	}
	var out []byte
	for len(b) > 0 {
		if c, err := hex.DecodeString(string(b[1:min(3, len(b))])); b[0] == '#' && err == nil && len(c) == 1 {
			out, b = append(out, c[0]), b[3:]
		} else {
			out, b = append(out, b[0]), b[1:]
		}
	}
	return out
}

func (l *lexer) hexString() []byte {
	digits, _, closed := bytes.Cut(l.b[l.at:], []byte(">"))
	if !closed {
		l.short, l.broken = true, true
		return nil
	}
	l.at += len(digits) + 1
	digits = bytes.Map(func(r rune) rune {
		if r <= ' ' {
			return -1
		}
		return r
	}, digits)
	if len(digits)%2 == 1 {
		digits = append(digits, '0')
	}
	out, _ := hex.AppendDecode(nil, digits) // keeps what came before a bad digit
	return out
}

func (l *lexer) literalString() (out []byte) {
	l.at++
	for open := 1; l.at < len(l.b); {
		c := l.b[l.at]
		l.at++
		switch c {
		case '\\':
			out = l.appendEscape(out)
			continue
		case '(':
			open++
		case ')':
			if open--; open == 0 {
				return out
			}
		}
		out = append(out, c)
	}
	l.short, l.broken = true, true
	return nil
}

func (l *lexer) appendEscape(out []byte) []byte {
	rest := l.b[l.at:min(l.at+3, len(l.b))]
	if digits := len(rest) - len(bytes.TrimLeft(rest, "01234567")); digits > 0 {
		code, _ := strconv.ParseUint(string(rest[:digits]), 8, 16)
		l.at += digits
		return append(out, byte(code))
	}
	if len(rest) == 0 {
		return out
	}
	l.at++
	switch i := bytes.IndexByte([]byte("nrtbf"), rest[0]); {
	case i >= 0:
		return append(out, "\n\r\t\b\f"[i])
	case bytes.HasPrefix(rest, []byte("\r\n")):
		l.at++
	case rest[0] != '\r' && rest[0] != '\n':
		return append(out, rest[0])
	}
	return out
}
