package tiff_test

import (
	"bytes"
	"compress/zlib"
	"encoding/binary"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/techmd/techmd/formats/internal/formattest"
	"github.com/techmd/techmd/formats/internal/ifd/ifdtest"
	"github.com/techmd/techmd/formats/media"
)

// directoryFirst returns a picture in one strip, which is the file's last bytes.
func directoryFirst(strip []byte, changes dir) []byte {
	d := ifdtest.Gray(21, 13, 200).With(changes).With(dir{279: longs(int64(len(strip)))})
	head := append(classic.Header(8), classic.Dir(8, d, 0)...)
	return slices.Concat(head, make([]byte, 200-len(head)), strip)
}

// stripOf returns the one strip of a fixture, which libtiff puts between the header and the directory.
func stripOf(t *testing.T, name string) []byte {
	data := formattest.Read(t, "tiff", name)
	var order binary.ByteOrder = binary.LittleEndian
	if data[0] == 'M' {
		order = binary.BigEndian
	}
	return data[8:order.Uint32(data[4:])]
}

func TestACompressedStripThatBreaksOffIntoZerosIsDamaged(t *testing.T) {
	noise := make([]byte, 21*13)
	_, _ = rand.NewChaCha8([32]byte{}).Read(noise)
	var deflated bytes.Buffer
	z := zlib.NewWriter(&deflated)
	if _, err := z.Write(noise); err != nil || z.Close() != nil {
		t.Fatal(err)
	}
	var packed []byte
	for row := range slices.Chunk(noise, 21) {
		packed = append(append(packed, 20), row...)
	}
	for name, c := range map[string]struct {
		compression int64
		strip       []byte
	}{
		"LZW":      {5, stripOf(t, "rgb16-lzw-msb.tif")},
		"Group 4":  {4, stripOf(t, "g4.tif")},
		"JPEG":     {7, stripOf(t, "ycbcr-jpeg.tif")},
		"deflate":  {8, deflated.Bytes()},
		"PackBits": {32773, packed},
	} {
		t.Run(name, func(t *testing.T) {
			tags := dir{259: shorts(c.compression)}
			padded := directoryFirst(slices.Concat(c.strip, make([]byte, 100)), tags)
			formattest.Want(t, formattest.Parse(t, padded, ""), media.OK)
			data := directoryFirst(c.strip, tags)
			formattest.Want(t, formattest.Parse(t, data, ""), media.OK)
			for _, filled := range []int{0, 5, len(c.strip) / 4} {
				formattest.Want(t, formattest.Parse(t, formattest.Unfilled(data, 200+filled), ""), media.Damaged, "truncated")
			}
		})
	}
}

func TestZerosThatAreDataAreNotDamage(t *testing.T) {
	var stored bytes.Buffer
	z, _ := zlib.NewWriterLevel(&stored, zlib.NoCompression)
	if _, err := z.Write(make([]byte, 21*13)); err != nil || z.Close() != nil {
		t.Fatal(err)
	}
	formattest.Run(t,
		whole("black pixels", directoryFirst(make([]byte, 21*13), nil), ""),
		whole("black pixels packed one by one", directoryFirst(make([]byte, 2*21*13), dir{259: shorts(32773)}), ""),
		whole("black pixels stored", directoryFirst(stored.Bytes(), dir{259: shorts(8)}), ""),
	)
}

func TestZerosThatMayBeDataAreAWarning(t *testing.T) {
	picture := bytes.Repeat([]byte{9}, 21*500)
	fading := formattest.Unfilled(picture, 3000)
	tall := dir{257: longs(500)}
	formattest.Run(t,
		whole("filled", directoryFirst(picture, tall), ""),
		whole("half filled", directoryFirst(fading, tall), "", "zero-tail"),
		whole("Group 3, which needs no end marker", directoryFirst(fading, dir{259: shorts(3)}), "", "zero-tail"),
		whole("old JPEG with no end marker", directoryFirst(fading, dir{259: shorts(6)}), "", "zero-tail"),
		whole("old JPEG, padded", directoryFirst(slices.Concat([]byte("\xff\xd9"), make([]byte, 5000)), dir{259: shorts(6)}), ""),
		whole("Photoshop's layers", file(dir{37724: ifdtest.Blob(fading)}), "", "zero-tail"),
		whole("blank paper", directoryFirst(fading, tall.With(dir{262: shorts(0)})), ""),
		whole("black, then the directory", ifdtest.File(fading, ifdtest.Gray(21, 500, 8), nil), ""),
	)
}

func TestMetadataThatIsStillZerosIsDamage(t *testing.T) {
	exifLast := append(file(dir{34665: longs(300)}), make([]byte, 400)...)
	profile := file(dir{34675: ifdtest.Blob(make([]byte, 400))})
	entries := file(dir{305: ifdtest.Text("abc"), 315: ifdtest.Text("def"), 316: ifdtest.Text("ghi")})
	formattest.Run(t,
		broken("the directory", formattest.Unfilled(file(nil), 40), "bad-structure"),
		broken("the end of the directory", formattest.Unfilled(entries, len(entries)-28), "truncated"),
		broken("the Exif directory", exifLast, "truncated"),
		broken("the profile", profile, "truncated", "bad-tag"),
		whole("an empty Exif directory", ifdtest.Tagged(nil, dir{}), ""),
	)
}
