package manifest

import (
	"errors"
	"io"
	"strings"
	"testing"
)

// repeating gives its unit over and over, and fails once left bytes are spent.
type repeating struct {
	unit, rest string
	left       int
}

func (r *repeating) Read(p []byte) (n int, err error) {
	if r.left <= 0 {
		return 0, errors.New("read far past the limit")
	}
	for n < len(p) {
		if r.rest == "" {
			r.rest = r.unit
		}
		m := copy(p[n:], r.rest)
		r.rest, n = r.rest[m:], n+m
	}
	r.left -= n
	return n, nil
}

func TestLimitsEndAnEndlessManifest(t *testing.T) {
	filler := strings.Repeat("x", 4096)
	for _, c := range []struct {
		name, start, unit, says string
		reads                   int
	}{
		{"a row of many cells", "path,md5\n\"", filler + "\n\",\"", "line 2: the row is longer than 16 MiB", 17 << 20},
		{"nested elements", "<mets>", "<div>", "more than 256 deep", 128 << 10},
	} {
		var last error
		for _, err := range Read(io.MultiReader(strings.NewReader(c.start), &repeating{unit: c.unit, left: c.reads}), Options{}) {
			last = err
		}
		if last == nil || !strings.Contains(last.Error(), c.says) {
			t.Errorf("%s: %v", c.name, last)
		}
	}
}
