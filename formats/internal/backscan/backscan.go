// Package backscan finds the last units of a long chain (fragments, clusters)
// from the end, so that a parser need not walk all of them.
package backscan

import (
	"bytes"

	"github.com/techmd/techmd/formats/internal/source"
)

const (
	block = 128 << 10
	// reach is how far back a search goes: several frames of a film scan.
	reach = 256 << 20
)

// Find looks backwards from end, and not before start, for places that hold
// signature and that valid accepts. It returns the offset of the nth from the
// end, or of the earliest within reach if there are fewer.
func Find(f *source.File, start, end int64, signature string, n int, valid func(off int64) bool) (off int64, found bool) {
	start = max(start, end-reach)
	sig := []byte(signature)
	buf := make([]byte, block+len(sig)-1)
	var hits []int64
	for stop := end; stop > start; stop -= block {
		from := max(start, stop-block)
		b := buf[:min(end, stop+int64(len(sig))-1)-from]
		if !f.Fill(b, from) {
			break
		}
		hits = hits[:0]
		for at := 0; ; at++ {
			i := bytes.Index(b[at:], sig)
			if i < 0 {
				break
			}
			at += i
			hits = append(hits, from+int64(at))
		}
		for i := len(hits) - 1; i >= 0; i-- {
			if !valid(hits[i]) {
				continue
			}
			off, found = hits[i], true
			if n--; n == 0 {
				return off, true
			}
		}
	}
	return off, found
}
