package tiff_test

import (
	"bytes"
	"encoding/binary"
	"math"
	"slices"
	"testing"

	"github.com/techmd/techmd/formats/internal/formattest"
	"github.com/techmd/techmd/formats/internal/ifd"
	"github.com/techmd/techmd/formats/internal/ifd/ifdtest"
	"github.com/techmd/techmd/formats/media"
)

type dir = ifdtest.Dir

var (
	shorts, longs = ifdtest.Shorts, ifdtest.Longs
	whole, broken = formattest.Whole, formattest.Broken
	classic       ifdtest.Format
	pixels        = bytes.Repeat([]byte{7}, 60)
	gray          = ifdtest.Gray(6, 10, 8)
)

// file is a picture of 6 by 10 pixels, with these changes to its directory.
func file(changes dir) []byte { return ifdtest.File(pixels, gray.With(changes), nil) }

// laidOut puts pixels at byte 8 and the directories at bytes 1000, 2000 and so
// on. Each links to the offset at the same place in next.
func laidOut(next []int64, dirs ...dir) []byte {
	b := append(classic.Header(1000), pixels...)
	for i, d := range dirs {
		at := 1000 * (i + 1)
		b = slices.Concat(b, make([]byte, at-len(b)), classic.Dir(int64(at), d, next[i]))
	}
	return b
}

func TestFixturesAgreeWithExifTool(t *testing.T) {
	formattest.Fixtures(t, "tiff")
	formattest.Fixtures(t, "dng")
}

func TestEveryTruncationIsDamaged(t *testing.T) {
	// ExifTool pads an odd last strip with a byte that nothing points at.
	formattest.Truncations(t, "tiff", func(f formattest.Fixture, n int) bool {
		return f.Name == "exif-icc.tif" && n == len(f.Data)-1
	})
	formattest.Truncations(t, "dng", nil)
}

func FuzzTIFF(f *testing.F) {
	f.Add(laidOut([]int64{2000, 0, 0}, gray.With(dir{330: longs(3000), 271: ifdtest.Text("NIKON")}), gray, gray.With(dir{262: shorts(32803)})))
	formattest.Fuzz(f, "tiff", "dng")
}

func BenchmarkTIFF(b *testing.B) { formattest.Benchmark(b, "tiff") }

func TestStripsAndTilesMustHoldThePicture(t *testing.T) {
	strips := dir{278: shorts(4), 273: longs(8, 32, 56), 279: longs(24, 24, 12)}
	tiles := dir{273: {}, 279: {}, 322: shorts(4), 323: shorts(5), 324: longs(8, 8, 8, 8), 325: longs(20, 20, 20, 20)}
	ycbcr := dir{256: shorts(5), 257: shorts(5), 258: shorts(8, 8, 8), 262: shorts(6), 277: shorts(3), 530: shorts(2, 2)}
	formattest.Run(t,
		whole("a short last strip", file(strips), `{"image": {"height": 10}}`),
		whole("tiles", file(tiles), `{"image": {"tile_width": 4, "tile_height": 5}}`),
		whole("subsampled blocks", file(ycbcr.With(dir{279: longs(54)})), `{"image": {"subsampling": [2, 2]}}`),
		whole("rows padded to a byte", file(dir{258: shorts(1), 256: shorts(9), 279: longs(20)}), `{"image": {"bits_per_sample": [1]}}`),
		whole("old JPEG with a wrong length beside its strip", file(dir{259: shorts(6), 513: longs(8), 514: longs(9000)}), `{"image": {"compression": "jpeg"}}`),
		whole("no byte counts", file(dir{279: {}}), "", "bad-tag"),
		whole("more strips than RowsPerStrip implies", file(strips.With(dir{278: {}})), ""),
		whole("a blank inner tile", file(tiles.With(dir{324: longs(8, 0, 8, 8), 325: longs(20, 0, 20, 20)})), "", "bad-structure"),
		broken("one byte too few", file(dir{279: longs(59)}), "bad-structure"),
		broken("one byte too few in subsampled blocks", file(ycbcr.With(dir{279: longs(53)})), "bad-structure"),
		broken("rows not padded", file(dir{258: shorts(1), 256: shorts(9), 279: longs(19)}), "bad-structure"),
		broken("a short middle strip", file(strips.With(dir{279: longs(24, 23, 13)})), "bad-structure"),
		broken("too few bytes in all", file(strips.With(dir{278: {}, 279: longs(24, 24, 11)})), "bad-structure"),
		broken("a middle strip past the end", file(strips.With(dir{273: longs(8, 5000, 56)})), "truncated"),
		broken("a strip missing", file(strips.With(dir{273: longs(8, 32), 279: longs(24, 24)})), "bad-structure"),
		broken("a byte count missing", file(strips.With(dir{279: longs(24, 24)})), "bad-structure"),
		broken("a plane missing", file(dir{277: shorts(3), 284: shorts(2), 273: longs(8, 8), 279: longs(60, 60)}), "bad-structure"),
		broken("a tile missing", file(tiles.With(dir{324: longs(8, 8, 8), 325: longs(20, 20, 20)})), "bad-structure"),
		broken("a strip never written", file(strips.With(dir{273: longs(8, 32, 0), 279: longs(24, 24, 0)})), "bad-structure"),
		broken("the last tile never written", file(tiles.With(dir{324: longs(8, 8, 8, 0), 325: longs(20, 20, 20, 0)})), "bad-structure"),
		broken("a strip in the header", file(dir{273: longs(2)}), "bad-offset"),
		broken("no offsets", file(dir{273: {}}), "bad-structure"),
		broken("compressed with no byte counts", file(dir{259: shorts(5), 279: {}}), "bad-structure"),
		broken("no byte counts and too few bytes", file(dir{257: shorts(900), 279: {}}), "bad-tag", "truncated"),
		broken("no width", file(dir{256: {}}), "bad-structure"),
		broken("no bits", file(dir{258: shorts(0)}), "bad-structure"),
		broken("dimensions that overflow", file(dir{256: longs(math.MaxUint32), 257: longs(math.MaxUint32), 258: shorts(64)}), "bad-structure"),
		broken("a count larger than any file", file(dir{273: {Type: ifd.Long, Count: math.MaxUint32, At: 8}}), "bad-tag", "bad-structure"),
	)
}

