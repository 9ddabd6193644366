package exif

import (
	"bytes"
	"math"

	goexif "github.com/rwcarlsen/goexif/tiff"

	"github.com/techmd/techmd/formats/internal/ifd"
	"github.com/techmd/techmd/formats/internal/source"
	"github.com/techmd/techmd/formats/media"
)

// decode has goexif decode the first n values of an entry. goexif trusts counts
// and offsets, so it never sees the file: it gets a classic entry made here,
// followed by values that are known to exist.
func decode(e *ifd.Entry, n int64) (*goexif.Tag, bool) {
	const entrySize = 12
	values, ok := e.Value().Bytes(0, n*e.Type.Size())
	if !ok || e.Type > ifd.Double {
		return nil, false
	}
	order := e.Order()
	b := make([]byte, entrySize, entrySize+len(values))
	order.PutUint16(b, e.Tag)
	order.PutUint16(b[2:], uint16(e.Type))
	order.PutUint32(b[4:], uint32(n))
	if len(values) <= 4 {
		copy(b[8:], values)
	} else {
		order.PutUint32(b[8:], entrySize)
		b = append(b, values...)
	}
	tag, err := goexif.DecodeTag(bytes.NewReader(b), order)
	return tag, err == nil
}

func (t *Tags) unusable(e *ifd.Entry) {
	t.f.Warn(source.BadTag, e.Place(), "tag %d, with %d values of type %d, cannot be used and is left out", e.Tag, e.Count, e.Type)
}

func (t *Tags) text(tag uint16) string {
	e := t.find(tag)
	if e == nil {
		return ""
	}
	if e.Type.Size() != 1 || !e.Whole() {
		t.unusable(e)
		return ""
	}
	// Past MaxText, so that source.Text does not take a character cut in two for another encoding.
	return source.Text(e.Value().UpTo(0, 64*source.MaxText))
}

// integer returns a tag's first value if that is a whole number from 0 up.
func (t *Tags) integer(tag uint16) (int, bool) {
	e := t.find(tag)
	if e == nil {
		return 0, false
	}
	if decoded, ok := decode(e, 1); ok {
		if e.Type == ifd.Undefined {
			return int(decoded.Val[0]), true
		}
		if v, err := decoded.Int64(0); err == nil && v >= 0 && v <= math.MaxInt32 {
			return int(v), true
		}
	}
	t.unusable(e)
	return 0, false
}

// rationals returns a tag's first n values as stated, so a denominator may be zero.
func (t *Tags) rationals(e *ifd.Entry, n int) []media.Rational {
	if e == nil {
		return nil
	}
	decoded, ok := decode(e, int64(n))
	values := make([]media.Rational, n)
	for i := 0; ok && i < n; i++ {
		values[i], ok = rational(decoded, i)
	}
	if !ok {
		t.unusable(e)
		return nil
	}
	return values
}

// rational also takes the integers and floats that some writers put in a fraction's place.
func rational(tag *goexif.Tag, i int) (media.Rational, bool) {
	if num, den, err := tag.Rat2(i); err == nil {
		if den < 0 {
			num, den = -num, -den
		}
		return media.Rational{Num: num, Den: den}, true
	}
	if v, err := tag.Int64(i); err == nil {
		return media.Rational{Num: v, Den: 1}, true
	}
	const scale = 1_000_000
	if v, err := tag.Float(i); err == nil && math.Abs(v) < math.MaxInt32 {
		return media.Rational{Num: int64(math.Round(v * scale)), Den: scale}, true
	}
	return media.Rational{}, false
}

// fractions returns a tag's first n values, or nil unless all are numbers.
// 0/0 is how cameras say that they do not know, and is no fault.
func (t *Tags) fractions(e *ifd.Entry, n int) []media.Rational {
	values := t.rationals(e, n)
	for _, v := range values {
		if v.Den == 0 {
			if v.Num != 0 {
				t.f.Warn(source.BadTag, e.Place(), "tag %d holds %d/0 and is left out", e.Tag, v.Num)
			}
			return nil
		}
	}
	return values
}
