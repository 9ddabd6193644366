package mpegvideo_test

import (
	"math"
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/techmd/techmd/formats/internal/codec/mpegvideo"
	"github.com/techmd/techmd/formats/internal/formattest"
)

func TestPiecesOfAnySizeGiveTheSameResult(t *testing.T) {
	stream := formattest.Read(t, "mpeges", "wide.m2v")
	want, _ := mpegvideo.Describe(stream)
	for size := 1; size < 40; size++ {
		var s mpegvideo.Scanner
		for piece := range slices.Chunk(stream, size) {
			s.Feed(piece)
		}
		s.Flush()
		if got, ok := s.Video(); !ok || !reflect.DeepEqual(got, want) || s.Frames() != 5 || s.Cut || s.Unfinished != 0 {
			t.Errorf("pieces of %d: %d frames, %+v", size, s.Frames(), got)
		}
	}
}

// sequence is 720 by 480 at 29.97 Hz, not progressive, with that aspect code.
func sequence(aspect byte) string {
	return "\x00\x00\x01\xB3\x2D\x01\xE0" + string([]byte{aspect<<4 | 4}) + "\xFF\xFF\xE0\x18" + "\x00\x00\x01\xB5\x14\x82\x00\x01\x00\x00"
}

func picture(structure, flags, progressive, lastRow byte) string {
	return "\x00\x00\x01\x00\x00\x0F\xFF\xF8\x00\x00\x01\xB5\x8F\xFF" + string([]byte{0xF0 | structure, flags, progressive << 7, 0, 0, 1, lastRow, 0xAA})
}

func TestPulldownAndFieldPicturesAreTimedByTheirFields(t *testing.T) {
	for name, c := range map[string]struct {
		pictures       string
		frames, fields int64
		order          string
	}{
		"3:2 pulldown":   {strings.Repeat(picture(3, 0x82, 1, 30)+picture(3, 0, 1, 30), 2), 4, 10, ""},
		"field pictures": {strings.Repeat(picture(2, 0, 0, 15)+picture(1, 0, 0, 15), 3), 3, 6, "bottom-first"},
	} {
		var s mpegvideo.Scanner
		s.Feed([]byte(sequence(2) + c.pictures))
		s.Flush()
		v, _ := s.Video()
		if s.Frames() != c.frames || math.Abs(s.Seconds()-float64(c.fields)*1001/60000) > 1e-9 || v.FieldOrder != c.order || s.Cut || s.Unfinished != 0 {
			t.Errorf("%s: %d frames, %g s, %+v", name, s.Frames(), s.Seconds(), v)
		}
	}
}

func TestPanAndScanLeavesTheFrameWide(t *testing.T) {
	const display540x480 = "\x00\x00\x01\xB5\x24\x08\x72\x0F\x00"
	for _, aspect := range []byte{2, 3} { // the rectangle's shape, as the standard has it, or the frame's, as DVDs do
		if v, _ := mpegvideo.Describe([]byte(sequence(aspect) + display540x480)); math.Abs(v.AspectRatio-16.0/9) > 1e-9 || v.Standard != "NTSC" {
			t.Errorf("code %d: %+v", aspect, v)
		}
	}
}
