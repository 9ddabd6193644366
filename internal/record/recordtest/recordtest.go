// Package recordtest makes arbitrary records for property tests.
package recordtest

import (
	"math"
	"math/rand/v2"
	"reflect"
	"strings"
	"time"

	"github.com/techmd/techmd/fixity"
	"github.com/techmd/techmd/internal/record"
)

// words are what parsers report in each field, by its name. Any field may also get one of texts.
var words = map[string]string{
	"MIME":         "image/tiff image/jpeg image/png image/jp2 image/gif audio/wav audio/mpeg audio/flac video/mpeg video/mp4 video/x-msvideo text/plain application/xml application/pdf",
	"Status":       "ok damaged unknown",
	"Compression":  "none lzw ccitt-rle ccitt-g3 ccitt-g4 packbits deflate jpeg jpeg2000-lossless jpeg2000-lossy",
	"ColorSpace":   "gray rgb palette cmyk ycbcr ycck lab cfa linear-raw",
	"SampleFormat": "signed float",
	"ExtraSamples": "unspecified associated-alpha unassociated-alpha",
	"Unit":         "inch cm none",
	"ByteOrder":    "big little",
	"Device":       "camera reflection-scanner transmission-scanner",
	"Created":      "2023-04-21T21:05:50 2023-04-21 2023-04-21T21:05:50.25+02:00 2023-04-21T21:05:50Z 0000-01-01T00:00:00 2023-02-30T10:00:00 2023-04-21T25:00:00 2023-04-21T21:05:50+15:00 2023-04-21T21:05",
	"Codec":        "pcm pcm-float alaw mulaw adpcm mp1 mp2 mp3 aac ac3 flac alac opus mpeg1 mpeg2 mpeg4 h264 hevc mjpeg dv ffv1 prores raw vp9",
	"ChannelMode":  "mono stereo joint-stereo dual-mono 5.1",
	"BitRateMode":  "constant variable",
	"Chroma":       "4:0:0 4:2:0 4:2:2",
	"Standard":     "PAL NTSC SECAM",
	"Charset":      "UTF-8 utf-16le US-ASCII windows-1252 ISO-8859-15 UTF-32BE GB18030 x-user-defined",
	"LineBreak":    "LF CRLF CR mixed",
	"Markup":       "ALTO hOCR TEI",
}

var (
	texts = []string{"x", " ", "<a b='c'>&\"]]>", "città 😀", "nul\x00\x1b\x7f", "\xff\xfe", "line\r\nbreak\t", "\uffff",
		"A=ANALOGUE,M=stereo,T=Deck; SN1\nA=PCM,F=48000,W=24,T=\n,,=", strings.Repeat("long ", 200)}
	integers = []int64{-1, 1, 2, 3, 4, 5, 8, 16, 24, 255, 576, 720, 44100, 48000, 192000, 256000, math.MaxInt32, math.MaxInt32 + 1, math.MaxInt64, math.MinInt64}
	floats   = []float64{-1, 1e-300, 1e-7, 0.004, 1, 4.0 / 3, 25, 30000.0 / 1001, 300, 86399.9999, 86400, 1e11, 1e19, 1e300, math.Inf(1), math.NaN()}
)

// Random returns a record whose facts are any mix of usual, missing and absurd values.
func Random(random *rand.Rand) *record.Record {
	r := &record.Record{
		Size:    []int64{0, 1, 1 << 20, 1 << 40}[random.IntN(4)],
		ModTime: time.Unix(random.Int64N(1<<32), 0),
	}
	r.Recorded = r.ModTime
	for a := fixity.MD5; a <= fixity.XXH3; a++ {
		if a == fixity.MD5 || random.IntN(2) == 0 {
			r.Digests.Put(a, strings.Repeat("a7", a.Size()))
		}
	}
	fill(random, "", reflect.ValueOf(&r.Info).Elem())
	fill(random, "", reflect.ValueOf(&r.Supplied).Elem())
	return r
}

func fill(random *rand.Rand, name string, v reflect.Value) {
	switch v.Kind() {
	case reflect.Struct:
		for i := range v.NumField() {
			if random.IntN(4) > 0 {
				fill(random, v.Type().Field(i).Name, v.Field(i))
			}
		}
	case reflect.Pointer:
		v.Set(reflect.New(v.Type().Elem()))
		if random.IntN(8) > 0 {
			fill(random, name, v.Elem())
		}
	case reflect.Slice:
		n := []int{1, 2, 2, 3, 6}[random.IntN(5)]
		v.Set(reflect.MakeSlice(v.Type(), n, n))
		for i := range n {
			fill(random, name, v.Index(i))
		}
	case reflect.String:
		list := strings.Fields(words[name])
		if len(list) == 0 || random.IntN(8) == 0 {
			list = texts
		}
		v.SetString(list[random.IntN(len(list))])
	case reflect.Bool:
		v.SetBool(random.IntN(2) == 0)
	case reflect.Float64:
		v.SetFloat(floats[random.IntN(len(floats))])
	case reflect.Int, reflect.Int64:
		v.SetInt(integers[random.IntN(len(integers))])
	case reflect.Uint64:
		v.SetUint(random.Uint64())
	}
}
