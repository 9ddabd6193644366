package raster

import (
	"bytes"
	"errors"
	"image"
	"image/color"
	"image/jpeg"
	"image/png"
	"math"
	"os"
	"os/exec"
	"path/filepath"
	"testing"
	"time"

	"golang.org/x/image/tiff"

	"github.com/techmd/techmd/formats"
	"github.com/techmd/techmd/formats/media"
	"github.com/techmd/techmd/internal/testenv"
)

func sourceOf(t *testing.T, data []byte) Source {
	t.Helper()
	info, err := formats.Parse(bytes.NewReader(data), int64(len(data)), formats.Options{})
	if err != nil {
		t.Fatal(err)
	}
	return Source{File: bytes.NewReader(data), Size: int64(len(data)), Info: &info}
}

func fixture(t *testing.T, name string) Source {
	t.Helper()
	data, err := os.ReadFile(filepath.Join("../../testdata", name))
	if err != nil {
		t.Fatal(err)
	}
	return sourceOf(t, data)
}

var red, green, blue, white = color.RGBA{255, 0, 0, 255}, color.RGBA{0, 255, 0, 255}, color.RGBA{0, 0, 255, 255}, color.RGBA{255, 255, 255, 255}

// quarters is red and green above, blue and transparent below.
func quarters(t *testing.T, width, height int) Source {
	t.Helper()
	img := image.NewRGBA(image.Rect(0, 0, width, height))
	for y := range height {
		for x := range width {
			img.SetRGBA(x, y, [...]color.RGBA{red, green, blue, {}}[2*x/width+2*(2*y/height)])
		}
	}
	var b bytes.Buffer
	if err := png.Encode(&b, img); err != nil {
		t.Fatal(err)
	}
	return sourceOf(t, b.Bytes())
}

func TestAThumbnailIsUprightOnWhiteAndInProportion(t *testing.T) {
	s := quarters(t, 403, 201)
	// TIFF 6.0, Orientation: where the stored top row and left column are to be seen.
	for orientation, want := range map[int][4]color.RGBA{
		1: {red, green, blue, white}, 2: {green, red, white, blue}, 3: {white, blue, green, red}, 4: {blue, white, red, green},
		5: {red, blue, green, white}, 6: {blue, red, white, green}, 7: {white, green, blue, red}, 8: {green, white, red, blue},
	} {
		s.Info.Image.Orientation = orientation
		img, err := s.Thumbnail(40)
		if err != nil {
			t.Fatal(err)
		}
		w, h := 40, 20
		if orientation >= 5 {
			w, h = h, w
		}
		got := [4]color.RGBA{img.RGBAAt(0, 0), img.RGBAAt(w-1, 0), img.RGBAAt(0, h-1), img.RGBAAt(w-1, h-1)}
		if img.Rect.Dx() != w || img.Rect.Dy() != h || got != want {
			t.Errorf("orientation %d: %v with corners %v, want %v", orientation, img.Rect, got, want)
		}
	}
}

func TestAPictureIsNeverEnlargedOrFlattenedToNothing(t *testing.T) {
	for size, want := range map[image.Point]image.Point{{10, 6}: {10, 6}, {5000, 2}: {40, 1}} {
		if img, err := quarters(t, size.X, size.Y).Thumbnail(40); err != nil || img.Rect.Max != want {
			t.Errorf("%v: got %v, %v", size, img.Rect.Max, err)
		}
	}
}

func TestTheCapStopsDecodingButNotAPlainMaster(t *testing.T) {
	s := quarters(t, 600, 600)
	s.Memory = 1 << 20
	if _, err := s.Thumbnail(40); !errors.Is(err, ErrUnsupported) {
		t.Errorf("a PNG over the cap: got %v", err)
	}
	gray := image.NewGray16(image.Rect(0, 0, 900, 900))
	for i := 0; i < len(gray.Pix); i += 2 {
		gray.Pix[i], gray.Pix[i+1] = 0xC8, 0x01
	}
	var b bytes.Buffer
	if err := tiff.Encode(&b, gray, nil); err != nil {
		t.Fatal(err)
	}
	s = sourceOf(t, b.Bytes())
	s.Memory = 1
	if img, err := s.Thumbnail(40); err != nil || img.RGBAAt(39, 39) != (color.RGBA{0xC8, 0xC8, 0xC8, 0xFF}) {
		t.Errorf("an uncompressed TIFF over the cap: %v", err)
	}
}