func TestLastStripCountedAsAFullOneIsOnlyAWarning(t *testing.T) {
	d := gray.With(dir{278: shorts(4), 273: longs(500, 524, 548), 279: longs(24, 24, 24)})
	data := append(classic.Header(8), classic.Dir(8, d, 0)...)
	data = slices.Concat(data, make([]byte, 500-len(data)), pixels)
	formattest.Run(t, whole("all rows", data, "", "bad-tag"), broken("a byte less", data[:len(data)-1], "truncated"))
}

func TestEveryDirectoryIsChecked(t *testing.T) {
	cut, preview := gray.With(dir{273: longs(9000)}), ifdtest.Gray(2, 2, 8).With(dir{254: longs(1), 274: shorts(8)})
	parent := func(children ...int64) dir { return gray.With(dir{330: longs(children...)}) }
	formattest.Run(t,
		whole("three pages", laidOut([]int64{2000, 3000, 0}, gray, gray, gray), `{"image": {"pages": 3}}`),
		whole("a preview is no page", laidOut([]int64{2000, 0}, gray, preview), `{"image": {"pages": 1, "width": 6, "orientation": null}}`),
		whole("a preview first", laidOut([]int64{2000, 0}, preview, gray), `{"image": {"pages": 1, "width": 6, "orientation": 8}}`),
		whole("the picture under its preview", laidOut([]int64{0, 0}, preview.With(dir{330: longs(2000)}), gray), `{"image": {"width": 6}}`),
		whole("an Exif thumbnail", laidOut([]int64{2000, 0}, gray, dir{259: shorts(6), 513: longs(8), 514: longs(9)}), `{"image": {"pages": 1}}`),
		whole("SubIFDs both listed and linked", laidOut([]int64{0, 3000, 0}, parent(2000, 3000), gray, gray), `{"image": {"pages": 1}}`),
		whole("SubIFDs listed against their links", laidOut([]int64{0, 3000, 0}, parent(3000, 2000), gray, gray), ""),
		whole("a SubIFD that links to the next page", laidOut([]int64{3000, 3000, 0}, parent(2000), gray, gray), `{"image": {"pages": 2}}`),
		broken("the last page cut", laidOut([]int64{2000, 3000, 0}, gray, gray, cut), "truncated"),
		broken("a SubIFD cut", laidOut([]int64{0, 0}, parent(2000), cut), "truncated"),
		broken("a thumbnail cut", laidOut([]int64{2000, 0}, gray, dir{513: longs(8), 514: longs(9000)}), "truncated"),
		broken("a page past the end", laidOut([]int64{7000}, gray), "truncated"),
		broken("a directory that points at itself", laidOut([]int64{1000}, gray), "bad-offset"),
		broken("a loop of two", laidOut([]int64{2000, 1000}, gray, gray), "bad-offset"),
		broken("a SubIFD that is its parent", laidOut([]int64{0}, parent(1000)), "bad-offset"),
		broken("a loop of SubIFDs", laidOut([]int64{0, 3000, 2000}, parent(2000), gray, gray), "bad-offset"),
		broken("a SubIFD that links to its parent", laidOut([]int64{0, 1000}, parent(2000), gray), "bad-offset"),
		broken("too many entries", slices.Concat(classic.Header(8), []byte{1, 16}, make([]byte, 50_000)), "bad-offset"),
		broken("a header that points nowhere", append(classic.Header(0), pixels...), "bad-offset"),
	)
}

