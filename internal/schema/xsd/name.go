package xsd

import (
	"net/url"
	"strconv"
	"strings"
)

// Name returns s with "_" for each character that may not follow the first in an xsd:ID.
func Name(s string) string {
	return strings.Map(func(r rune) rune {
		if isLetter(r) || '0' <= r && r <= '9' || r == '-' || r == '.' {
			return r
		}
		return '_'
	}, s)
}

func isLetter(r rune) bool { return 'a' <= r && r <= 'z' || 'A' <= r && r <= 'Z' }

// IDs are those that a document has used.
type IDs map[string]bool

// Take returns an unused xsd:ID as like s as can be.
func (ids IDs) Take(s string) string {
	base := Name(s)
	if base == "" || !isLetter(rune(base[0])) && base[0] != '_' {
		base = "ID_" + base
	}
	id := base
	for n := 2; ids[id]; n++ {
		id = base + "_" + strconv.Itoa(n)
	}
	ids[id] = true
	return id
}

// IsURI reports whether validators take s as an xsd:anyURI.
func IsURI(s string) bool {
	u, err := url.Parse(s)
	if err != nil || strings.ContainsAny(s, "[]") || strings.Count(s, "#") > 1 || strings.HasSuffix(u.Host, ":") {
		return false
	}
	_, err = url.PathUnescape(s)
	return err == nil
}
