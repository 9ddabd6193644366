// Package names compares and shows file names, which may hold any bytes.
package names

import (
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"

	"golang.org/x/text/unicode/norm"
)

// Fold returns the key under which names or paths that differ only in case,
// or between NFC and NFD, are equal. Bytes that are not UTF-8 stay as they are.
//
// Case is folded letter for letter, as file systems do: "Maße" and "Masse"
// stay two names.
func Fold(name string) string {
	if isASCII(name) {
		return strings.ToLower(name)
	}
	name = norm.NFD.String(name)
	folded := make([]byte, 0, len(name))
	for name != "" {
		r, n := utf8.DecodeRuneInString(name)
		if r == utf8.RuneError || r == dotlessI {
			folded = append(folded, name[:n]...)
		} else {
			// Through upper case, so that both forms of sigma meet.
			folded = utf8.AppendRune(folded, unicode.ToLower(unicode.ToUpper(r)))
		}
		name = name[n:]
	}
	return string(folded)
}

// dotlessI is a letter of its own in Turkish, though its capital is "I".
const dotlessI = '\u0131'

func isASCII(s string) bool {
	for i := range len(s) {
		if s[i] >= utf8.RuneSelf {
			return false
		}
	}
	return true
}

// Display returns a name as it is safe to print on a terminal. An ordinary
// name is unchanged. One with control characters, direction overrides, bytes
// that are not UTF-8 or space at either end is quoted with Go's escapes.
func Display(name string) string {
	plain := name != "" && name[0] != '"' && name == strings.TrimSpace(name) &&
		utf8.ValidString(name) && !strings.ContainsFunc(name, hidden)
	if plain {
		return name
	}
	return strconv.QuoteToGraphic(name)
}

func hidden(r rune) bool {
	// Joiners are part of ordinary Persian and Indic spelling, and of emoji.
	return !unicode.IsGraphic(r) && !unicode.Is(unicode.Join_Control, r)
}
