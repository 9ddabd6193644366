package videomd

import (
	"cmp"
	"math"
	"strings"

	"github.com/techmd/techmd/formats/media"
	"github.com/techmd/techmd/internal/record"
	"github.com/techmd/techmd/internal/schema/audiomd"
	"github.com/techmd/techmd/internal/schema/xsd"
)

// codecs has no quality for a codec whose headers do not tell its lossless mode from its lossy one.
var codecs = map[string]Compression{
	"mpeg1":  {"MPEG-1 Video", "lossy"},
	"mpeg2":  {"MPEG-2 Video", "lossy"},
	"mpeg4":  {"MPEG-4 Visual", "lossy"},
	"h264":   {"H.264", "lossy"},
	"hevc":   {"HEVC", ""},
	"mjpeg":  {"Motion JPEG", "lossy"},
	"dv":     {"DV", "lossy"},
	"prores": {"ProRes", "lossy"},
	"vp8":    {"VP8", "lossy"},
	"vp9":    {"VP9", ""},
	"av1":    {"AV1", ""},
	"ffv1":   {"FFV1", "lossless"},
	"raw":    {"Uncompressed", "lossless"},
}

var namedRatios = [...]struct {
	name  string
	value float64
}{{"1:1", 1}, {"5:4", 1.25}, {"4:3", 4.0 / 3}, {"3:2", 1.5}, {"16:10", 1.6}, {"16:9", 16.0 / 9}, {"9:16", 9.0 / 16}}

// From describes one of a record's picture streams.
func From(r *record.Record, v media.Video) *VideoMD {
	duration := xsd.Clock(cmp.Or(v.Duration, r.Info.Duration))
	ratio := aspectRatio(v.AspectRatio)
	md := &VideoMD{
		Flag: "FileDigital",
		File: FileData{
			Duration:      duration,
			Size:          xsd.Positive(r.Size),
			DataRate:      rate(float64(v.BitRate)/1e6, "Mbps"),
			Timecode:      v.Timecode,
			BitsPerSample: xsd.Int(v.BitDepth),
			Color:         color(v),
			OtherColor:    v.Primaries,
			Compression:   compression(v),
			DataRateMode:  audiomd.RateMode(v.BitRateMode),
			Frame:         Frame{Width: xsd.Positive(v.Width), Height: xsd.Positive(v.Height), Pixel: xsd.Decimal(v.PixelAspect), Display: ratio},
			FrameRate:     rate(math.Round(v.FrameRate*1000)/1000, "FPS"),
			Sampling:      v.Chroma,
			SignalFormat:  v.Standard,
		},
		Info: Info{AspectRatio: ratio, Duration: duration, Notes: notes(v)},
	}
	md.File.Frame.Rate = md.File.FrameRate.Value
	if name := cmp.Or(r.Info.Format, r.Info.MIME); name != "" {
		md.File.Format = Format{Name: name, MIME: r.Info.MIME, Version: r.Info.Version}
	}
	switch {
	case r.Info.Audio != nil:
		md.File.Sound = "Yes"
	case r.Info.Status == media.OK: // the sound of a damaged file may be what was lost
		md.File.Sound = "No"
	}
	return md
}

func rate(value float64, unit string) Rate {
	if text := xsd.Decimal(value); text != "" {
		return Rate{Unit: unit, Value: text}
	}
	return Rate{}
}

func compression(v media.Video) Compression {
	c := codecs[v.Codec]
	c.Codec = cmp.Or(c.Codec, v.Codec)
	if v.Codec == "h264" && (v.Profile == "" || strings.Contains(v.Profile, "4:4:4")) { // only these profiles can be lossless
		c.Quality = ""
	}
	return c
}

// color says how the pictures are coded, which may not be what they show.
func color(v media.Video) string {
	switch {
	case v.ColorSpace == "gray" || v.Chroma == "4:0:0":
		return "Grayscale"
	case v.ColorSpace == "ycbcr" || v.ColorSpace == "rgb" || v.Chroma != "":
		return "Color"
	}
	return ""
}

func aspectRatio(ratio float64) string {
	for _, named := range namedRatios {
		if math.Abs(ratio-named.value) < 0.0006 { // a ratio rounded to three places
			return named.name
		}
	}
	if text := xsd.Decimal(math.Round(ratio*1000) / 1000); text != "" {
		return text + ":1"
	}
	return ""
}

func notes(v media.Video) []string {
	var list []string
	if v.Profile != "" {
		list = append(list, "Profile: "+v.Profile)
	}
	if v.Level != "" {
		list = append(list, "Level: "+v.Level)
	}
	switch {
	case v.Interlaced == nil:
	case *v.Interlaced:
		list = append(list, strings.TrimSuffix("Scan: interlaced, "+v.FieldOrder, ", "))
	default:
		list = append(list, "Scan: progressive")
	}
	return list
}
