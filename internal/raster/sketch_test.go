package raster_test

import (
	"bytes"
	"image"
	"image/color"
	"image/draw"
	"io"
	"os"
	"testing"

	"golang.org/x/image/tiff"

	"github.com/techmd/techmd/formats"
	"github.com/techmd/techmd/internal/raster"
)

type countingReader struct {
	io.ReaderAt
	bytes int
}

func (r *countingReader) ReadAt(b []byte, at int64) (int, error) {
	r.bytes += len(b)
	return r.ReaderAt.ReadAt(b, at)
}

func parsed(t *testing.T, data []byte) raster.Source {
	t.Helper()
	info, err := formats.Parse(bytes.NewReader(data), int64(len(data)), formats.Options{})
	if err != nil {
		t.Fatal(err)
	}
	return raster.Source{File: bytes.NewReader(data), Size: int64(len(data)), Info: &info}
}

func TestSketchOfAMasterReadsOnlySomeRows(t *testing.T) {
	img := image.NewGray16(image.Rect(0, 0, 600, 1200))
	draw.Draw(img, image.Rect(300, 600, 600, 1200), image.NewUniform(color.Gray16{Y: 0xC012}), image.Point{}, draw.Src)
	var file bytes.Buffer
	if err := tiff.Encode(&file, img, nil); err != nil {
		t.Fatal(err)
	}
	s := parsed(t, file.Bytes())
	counter := &countingReader{ReaderAt: s.File}
	s.File = counter
	small, err := s.Sketch(40)
	if err != nil {
		t.Fatal(err)
	}
	if small.Rect.Size() != image.Pt(20, 40) || small.RGBAAt(10, 20).G != 0xC0 || small.RGBAAt(9, 20).G != 0 || small.RGBAAt(10, 19).G != 0 {
		t.Errorf("the sketch is %v, with %v in its light corner", small.Rect, small.RGBAAt(10, 20))
	}
	if counter.bytes > file.Len()/10 {
		t.Errorf("it read %d of %d bytes", counter.bytes, file.Len())
	}
}

func TestSketchOfARawFileIsItsPreview(t *testing.T) {
	data, err := os.ReadFile("../../testdata/dng/preview-first.dng")
	if err != nil {
		t.Fatal(err)
	}
	// The recipe's preview is 6 by 4, counts from 1, and is tagged to be turned clockwise.
	small, err := parsed(t, data).Sketch(100)
	if err != nil || small.Rect.Size() != image.Pt(4, 6) || small.RGBAAt(0, 5).R != 24 {
		t.Fatalf("%v, %v", small, err)
	}
}
