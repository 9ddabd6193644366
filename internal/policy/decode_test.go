package policy

import (
	"bytes"
	"image/png"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"golang.org/x/image/tiff"

	"github.com/techmd/techmd/internal/pipeline"
	"github.com/techmd/techmd/internal/raster"
	"github.com/techmd/techmd/internal/store"
	"github.com/techmd/techmd/internal/testenv"
)

// decoded checks dir deeply, and writes nothing in it.
func decoded(t *testing.T, dir string, memory int64) *Result {
	t.Helper()
	st, err := store.Open(t.Context(), dir, store.Options{Access: store.Write, Out: t.TempDir()})
	if err != nil {
		t.Fatal(err)
	}
	defer st.Close()
	files, err := Gather(t.Context(), st, &Places{Dir: dir}, pipeline.ScanOptions{})
	if err == nil {
		err = Decode(t.Context(), dir, files, NewBudget(memory), func(int64) {})
	}
	if err != nil {
		t.Fatal(err)
	}
	return load(t, "[rules]").Evaluate(files)
}

func TestDeepCheckFindsWhatHeadersHide(t *testing.T) {
	deflated := func(seed uint64) []byte {
		var b bytes.Buffer
		if err := tiff.Encode(&b, testenv.Picture(seed), &tiff.Options{Compression: tiff.Deflate}); err != nil {
			t.Fatal(err)
		}
		return b.Bytes()
	}
	var asPNG bytes.Buffer
	if err := png.Encode(&asPNG, testenv.Picture(2)); err != nil {
		t.Fatal(err)
	}
	broken, onePixel := deflated(3), testenv.Page(1, 400)
	copy(broken[20:], bytes.Repeat([]byte{0xFF}, 40))
	onePixel[500]++
	dir := t.TempDir()
	for name, data := range map[string][]byte{
		"1.tif": testenv.Page(1, 400), "2.tif": testenv.Page(1, 300), "3.tif": onePixel, "4.tif": deflated(2), "5.png": asPNG.Bytes(), "6.tif": broken, "7.tif": deflated(1),
	} {
		if err := os.WriteFile(filepath.Join(dir, name), data, 0o644); err != nil {
			t.Fatal(err)
		}
	}
	wantFindings(t, decoded(t, dir, raster.DefaultMemory),
		"error duplicate 2.tif: the same pixels as 1.tif / each capture once",
		"error duplicate 5.png: the same pixels as 4.tif / each capture once",
		"error damaged 6.tif: broken picture data / a whole file",
		"error duplicate 7.tif: the same pixels as 1.tif / each capture once")
	// Uncompressed masters need no raster, so only the others are over the cap.
	if r := decoded(t, dir, 1000); r.NotChecked != 4 || r.Errors != 1 || r.IsComplete() {
		t.Errorf("within 1000 bytes: %+v", r.Summary)
	}
}

func TestADecodersRefusalIsNeitherDamageNorAPass(t *testing.T) {
	refused := strings.Fields("bigtiff-tiled.tif cmyk-packbits.tif float64.tif lab.tif planar.tif ycbcr-jpeg.tif pages.tif arithmetic-q50.jpg lossless.jpg lossless.jp2 preview-first.dng")
	for _, format := range []string{"tiff", "jpeg", "png", "gif", "jp2", "dng"} {
		r := decoded(t, filepath.Join("..", "..", "testdata", format), raster.DefaultMemory)
		for _, f := range r.Findings {
			if f.Kind() == Damaged {
				t.Errorf("%s", f.Finding)
			}
		}
		for _, name := range refused {
			if f := r.File(name); f != nil && (f.Mark < Unchecked || r.Verdict == Pass) {
				t.Errorf("%s passed", name)
			}
		}
	}
}
