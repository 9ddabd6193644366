package raster

import (
	"encoding/binary"
	"errors"
	"image"
	"slices"
	"testing"
)

// packedRow is a TIFF of two grey pixels, 10 and 20, under PackBits.
func packedRow(predictor uint32) []byte {
	tags := [][2]uint32{{256, 2}, {257, 1}, {258, 8}, {259, 32773}, {262, 1}, {273, 8}, {279, 3}, {317, predictor}}
	b := []byte{'I', 'I', 42, 0, 12, 0, 0, 0, 1, 10, 20, 0, byte(len(tags)), 0}
	for _, tag := range tags {
		const short = 3
		for _, word := range []uint32{short<<16 | tag[0], 1, tag[1]} {
			b = binary.LittleEndian.AppendUint32(b, word)
		}
	}
	return append(b, 0, 0, 0, 0)
}

func TestLimitOnPredictors(t *testing.T) {
	img, err := sourceOf(t, packedRow(1)).Decode()
	if gray, ok := img.(*image.Gray); !ok || !slices.Equal(gray.Pix, []byte{10, 20}) {
		t.Errorf("with no predictor: %v, %v", img, err)
	}
	for _, predictor := range []uint32{2, 3} {
		if img, err := sourceOf(t, packedRow(predictor)).Decode(); !errors.Is(err, ErrUnsupported) {
			t.Errorf("predictor %d: %v, %v", predictor, img, err)
		}
	}
}
