// Package ifdtest lays out TIFF streams for tests, including wrong ones.
package ifdtest

import (
	"cmp"
	"encoding/binary"
	"maps"
	"slices"

	"github.com/techmd/techmd/formats/internal/ifd"
)

// Value is the type and the values of one tag.
type Value struct {
	Type    ifd.Type
	Numbers []int64 // two for each rational
	Bytes   []byte
	// Count and At, when not zero, are written in place of the true count and offset.
	Count, At int64
}

// Dir is a directory, by tag.
type Dir map[uint16]Value

// Shorts returns a value of that type; so do Longs, Rationals, Text and Blob.
func Shorts(v ...int64) Value { return Value{Type: ifd.Short, Numbers: v} }

// Longs is Shorts for LONG.
func Longs(v ...int64) Value { return Value{Type: ifd.Long, Numbers: v} }

// Rationals takes a numerator and a denominator for each value.
func Rationals(v ...int64) Value { return Value{Type: ifd.Rational, Numbers: v} }

// Text adds the closing NUL.
func Text(s string) Value { return Value{Type: ifd.ASCII, Bytes: []byte(s + "\x00")} }

// Blob is a value of type UNDEFINED.
func Blob(b []byte) Value { return Value{Type: ifd.Undefined, Bytes: b} }

// With returns a copy of d with these changes. The zero Value removes a tag.
func (d Dir) With(changes Dir) Dir {
	changed := maps.Clone(d)
	maps.Copy(changed, changes)
	maps.DeleteFunc(changed, func(_ uint16, v Value) bool { return v.Type == 0 })
	return changed
}

// Gray returns the directory of an uncompressed 8-bit picture in one strip.
func Gray(width, height, offset int64) Dir {
	return Dir{256: Longs(width), 257: Longs(height), 258: Shorts(8), 262: Shorts(1), 273: Longs(offset), 279: Longs(width * height)}
}

// Format is classic little-endian TIFF unless it says otherwise.
type Format struct {
	Big   bool
	Order binary.AppendByteOrder
}

func (f Format) put(b []byte, size, v int64) []byte {
	switch order := cmp.Or[binary.AppendByteOrder](f.Order, binary.LittleEndian); size {
	case 1:
		return append(b, byte(v))
	case 2:
		return order.AppendUint16(b, uint16(v))
	case 4:
		return order.AppendUint32(b, uint32(v))
	default:
		return order.AppendUint64(b, uint64(v))
	}
}

// Header returns a header that points at first.
func (f Format) Header(first int64) []byte {
	b := []byte("II")
	if f.Order == binary.BigEndian {
		b = []byte("MM")
	}
	if f.Big {
		return f.put(f.put(f.put(f.put(b, 2, 43), 2, 8), 2, 0), 8, first)
	}
	return f.put(f.put(b, 2, 42), 4, first)
}

// Dir returns d, followed by its longer values, as it must be to lie at offset at.
func (f Format) Dir(at int64, d Dir, next int64) []byte {
	word, countSize := int64(4), int64(2)
	if f.Big {
		word, countSize = 8, 8
	}
	at += countSize + int64(len(d))*(4+2*word) + word
	b := f.put(nil, countSize, int64(len(d)))
	var tail []byte
	for _, tag := range slices.Sorted(maps.Keys(d)) {
		v := d[tag]
		size := max(v.Type.Size(), 1)
		data, numberSize := slices.Clone(v.Bytes), size
		if v.Type == ifd.Rational || v.Type == ifd.SRational {
			numberSize = 4
		}
		for _, n := range v.Numbers {
			data = f.put(data, numberSize, n)
		}
		b = f.put(f.put(f.put(b, 2, int64(tag)), 2, int64(v.Type)), word, cmp.Or(v.Count, int64(len(data))/size))
		if spare := word - int64(len(data)); spare >= 0 && v.At == 0 {
			b = append(append(b, data...), make([]byte, spare)...)
			continue
		}
		b = f.put(b, word, cmp.Or(v.At, at+int64(len(tail))))
		tail = append(tail, data...)
	}
	return append(f.put(b, word, next), tail...)
}

// File returns a classic TIFF with data at byte 8, then the Exif directory if
// there is one, then the image's. With no data it is an Exif block.
func File(data []byte, image, exif Dir) []byte {
	var f Format
	body := slices.Clone(data)
	if exif != nil {
		at := 8 + int64(len(body))
		image, body = image.With(Dir{34665: Longs(at)}), append(body, f.Dir(at, exif, 0)...)
	}
	at := 8 + int64(len(body))
	return slices.Concat(f.Header(at), body, f.Dir(at, image, 0))
}

// Tagged returns a whole TIFF of one pixel with these further tags.
func Tagged(image, exif Dir) []byte { return File([]byte{1}, Gray(1, 1, 8).With(image), exif) }
