package rules

import (
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/techmd/techmd/formats/media"
)

// facts is what was read from a file.
type facts struct {
	media.Info
	size int64
}

// property is something that can be compared between a document and a file.
type property struct {
	name string
	// compare returns what the file holds, and whether the stated value agrees.
	// It returns nothing if the file does not say, or the stated value is not understood.
	compare func(stated string, f *facts) (found string, agrees bool)
}

// These three have rules of their own.
var (
	fileSize  = &property{name: "size"}
	checksum  = &property{name: "checksum"}
	mimeClaim = &property{name: "MIME type"}
)

var (
	imageWidth      = measured("width", within(0, 0), ofImage(func(i *media.Image) float64 { return float64(i.Width) }))
	imageHeight     = measured("height", within(0, 0), ofImage(func(i *media.Image) float64 { return float64(i.Height) }))
	samplesPerPixel = measured("samples per pixel", within(0, 0), ofImage(func(i *media.Image) float64 { return float64(i.SamplesPerPixel) }))
	// Half a pixel in a centimetre is what rounding to a whole number can cost.
	xResolution = measured("horizontal ppi", within(1.28, 0), ofImage(func(i *media.Image) float64 { return i.XPPI }))
	yResolution = measured("vertical ppi", within(1.28, 0), ofImage(func(i *media.Image) float64 { return i.YPPI }))

	kilohertz     = measured("sampling frequency in kHz", within(0.05, 0), ofAudio(func(a media.Audio) float64 { return float64(a.SampleRate) / 1000 }))
	audioBits     = measured("bits per sample", within(0, 0), ofAudio(func(a media.Audio) float64 { return float64(a.BitsPerSample) }))
	audioKilobits = measured("data rate in kbit/s", within(1, 0.05), ofAudio(func(a media.Audio) float64 { return float64(a.BitRate) / 1000 }))
	channels      = measured("number of channels", within(0, 0), ofAudio(func(a media.Audio) float64 { return float64(a.Channels) }))
	frameWidth    = measured("frame width", within(0, 0), ofVideo(func(v media.Video) float64 { return float64(v.Width) }))
	frameHeight   = measured("frame height", within(0, 0), ofVideo(func(v media.Video) float64 { return float64(v.Height) }))
	frameRate     = measured("frame rate", within(0.07, 0), ofVideo(func(v media.Video) float64 { return v.FrameRate }))
	duration      = measured("duration in seconds", within(1, 0), durations)

	areaSeconds = measured("area's end in seconds", reaches(1), durations)
	areaBytes   = measured("area's last byte", reaches(0), func(f *facts) []float64 { return []float64{float64(f.size)} })
	areaRight   = measured("area's right edge", reaches(0), ofImage(func(i *media.Image) float64 { return float64(i.Width) }))
	areaBottom  = measured("area's bottom edge", reaches(0), ofImage(func(i *media.Image) float64 { return float64(i.Height) }))

	imageBits   = &property{"bits per sample", compareBits}
	uniformBits = &property{"bits per sample", compareUniformBits}
	colorSpace  = worded("colour space", colorFamily, func(f *facts) []string { return imageWord(f, func(i *media.Image) string { return i.ColorSpace }) })
	compression = worded("compression", codecOf, func(f *facts) []string { return imageWord(f, func(i *media.Image) string { return i.Compression }) })
	iccProfile  = worded("ICC profile", letters, func(f *facts) []string { return imageWord(f, func(i *media.Image) string { return i.ICCProfile }) })
	byteOrder   = &property{"byte order", compareByteOrder}
	audioCodec  = worded("sound codec", audioCodecOf, audioCodecs)
	videoCodec  = worded("video codec", codecOf, videoCodecs)
	sound       = &property{"sound", compareSound}
	charset     = &property{"character set", compareCharset}
)

func within(absolute, relative float64) func(stated, found float64) bool {
	return func(stated, found float64) bool { return math.Abs(stated-found) <= max(absolute, relative*found) }
}

func reaches(slack float64) func(stated, found float64) bool {
	return func(stated, found float64) bool { return stated <= found+slack }
}

var channelWords = map[string]float64{"mono": 1, "dualmono": 2, "jointstereo": 2, "stereo": 2, "2ch": 2, "4ch": 4, "51ch": 6, "61ch": 7}

func readNumber(s string) (float64, bool) {
	if n, err := strconv.ParseFloat(s, 64); err == nil {
		return n, true
	}
	if n, ok := channelWords[letters(s)]; ok {
		return n, true
	}
	return readClock(s)
}

