package source

import (
	"bytes"
	"strings"
	"time"
	"unicode"
	"unicode/utf8"

	"golang.org/x/text/encoding/charmap"
)

// MaxText is the most bytes of a text tag that are kept.
const MaxText = 16 << 10

// Text makes a tag readable. It ends at the first NUL after some text, is read
// as UTF-8 or else as Windows-1252, and loses its outer blanks and every
// control character but tab and line feed.
func Text(b []byte) string {
	b, _, _ = bytes.Cut(bytes.TrimLeft(b, "\x00"), []byte{0})
	isUTF8 := utf8.Valid(b)
	b = b[:min(len(b), MaxText)]
	var s string
	if isUTF8 {
		s = strings.ToValidUTF8(string(b), "")
	} else {
		runes := make([]rune, len(b))
		for i, c := range b {
			runes[i] = charmap.Windows1252.DecodeByte(c)
		}
		s = string(runes)
	}
	return strings.TrimSpace(strings.Map(readable, strings.ReplaceAll(s, "\r\n", "\n")))
}

func readable(r rune) rune {
	switch {
	case r == '\r' || r == '\n':
		return '\n'
	case r == '\t':
		return r
	case unicode.IsControl(r), r == 0xFEFF, r == 0xFFFE, r == 0xFFFF:
		return -1
	}
	return r
}

// DateTime formats a local time with no zone, or returns false if no such time exists.
func DateTime(year, month, day, hour, minute, second int) (string, bool) {
	t := time.Date(year, time.Month(month), day, hour, minute, second, 0, time.UTC)
	exists := year >= 1 && year <= 9999 && t.Year() == year && int(t.Month()) == month && t.Day() == day &&
		t.Hour() == hour && t.Minute() == minute && t.Second() == second
	if !exists {
		return "", false
	}
	return t.Format("2006-01-02T15:04:05"), true
}
