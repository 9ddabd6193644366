package record

import (
	"fmt"
	"strings"
)

// Href percent-encodes a path that uses "/", segment by segment. The "+" of
// national file names is legal in a URI path and stays as it is.
func Href(path string) string {
	var b strings.Builder
	b.Grow(len(path))
	for _, c := range []byte(path) {
		if 'a' <= c && c <= 'z' || 'A' <= c && c <= 'Z' || '0' <= c && c <= '9' || strings.IndexByte("/-._~+", c) >= 0 {
			b.WriteByte(c)
		} else {
			fmt.Fprintf(&b, "%%%02X", c)
		}
	}
	return b.String()
}
