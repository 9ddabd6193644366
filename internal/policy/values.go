package policy

import (
	"cmp"
	"math"
	"path"
	"slices"

	"golang.org/x/text/unicode/norm"

	"github.com/techmd/techmd/formats/media"
	"github.com/techmd/techmd/internal/names"
	"github.com/techmd/techmd/internal/phrase"
	"github.com/techmd/techmd/internal/use"
)

// An exam holds one file's values to its limits.
type exam struct {
	*limits
	file     *File
	applied  bool // some requirement was for this file
	findings []Finding
}

func (e *exam) require(rule Rule, ok bool, found, wanted phrase.Text) {
	if e.applied = true; ok {
		return
	}
	// Two streams may break a rule in the same way.
	f := newFinding(rule, e.file.Path, found, wanted)
	if !slices.ContainsFunc(e.findings, func(other Finding) bool { return other.Finding == f.Finding }) {
		e.findings = append(e.findings, f)
	}
}

// bounds is what a number may be. Zero is a value that the file does not state, and meets no bound.
type bounds struct {
	least, most *int64
	oneOf       []int64
}

func (e *exam) within(rule Rule, value int64, unit string, b bounds, which func(phrase.Text) phrase.Text) {
	if which == nil {
		which = func(t phrase.Text) phrase.Text { return t }
	}
	found := measured(value, unit)
	if b.least != nil {
		e.require(rule, value != 0 && value >= *b.least, found, which(phrase.New("at least %s", phrase.Measure(*b.least, unit))))
	}
	if b.most != nil {
		e.require(rule, value != 0 && value <= *b.most, found, which(phrase.New("at most %s", phrase.Measure(*b.most, unit))))
	}
	if b.oneOf != nil {
		e.require(rule, value != 0 && slices.Contains(b.oneOf, value), found, which(eitherNumber(b.oneOf, unit)))
	}
}

func eitherNumber[N int64 | float64](numbers []N, unit string) phrase.Text {
	texts := make([]phrase.Text, len(numbers))
	for i, n := range numbers {
		texts[i] = phrase.Measure(n, unit)
	}
	return phrase.Either(texts...)
}

func (e *exam) run() {
	info := e.file.Info
	if e.naming != nil {
		name := path.Base(e.file.Path)
		stem := norm.NFC.String(use.Stem(name))
		e.require(Naming, e.naming.MatchString(stem) || e.naming.MatchString(norm.NFC.String(name)),
			phrase.Literal(names.Display(stem)), phrase.New("a name that matches %s", phrase.Literal(*e.Naming)))
	}
	if e.Formats != nil {
		found := phrase.Literal(info.Format)
		if info.Format == "" {
			found = phrase.New("an unknown format")
		}
		e.require(Format, slices.ContainsFunc(e.Formats, func(name string) bool { return isFormat(info, name) }), found, either(e.Formats))
	}
	// A file with no stream of its kind states none of that stream's values.
	switch e.file.Content {
	case use.Image:
		e.picture(cmp.Or(info.Image, &media.Image{}))
	case use.Audio:
		for _, a := range append([]media.Audio{*cmp.Or(info.Audio, &media.Audio{})}, info.MoreAudio...) {
			e.stream(a.Codec, a.BitsPerSample, a.BitRate)
			e.sampleRate(a)
		}
	case use.Video:
		e.video(cmp.Or(info.Video, &media.Video{}))
		for _, a := range info.AudioStreams() {
			e.sampleRate(a)
		}
	}
}

func (e *exam) compression(scheme string) {
	if wanted := schemesFor(e.file.Info, e.Compression); wanted != nil {
		ok := among(wanted, scheme) || isUncompressed(scheme) && among(wanted, "none")
		e.require(Compression, scheme != "" && ok, stated(scheme), either(wanted))
	}
}

func (e *exam) depth(bits int) {
	e.within(BitDepth, int64(bits), "bit", bounds{least: e.MinBitDepth, oneOf: e.BitDepths},
		func(t phrase.Text) phrase.Text { return phrase.New("%s for each sample", t) })
}

func (e *exam) dimensions(width, height int64) {
	e.within(Dimensions, max(width, height), "px", bounds{least: e.MinLongSide, most: e.MaxLongSide},
		func(t phrase.Text) phrase.Text { return phrase.New("%s on the long side", t) })
	e.within(Dimensions, width, "px", bounds{least: e.MinWidth}, func(t phrase.Text) phrase.Text { return phrase.New("%s in width", t) })
	e.within(Dimensions, height, "px", bounds{least: e.MinHeight}, func(t phrase.Text) phrase.Text { return phrase.New("%s in height", t) })
}

