package tiff_test

import (
	"bytes"
	"compress/zlib"
	"slices"
	"strings"
	"testing"

	"github.com/techmd/techmd/formats/internal/formattest"
	"github.com/techmd/techmd/formats/internal/tiff"
	"github.com/techmd/techmd/formats/media"
)

func TestLimitOnDirectories(t *testing.T) {
	pages := func(n int) *bytes.Reader {
		next := make([]int64, n)
		for i := range n - 1 {
			next[i] = 1000 * int64(i+2)
		}
		return bytes.NewReader(laidOut(next, slices.Repeat([]dir{gray}, n)...))
	}
	limit := formattest.Limit{Parse: tiff.Parse, Ceiling: 20, Says: "more than 20 directories", Reads: 64 << 10}
	limit.Allows(t, pages(20))
	if info := limit.Refuses(t, pages(100)); info.Image.Pages != 0 {
		t.Errorf("the %d pages that were visited are given as the whole", info.Image.Pages)
	}
}

func TestLimitOnSubIFDs(t *testing.T) {
	nested := func(depth int) *bytes.Reader {
		var dirs []dir
		for i := range depth {
			dirs = append(dirs, gray.With(dir{330: longs(1000 * int64(i+2))}))
		}
		return bytes.NewReader(laidOut(make([]int64, depth+1), append(dirs, gray)...))
	}
	limit := formattest.Limit{Parse: tiff.Parse, Says: "more than 8 deep", Reads: 64 << 10}
	limit.Allows(t, nested(8))
	limit.Refuses(t, nested(9))
}

func TestLimitOnDecodingTheLastStrip(t *testing.T) {
	padded := func(size int) *bytes.Reader {
		var strip bytes.Buffer
		z := zlib.NewWriter(&strip)
		if _, err := z.Write(make([]byte, size)); err != nil || z.Close() != nil {
			t.Fatal(err)
		}
		return bytes.NewReader(directoryFirst(append(strip.Bytes(), make([]byte, 100)...), dir{259: shorts(8)}))
	}
	limit := formattest.Limit{Parse: tiff.Parse, Ceiling: 1000, Says: "too large to be proven whole", Reads: 64 << 10}
	limit.Allows(t, padded(21*13))
	limit.Refuses(t, padded(1001))
}

func TestLimitOnEntries(t *testing.T) {
	withEntries := func(n int) media.Info {
		private := dir{}
		for i := range n - len(gray) {
			private[uint16(55_000+i)] = shorts(1)
		}
		return formattest.Parse(t, file(private), "tif")
	}
	formattest.Want(t, withEntries(4096), media.OK)
	if info := withEntries(4097); info.Status != media.Damaged || !strings.Contains(formattest.Describe(info), "the limit of 4096") {
		t.Errorf("one entry too many: %s", formattest.Describe(info))
	}
}
