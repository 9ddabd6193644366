package raster

import (
	"encoding/binary"
	"errors"
	"fmt"
	"image"
	"io"
	"slices"

	"github.com/techmd/techmd/formats/media"
)

const (
	tagWidth        = 256
	tagHeight       = 257
	tagFillOrder    = 266
	tagStripOffsets = 273
	tagRowsPerStrip = 278
	tagT4Options    = 292
	tagTileOffsets  = 324
	tagICCProfile   = 34675

	maxEntries   = 4096
	maxEntrySize = 16 << 20
)

var typeSizes = map[uint16]uint64{1: 1, 3: 2, 4: 4, 7: 1, 16: 8}

// directory is the first IFD of a TIFF: just enough of it to find the pixels and the colour profile.
type directory struct {
	file    io.ReaderAt
	order   binary.ByteOrder
	big     bool
	entries map[uint16]entry
}

type entry struct {
	size, count uint64
	field       []byte // the value, or its offset
}

func readDirectory(file io.ReaderAt, size int64) (*directory, error) {
	d := &directory{file: io.NewSectionReader(file, 0, size), order: binary.LittleEndian, entries: map[uint16]entry{}}
	head, err := d.read(0, 16)
	if err != nil {
		return nil, err
	}
	if head[0] == 'M' {
		d.order = binary.BigEndian
	}
	d.big = d.order.Uint16(head[2:]) == 43
	word, countSize := uint64(4), uint64(2)
	if d.big {
		word, countSize = 8, 8
	}
	at := d.uint(head[word : 2*word])
	count, err := d.read(at, countSize)
	if err != nil {
		return nil, err
	}
	table, err := d.read(at+countSize, min(d.uint(count), maxEntries)*(4+2*word))
	if err != nil {
		return nil, err
	}
	for e := range slices.Chunk(table, int(4+2*word)) {
		d.entries[d.order.Uint16(e)] = entry{size: typeSizes[d.order.Uint16(e[2:])], count: d.uint(e[4 : 4+word]), field: e[4+word:]}
	}
	return d, nil
}

func (d *directory) read(at, n uint64) ([]byte, error) {
	b := make([]byte, n)
	if got, err := d.file.ReadAt(b, int64(at)); got < len(b) {
		return nil, fmt.Errorf("reading %d bytes at offset %d: %w", n, at, err)
	}
	return b, nil
}

func (d *directory) uint(b []byte) uint64 {
	switch len(b) {
	case 1:
		return uint64(b[0])
	case 2:
		return uint64(d.order.Uint16(b))
	case 4:
		return uint64(d.order.Uint32(b))
	}
	return d.order.Uint64(b)
}

// bytes returns a tag's value, or nil if it is absent or cannot be read.
func (d *directory) bytes(tag uint16) []byte {
	e := d.entries[tag]
	if e.size == 0 || e.count > maxEntrySize/e.size {
		return nil
	}
	if n := e.size * e.count; n <= uint64(len(e.field)) {
		return e.field[:n]
	}
	b, _ := d.read(d.uint(e.field), e.size*e.count)
	return b
}

func (d *directory) numbers(tag uint16) []uint64 {
	var list []uint64
	for b := range slices.Chunk(d.bytes(tag), int(max(d.entries[tag].size, 1))) {
		list = append(list, d.uint(b))
	}
	return list
}

func (d *directory) number(tag uint16) uint64 {
	if list := d.numbers(tag); len(list) > 0 {
		return list[0]
	}
	return 0
}

// first reports whether this directory is that of the picture which the parser described.
func (d *directory) first(img *media.Image) bool {
	return int64(d.number(tagWidth)) == img.Width && int64(d.number(tagHeight)) == img.Height
}

// plainTIFF reports whether the picture is an ordinary master, uncompressed
// grey or RGB in strips, which can be read a row at a time whatever its size.
func (s Source) plainTIFF() (*directory, bool) {
	img := s.Info.Image
	if s.Info.MIME != "image/tiff" || img == nil || img.Compression != "none" || img.SampleFormat != "" || img.TileWidth != 0 ||
		img.Width <= 0 || img.Width > 1<<20 || img.Height <= 0 || img.Height > s.Size/img.Width {
		return nil, false
	}
	bits := img.BitsPerSample
	gray := img.ColorSpace == "gray" && (slices.Equal(bits, []int{8}) || slices.Equal(bits, []int{16}))
	rgb := img.ColorSpace == "rgb" && !img.Planar && (slices.Equal(bits, []int{8, 8, 8}) || slices.Equal(bits, []int{16, 16, 16}))
	if !gray && !rgb {
		return nil, false
	}
	d, err := readDirectory(s.File, s.Size)
	return d, err == nil && d.first(img) && d.number(tagFillOrder) != 2
}

func (d *directory) reduce(img *media.Image, longSide int) (*image.RGBA, error) {
	width, height := int(img.Width), uint64(img.Height)
	strips, rows := d.numbers(tagStripOffsets), d.number(tagRowsPerStrip)
	if rows == 0 || rows > height {
		rows = height
	}
	if uint64(len(strips)) < (height+rows-1)/rows {
		return nil, errors.New("the TIFF has fewer strips than its height needs")
	}
	samples, step := len(img.BitsPerSample), img.BitsPerSample[0]/8
	high := 0 // the byte of a sample that a preview keeps
	if step == 2 && d.order == binary.LittleEndian {
		high = 1
	}
	var invert byte
	if img.WhiteIsZero {
		invert = 0xFF
	}
	stored, rgb := make([]byte, width*samples*step), make([]byte, 3*width)
	r := newReducer(width, int(height), longSide)
	for y := range height {
		if n, err := d.file.ReadAt(stored, int64(strips[y/rows]+y%rows*uint64(len(stored)))); n < len(stored) {
			return nil, fmt.Errorf("reading row %d: %w", y, err)
		}
		for i := range rgb {
			if samples == 1 {
				rgb[i] = stored[i/3*step+high] ^ invert
			} else {
				rgb[i] = stored[i*step+high]
			}
		}
		r.add(rgb)
	}
	return r.out, nil
}