func (e *exam) stream(codec string, bits int, bitRate int64) {
	e.compression(codec)
	e.depth(bits)
	// The rate of a lossless stream says how quiet it is, not how good.
	if !isLossless(codec) {
		e.within(BitRate, (bitRate+500)/1000, "kbit/s", bounds{least: e.MinKbps, most: e.MaxKbps}, nil)
	}
}

func (e *exam) sampleRate(a media.Audio) {
	e.within(SampleRate, int64(a.SampleRate), "Hz", bounds{least: e.MinSampleRate, oneOf: e.SampleRates}, nil)
}

func (e *exam) video(v *media.Video) {
	e.stream(v.Codec, v.BitDepth, v.BitRate)
	e.dimensions(v.Width, v.Height)
	if e.FrameRates != nil {
		// Near enough for 29.97 to stand for 30000/1001, and not for 30.
		ok := slices.ContainsFunc(e.FrameRates, func(rate float64) bool { return math.Abs(v.FrameRate-rate) < 0.01 })
		e.require(FrameRate, ok && v.FrameRate != 0, measured(v.FrameRate, "fps"), eitherNumber(e.FrameRates, "fps"))
	}
}

func (e *exam) picture(img *media.Image) {
	e.compression(img.Compression)
	e.resolution(img)
	e.dimensions(upright(img))
	e.depth(Depth(img))
	if e.ColorSpaces != nil {
		ok := among(e.ColorSpaces, img.ColorSpace) || among(e.ColorSpaces, colorSpace(img))
		e.require(ColorProfile, img.ColorSpace != "" && ok, stated(colorSpace(img)), either(e.ColorSpaces))
	}
	if e.ColorProfiles != nil {
		ok := slices.ContainsFunc(e.ColorProfiles, func(name string) bool { return hasProfile(img, name) })
		wanted := either(e.ColorProfiles)
		if among(e.ColorProfiles, "any") {
			wanted = phrase.New("a colour profile")
		}
		e.require(ColorProfile, ok, stated(Profile(img)), wanted)
	}
	if e.MinJPEGQuality != nil && (img.Compression == "jpeg" || e.file.Info.MIME == "image/jpeg") {
		e.within(JPEGQuality, int64(cmp.Or(img.JPEG, &media.JPEG{}).Quality), "", bounds{least: e.MinJPEGQuality}, nil)
	}
}

func (e *exam) resolution(img *media.Image) {
	low, high := min(img.XPPI, img.YPPI), max(img.XPPI, img.YPPI)
	slack := 0.05 // 300 ppi, stored in pixels to the metre, comes back as 299.9994
	if r := img.Resolution; r != nil && r.Unit == "cm" && r.X.Num%max(r.X.Den, 1) == 0 {
		slack = 1.27 // half of a whole pixel to the centimetre
	}
	atLeast := func(ppi float64) phrase.Text { return phrase.New("at least %s", phrase.Measure(ppi, "ppi")) }
	if e.MinPPI != nil {
		e.require(Resolution, low > 0 && low+slack >= *e.MinPPI, PPI(img), atLeast(*e.MinPPI))
	}
	if e.MaxPPI != nil {
		e.require(Resolution, low > 0 && high-slack <= *e.MaxPPI, PPI(img), phrase.New("at most %s", phrase.Measure(*e.MaxPPI, "ppi")))
	}
	if e.PPIBySize == nil {
		return
	}
	last := len(e.PPIBySize) - 1
	if low <= 0 {
		e.require(Resolution, false, notStated, atLeast(e.PPIBySize[last].MinPPI))
		return
	}
	cm := math.Round(25.4*max(float64(img.Width)/img.XPPI, float64(img.Height)/img.YPPI)) / 10
	if e.OriginalCM != nil {
		cm = *e.OriginalCM
	}
	band := e.PPIBySize[last]
	if i := slices.IndexFunc(e.PPIBySize, func(b Band) bool { return cm <= b.UpToCM }); i >= 0 {
		band = e.PPIBySize[i]
	}
	e.require(Resolution, low+slack >= band.MinPPI, PPI(img), phrase.New("%s for an original of %s", atLeast(band.MinPPI), phrase.Measure(cm, "cm")))
}

// PPI returns a picture's resolution, to a tenth.
func PPI(img *media.Image) phrase.Text {
	x, y := math.Round(img.XPPI*10)/10, math.Round(img.YPPI*10)/10
	if x == y || x == 0 || y == 0 {
		return measured(min(x, y), "ppi")
	}
	return phrase.Join(" × ", phrase.Number(x), phrase.Measure(y, "ppi"))
}

// Depth returns the bits of a picture's shallowest sample, or 0.
func Depth(img *media.Image) int {
	if len(img.BitsPerSample) == 0 {
		return 0
	}
	return slices.Min(img.BitsPerSample)
}
