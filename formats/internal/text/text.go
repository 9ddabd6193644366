// Package text describes plain text, XML and HTML, and knows the OCR formats
// among them. It reads no DTD and expands no entity that a file defines.
package text

import (
	"bytes"
	"slices"
	"unicode/utf8"

	"github.com/techmd/techmd/formats/internal/source"
	"github.com/techmd/techmd/formats/media"
)

// encoded are formats that are written in ASCII but are not text to read.
var encoded = []string{"%!PS", `{\rtf`}

// MatchPlain reports whether head could begin a text.
func MatchPlain(f *source.File, head []byte) bool {
	c := newContent(f, head)
	var n census
	n.add(c.head)
	switch {
	case n.binary() || slices.ContainsFunc(encoded, func(s string) bool { return bytes.HasPrefix(head, []byte(s)) }):
		return false
	case c.wide != nil: // binary data seldom goes long without a lone surrogate
		return !bytes.ContainsRune(bytes.TrimRight(c.head, "\uFFFD"), utf8.RuneError)
	}
	return n.charset() != "" || slices.ContainsFunc(c.head, func(b byte) bool { return b < utf8.RuneSelf })
}

// ParsePlain describes a text with no markup. One that turns out to hold binary data is of no known type.
func ParsePlain(f *source.File) {
	c := newContent(f, f.UpTo(0, source.HeadSize))
	n := takeCensus(c)
	if n.binary() {
		f.Info.MIME, f.Info.Status = "application/octet-stream", media.Unknown
		return
	}
	f.Info.MIME, f.Info.Format = "text/plain", "Text"
	describe(c, n, "")
}
