package testenv

import (
	"bytes"
	"encoding/binary"
	"image"
	"image/color"
	"math/rand/v2"

	"golang.org/x/image/tiff"
)

// Picture returns a made-up page of 60 by 80 pixels: lines of marks that differ with the seed.
func Picture(seed uint64) *image.Gray {
	img, random := image.NewGray(image.Rect(0, 0, 60, 80)), rand.New(rand.NewPCG(seed, 0))
	for y := range 80 {
		for x := range 60 {
			img.SetGray(x, y, color.Gray{Y: 235})
			if x >= 6 && x < 54 && y >= 8 && y < 72 && y%4 < 2 && random.IntN(4) > 0 {
				img.SetGray(x, y, color.Gray{Y: 40})
			}
		}
	}
	return img
}

// Page returns Picture as an uncompressed TIFF file that states a resolution.
func Page(seed uint64, ppi uint32) []byte {
	var file bytes.Buffer
	_ = tiff.Encode(&file, Picture(seed), nil) // a buffer takes all that it is given
	// The encoder always states 72 ppi.
	fraction := func(n uint32) []byte { return append(binary.LittleEndian.AppendUint32(nil, n), 1, 0, 0, 0) }
	return bytes.ReplaceAll(file.Bytes(), fraction(72), fraction(ppi))
}
