package png_test

import (
	"bytes"
	"strings"
	"testing"

	"github.com/techmd/techmd/formats/internal/formattest"
	"github.com/techmd/techmd/formats/internal/png"
	"github.com/techmd/techmd/formats/internal/source"
)

func TestLimitOnInflatedText(t *testing.T) {
	software := func(size int) *bytes.Reader {
		return bytes.NewReader(file(gray + chunk("zTXt", "Software\x00\x00"+deflate(strings.Repeat("x", size))) + pixel))
	}
	limit := formattest.Limit{Parse: png.Parse, Says: "only up to 1024 KiB", Reads: 32 << 10}
	limit.Allows(t, software(1<<20))
	limit.Warns(t, software(1<<20+1))
}

func TestLimitOnAnInflatedProfile(t *testing.T) {
	// An ICC header of version 4, with no tags.
	icc := number(8192) + "\x00\x00\x00\x00\x04\x00\x00\x00mntrGRAYXYZ " + strings.Repeat("\x00", 12) + "acsp"
	data := file(gray + chunk("iCCP", "large\x00\x00"+deflate(icc+strings.Repeat("\x00", 8192-len(icc)))) + pixel)
	f := source.New(bytes.NewReader(data), int64(len(data)))
	f.Ceiling = 4096
	if png.Parse(f); !formattest.HasProblem(*f.Info, "limit") || !strings.Contains(formattest.Describe(*f.Info), "only up to 4 KiB") {
		t.Errorf("got %s", formattest.Describe(*f.Info))
	}
}