// measured makes a numeric property. It is enough that one of the file's streams agrees.
func measured(name string, agree func(stated, found float64) bool, values func(*facts) []float64) *property {
	return &property{name, func(text string, f *facts) (string, bool) {
		stated, ok := readNumber(text)
		found := slices.DeleteFunc(values(f), func(n float64) bool { return n == 0 })
		if !ok || len(found) == 0 {
			return "", false
		}
		return number(found[0]), slices.ContainsFunc(found, func(n float64) bool { return agree(stated, n) })
	}}
}

// worded makes a property whose spellings meet in one term; "" is not understood.
func worded(name string, term func(string) string, values func(*facts) []string) *property {
	return &property{name, func(text string, f *facts) (string, bool) {
		stated := term(text)
		found := slices.DeleteFunc(values(f), func(s string) bool { return s == "" })
		if i := slices.IndexFunc(found, func(s string) bool { return letters(s) == letters(text) || stated != "" && term(s) == stated }); i >= 0 {
			return found[i], true
		}
		if stated == "" || len(found) == 0 {
			return "", false
		}
		return found[0], false
	}}
}

func ofImage(value func(*media.Image) float64) func(*facts) []float64 {
	return func(f *facts) []float64 {
		if f.Image == nil {
			return nil
		}
		return []float64{value(f.Image)}
	}
}

func imageWord(f *facts, value func(*media.Image) string) []string {
	if f.Image == nil {
		return nil
	}
	return []string{value(f.Image)}
}

func each[S, T any](streams []S, value func(S) T) []T {
	list := make([]T, len(streams))
	for i, s := range streams {
		list[i] = value(s)
	}
	return list
}

func ofAudio(value func(media.Audio) float64) func(*facts) []float64 {
	return func(f *facts) []float64 { return each(f.AudioStreams(), value) }
}

func ofVideo(value func(media.Video) float64) func(*facts) []float64 {
	return func(f *facts) []float64 { return each(f.VideoStreams(), value) }
}

func audioCodecs(f *facts) []string {
	return each(f.AudioStreams(), func(a media.Audio) string { return a.Codec })
}

func videoCodecs(f *facts) []string {
	return each(f.VideoStreams(), func(v media.Video) string { return v.Codec })
}

func durations(f *facts) []float64 {
	return slices.Concat([]float64{f.Duration},
		each(f.AudioStreams(), func(a media.Audio) float64 { return a.Duration }),
		each(f.VideoStreams(), func(v media.Video) float64 { return v.Duration }))
}

func compareBits(stated string, f *facts) (string, bool) {
	if f.Image == nil || len(f.Image.BitsPerSample) == 0 {
		return "", false
	}
	found := strings.Join(each(f.Image.BitsPerSample, strconv.Itoa), ",")
	return found, stated == found
}

// compareUniformBits lets one value stand for every sample, as MIX records often do.
func compareUniformBits(stated string, f *facts) (string, bool) {
	found, agrees := compareBits(stated, f)
	return found, agrees || strings.ReplaceAll(found+",", stated+",", "") == ""
}

// compareByteOrder judges only TIFF: for other formats, tools report the order of the Exif block.
func compareByteOrder(stated string, f *facts) (string, bool) {
	if f.Image == nil || f.Image.ByteOrder == "" {
		return stated, true
	}
	return f.Image.ByteOrder + " endian", strings.HasPrefix(stated, f.Image.ByteOrder) || usualMIME(f.MIME) != "image/tiff"
}

func compareSound(stated string, f *facts) (string, bool) {
	if f.Video == nil {
		return "", false
	}
	found := map[bool]string{true: "Yes", false: "No"}[f.Audio != nil]
	return found, found == stated
}

// compareCharset knows that ASCII is part of most character sets, and that
// the name of an 8-bit one cannot be told from its bytes.
func compareCharset(stated string, f *facts) (string, bool) {
	if f.Text == nil || f.Text.Charset == "" {
		return "", false
	}
	form := func(name string) string {
		name = letters(name)
		if i := slices.IndexFunc(unicodeForms, func(u string) bool { return strings.HasPrefix(name, u) }); i >= 0 {
			return unicodeForms[i]
		}
		return ""
	}
	want, got := form(stated), form(f.Text.Charset)
	return f.Text.Charset, want == got || f.Text.Charset == "US-ASCII" && want == "utf8"
}

var unicodeForms = []string{"utf8", "utf16", "utf32"}
