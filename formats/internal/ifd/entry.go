package ifd

import (
	"encoding/binary"
	"math"

	"github.com/techmd/techmd/formats/internal/region"
)

// Type is a field type: TIFF 6.0 section 2, and BigTIFF's three.
type Type uint16

// The field types.
const (
	Byte      Type = 1
	ASCII     Type = 2
	Short     Type = 3
	Long      Type = 4
	Rational  Type = 5
	SByte     Type = 6
	Undefined Type = 7
	SShort    Type = 8
	SLong     Type = 9
	SRational Type = 10
	Float     Type = 11
	Double    Type = 12
	IFD       Type = 13
	Long8     Type = 16
	SLong8    Type = 17
	IFD8      Type = 18
	UTF8      Type = 129 // Exif 3.0
)

// Size returns the bytes in one value, or 0 for a type that is not known.
func (t Type) Size() int64 {
	switch t {
	case Byte, ASCII, SByte, Undefined, UTF8:
		return 1
	case Short, SShort:
		return 2
	case Long, SLong, Float, IFD:
		return 4
	case Rational, SRational, Double, Long8, SLong8, IFD8:
		return 8
	}
	return 0
}

func (t Type) isInteger() bool {
	switch t {
	case Byte, SByte, Short, SShort, Long, SLong, IFD, Long8, SLong8, IFD8:
		return true
	}
	return false
}

// Entry is one tag of a directory.
type Entry struct {
	Tag    uint16
	Type   Type
	Count  int64
	Offset int64 // of the values in the stream
	Length int64 // of the values; the largest int64 if that would overflow

	stream   *Stream
	position int64
	inline   []byte
}

func (s *Stream) entry(b []byte, position int64) Entry {
	e := Entry{Tag: s.Order.Uint16(b), Type: Type(s.Order.Uint16(b[2:])), Count: s.word(b[4:]), stream: s, position: position}
	e.Length = math.MaxInt64
	if size := e.Type.Size(); size == 0 || e.Count <= math.MaxInt64/size {
		e.Length = e.Count * size
	}
	field := b[4+s.wordSize():]
	if e.Length <= s.wordSize() {
		e.Offset, e.inline = position+4+s.wordSize(), field[:e.Length]
	} else {
		e.Offset = s.word(field)
	}
	return e
}

// Place returns the entry's offset in the file.
func (e *Entry) Place() int64 { return e.stream.Place(e.position) }

// Order returns the byte order of the values.
func (e *Entry) Order() binary.ByteOrder { return e.stream.Order }

// Whole reports whether all the values lie inside the stream, after its header.
func (e *Entry) Whole() bool {
	return e.Offset >= e.stream.HeaderSize() && e.stream.Has(e.Offset, e.Length)
}

// Value returns the values' bytes, unread. It is empty unless they are Whole.
func (e *Entry) Value() region.Region {
	switch {
	case e.inline != nil:
		return region.Unpacked(e.inline, e.stream.Place(e.Offset))
	case !e.Whole():
		return region.Unpacked(nil, e.Place())
	}
	return e.stream.Part(e.Offset, e.Length)
}

// Uints returns up to n values of an integer tag, from the one at index first.
// It returns nil for a nil entry, another type, or values that are not Whole.
func (e *Entry) Uints(first, n int64) []int64 {
	if e == nil || !e.Type.isInteger() || first >= e.Count || !e.Whole() {
		return nil
	}
	size := e.Type.Size()
	n = min(n, e.Count-first)
	b, ok := e.Value().Bytes(first*size, n*size)
	if !ok {
		return nil
	}
	values := make([]int64, n)
	for i := range n {
		values[i] = e.stream.unsigned(b[i*size:], size)
	}
	return values
}
