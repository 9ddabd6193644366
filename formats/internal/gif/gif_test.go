package gif_test

import (
	"testing"

	"github.com/techmd/techmd/formats/internal/formattest"
)

var whole, broken = formattest.Whole, formattest.Broken

func TestFixturesAgreeWithIndependentTools(t *testing.T) { formattest.Fixtures(t, "gif") }

func TestEveryTruncationIsDamaged(t *testing.T) { formattest.Truncations(t, "gif", nil) }

func TestEveryUnfilledCopyIsDamaged(t *testing.T) { formattest.ZeroTails(t, "gif", nil) }

func FuzzGIF(f *testing.F) { formattest.Fuzz(f, "gif") }

func BenchmarkGIF(b *testing.B) { formattest.Benchmark(b, "gif") }

func TestStructure(t *testing.T) {
	const (
		screen  = "GIF87a\x03\x00\x02\x00\x80\x00\x00" + "rgbRGB"
		place   = ",\x00\x00\x00\x00\x01\x00\x01\x00"
		data    = "\x02\x02\x44\x01\x00"
		picture = place + "\x00" + data
	)
	formattest.Run(t,
		whole("the screen's size", []byte(screen+picture+";"),
			`{"format_version": "87a", "image": {"width": 3, "height": 2, "bits_per_sample": [1], "x_ppi": null, "interlaced": null}}`),
		whole("a local table", []byte(screen+place+"\xc1rgbRGBrgbRGB"+data+";"), `{"image": {"bits_per_sample": [2], "interlaced": true}}`),
		whole("no table", []byte("GIF89a\x03\x00\x02\x00\x00\x00\x00"+picture+";"), `{"image": {"bits_per_sample": null}}`),
		whole("a screen of no size", []byte("GIF89a\x00\x00\x00\x00\x00\x00\x00"+picture+";"), `{"image": {"width": 1}}`, "bad-tag"),
		whole("a block ended twice", []byte(screen+picture+"\x00"+picture+";"), `{"image": {"pages": 2}}`),
		whole("bytes after the trailer", []byte(screen+picture+";more"), ""),
		broken("a trailer's byte inside a comment", []byte(screen+picture+"!\xfe\x01;"), "truncated"),
		broken("no picture", []byte(screen+";"), "bad-structure"),
		broken("a picture with no data", []byte(screen+place+"\x00\x02\x00;"), "bad-structure"),
		broken("an unknown block", []byte(screen+picture+"?;"), "bad-structure"),
	)
}