func TestALoopIsReportedWhereItsPointerLies(t *testing.T) {
	info := formattest.Parse(t, laidOut([]int64{2000, 1000}, gray, gray), "")
	formattest.Agree(t, info, `{"problems": [{"offset": 2000}], "image": {"width": 6, "pages": 2}}`)
}

func TestADescriptiveValueIsCutOffOrJustWrong(t *testing.T) {
	software := func(count, at int64) []byte { return file(dir{305: {Type: ifd.ASCII, Count: count, At: at}}) }
	formattest.Run(t,
		broken("over the end", software(900, 8), "truncated", "bad-tag"),
		broken("an Exif directory just past the end", file(dir{34665: longs(200)}), "truncated", "bad-tag"),
		whole("far past the end", software(9, 1<<30), `{"capture": null}`, "bad-tag"),
		whole("longer than any TIFF", software(math.MaxUint32, 8), `{"capture": null}`, "bad-tag"),
		whole("an Exif pointer copied from a larger file", file(dir{34665: longs(1 << 24)}), "", "bad-tag"),
		whole("an Exif pointer into the pixels", file(dir{34665: longs(10)}), `{"capture": null}`, "bad-tag"),
		whole("a type from the future", file(dir{60000: {Type: 99, Count: 1 << 30, At: 1 << 30}}), ""),
	)
}

func TestSamplesAndColours(t *testing.T) {
	formattest.Run(t,
		whole("TIFF's defaults", file(dir{258: {}}),
			`{"image": {"bits_per_sample": [1], "compression": "none", "orientation": null, "resolution": null}, "format_version": null}`),
		whole("one depth for all samples", file(dir{256: shorts(2), 262: shorts(2), 277: shorts(3)}), `{"image": {"bits_per_sample": [8, 8, 8]}}`),
		whole("alpha", file(dir{256: shorts(3), 277: shorts(2), 338: shorts(1)}), `{"image": {"extra_samples": ["associated-alpha"]}}`),
		whole("signed", file(dir{339: shorts(2)}), `{"image": {"sample_format": "signed"}}`),
		whole("inks that are not CMYK", file(dir{262: shorts(5), 332: shorts(2)}), `{"image": {"color_space": "separated"}}`),
		whole("no colour space", file(dir{262: {}}), `{"image": {"color_space": null, "white_is_zero": null}}`, "bad-tag"),
		whole("an unknown compression", file(dir{259: shorts(4242)}), `{"image": {"compression": null}}`, "bad-tag"),
		whole("JPEG options, as tiffcp was given them", formattest.Read(t, "tiff", "ycbcr-jpeg.tif"),
			`{"image": {"subsampling": [2, 2], "jpeg": {"process": "baseline", "quality": 80}}}`),
	)
}

func TestFilesPast2And4GiB(t *testing.T) {
	for name, c := range map[string]struct {
		format ifdtest.Format
		rows   int64
	}{
		"classic": {classic, 60_000},
		"BigTIFF": {ifdtest.Format{Big: true, Order: binary.BigEndian}, 200_000},
	} {
		t.Run(name, func(t *testing.T) {
			const width = 65536
			offsets := ifdtest.Value{Type: ifd.Long}
			if c.format.Big {
				offsets.Type = ifd.Long8
			}
			for row := range c.rows {
				offsets.Numbers = append(offsets.Numbers, 16+row*width)
			}
			at := 16 + c.rows*width
			d := ifdtest.Gray(width, c.rows, 0).With(dir{278: shorts(1), 273: offsets, 279: longs(slices.Repeat([]int64{width}, int(c.rows))...)})
			end := c.format.Dir(at, d, 0)
			info, read := formattest.ParseAt(t, formattest.Sparse{0: c.format.Header(at), at: end}, at+int64(len(end)), "tif")
			formattest.Want(t, info, media.OK)
			if info.Image.Height != c.rows || read > 2*int64(len(end)) {
				t.Errorf("read %d bytes for %s", read, formattest.Describe(info))
			}

			offsets.Numbers[c.rows-1] = at + int64(len(end)) - width + 1
			end = c.format.Dir(at, d, 0)
			info, _ = formattest.ParseAt(t, formattest.Sparse{0: c.format.Header(at), at: end}, at+int64(len(end)), "tif")
			formattest.Want(t, info, media.Damaged, "truncated")
		})
	}
}

func TestPagesThatShareOneHugeTableStopAtALimit(t *testing.T) {
	const rows, pages = 50_000, 2000
	data := append(classic.Header(8+2*rows), bytes.Repeat([]byte{8, 0}, rows)...)
	table := ifdtest.Value{Type: ifd.Short, Count: rows, At: 8}
	d := ifdtest.Gray(8, rows, 0).With(dir{278: shorts(1), 273: table, 279: table})
	size := int64(len(classic.Dir(0, d, 0)))
	for page := range int64(pages) {
		at := int64(len(data))
		data = append(data, classic.Dir(at, d, (at+size)*min(pages-1-page, 1))...)
	}
	formattest.Run(t, broken("overlap", data, "limit"))
}