func TestWhatCannotBeDecodedIsUnsupportedAndWhatIsCutIsNot(t *testing.T) {
	for _, name := range []string{
		"tiff/planar.tif", "tiff/lab.tif", "tiff/float64.tif", "tiff/cmyk-packbits.tif", "tiff/bigtiff-tiled.tif", "tiff/ycbcr-jpeg.tif", "tiff/gray12.tif",
		"jpeg/lossless.jpg", "jpeg/arithmetic-q50.jpg", "jp2/lossless.jp2", "dng/preview-first.dng",
	} {
		if _, err := fixture(t, name).Thumbnail(40); !errors.Is(err, ErrUnsupported) {
			t.Errorf("%s: got %v", name, err)
		}
	}
	s := quarters(t, 100, 100)
	s.Size -= 40
	if _, err := s.Decode(); err == nil || errors.Is(err, ErrUnsupported) {
		t.Errorf("a PNG cut short: got %v", err)
	}
}

func TestEveryFixtureThatDecodesLooksAsImageMagickSeesIt(t *testing.T) {
	convert := testenv.Tool(t, "convert")
	compared := 0
	for _, pattern := range []string{"tiff/*.tif", "png/*.png", "gif/*.gif", "jpeg/*.jpg"} {
		files, _ := filepath.Glob("../../testdata/" + pattern)
		for _, file := range files {
			s := fixture(t, filepath.Join(filepath.Dir(pattern), filepath.Base(file)))
			s.Info.Image.Orientation = 1
			img, err := s.Thumbnail(1000)
			if errors.Is(err, ErrUnsupported) {
				continue
			} else if err != nil {
				t.Errorf("%s is whole, but: %v", file, err)
				continue
			}
			want, err := exec.Command(convert, file+"[0]", "+profile", "*", "-colorspace", "sRGB", "-background", "white", "-alpha", "remove", "-depth", "8", "rgb:-").Output()
			if err != nil || len(want) != len(img.Pix)/4*3 {
				t.Errorf("%s: convert gave %d bytes for %v: %v", file, len(want), img.Rect, err)
				continue
			}
			difference := 0.0
			for i, v := range want {
				difference += math.Abs(float64(v) - float64(img.Pix[i/3*4+i%3]))
			}
			// Decoders spread subsampled chroma differently.
			if compared++; difference/float64(len(want)) > map[bool]float64{true: 12, false: 1}[s.Info.MIME == "image/jpeg"] {
				t.Errorf("%s differs by %.1f on average", file, difference/float64(len(want)))
			}
		}
	}
	if compared < 20 {
		t.Errorf("only %d fixtures were decoded", compared)
	}
}

func TestAPreviewKeepsItsSourcesProfileAndPhysicalSize(t *testing.T) {
	made := time.Date(2025, 3, 4, 5, 6, 7, 0, time.UTC)
	for _, name := range []string{"tiff/exif-icc.tif", "jpeg/exif-icc-thumbnail.jpg", "png/exif-icc.png"} {
		s := fixture(t, name)
		from := s.Info.Image
		from.XPPI, from.YPPI, from.Orientation = 300, 150, 1
		data, err := s.Preview(4, made)
		if err != nil {
			t.Fatal(err)
		}
		if _, err := jpeg.Decode(bytes.NewReader(data)); err != nil {
			t.Fatal(err)
		}
		info := sourceOf(t, data).Info
		to := info.Image
		if info.Status != media.OK || len(info.Problems) > 0 || to.ICCProfile == "" || to.ICCProfile != from.ICCProfile || info.Capture.Created != "2025-03-04T05:06:07Z" {
			t.Errorf("%s: got %+v, %+v, %+v", name, info, to, info.Capture)
		}
		if math.Abs(float64(to.Width)/to.XPPI-float64(from.Width)/300) > 1e-4 || math.Abs(float64(to.Height)/to.YPPI-float64(from.Height)/150) > 1e-4 {
			t.Errorf("%s: %d by %d pixels at %v by %v ppi", name, to.Width, to.Height, to.XPPI, to.YPPI)
		}
	}
	data, err := quarters(t, 80, 80).Preview(40, time.Time{})
	if err != nil {
		t.Fatal(err)
	}
	if info := sourceOf(t, data).Info; info.Image.XPPI != 0 || info.Image.ICCProfile != "" || info.Capture != nil {
		t.Errorf("a source that states nothing gave %+v, %+v", info.Image, info.Capture)
	}
}

func TestNoChangedByteMakesAPreviewPanic(t *testing.T) {
	for _, name := range []string{"tiff/rgb.tif", "tiff/exif-icc.tif", "png/exif-icc.png"} {
		data, err := os.ReadFile(filepath.Join("../../testdata", name))
		if err != nil {
			t.Fatal(err)
		}
		failures := 0
		for i := range data {
			changed := bytes.Clone(data)
			changed[i] ^= 0xFF
			s := sourceOf(t, changed)
			s.Memory = 1 << 20
			if _, err := s.Preview(8, time.Time{}); err != nil {
				failures++
			}
		}
		if failures == 0 {
			t.Errorf("%s: no change was noticed", name)
		}
	}
}
