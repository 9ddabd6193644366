package matroska

import (
	"cmp"
	"encoding/binary"
	"math"
	"slices"

	"github.com/techmd/techmd/formats/internal/codec/colour"
	"github.com/techmd/techmd/formats/internal/codec/waveformat"
	"github.com/techmd/techmd/formats/internal/essence"
	"github.com/techmd/techmd/formats/internal/field"
	"github.com/techmd/techmd/formats/internal/source"
	"github.com/techmd/techmd/formats/media"
)

const (
	idTrackEntry      = 0xAE
	idTrackNumber     = 0xD7
	idTrackType       = 0x83
	idCodecID         = 0x86
	idCodecPrivate    = 0x63A2
	idDefaultDuration = 0x23E383
	idLanguage        = 0x22B59C

	idEncodings    = 0x6D80
	idEncoding     = 0x6240
	idCompression  = 0x5034
	idCompAlgo     = 0x4254
	idCompSettings = 0x4255

	idVideo          = 0xE0
	idFlagInterlaced = 0x9A
	idFieldOrder     = 0x9D
	idPixelWidth     = 0xB0
	idPixelHeight    = 0xBA
	idCropBottom     = 0x54AA
	idCropTop        = 0x54BB
	idCropLeft       = 0x54CC
	idCropRight      = 0x54DD
	idDisplayWidth   = 0x54B0
	idDisplayHeight  = 0x54BA
	idDisplayUnit    = 0x54B2
	idFourCC         = 0x2EB524
	idColour         = 0x55B0
	idMatrix         = 0x55B1
	idTransfer       = 0x55BA
	idPrimaries      = 0x55BB

	idAudio      = 0xE1
	idSampling   = 0xB5
	idOutputRate = 0x78B5
	idChannels   = 0x9F
	idSoundDepth = 0x6264
)

const (
	typeVideo    = 1
	typeAudio    = 2
	typeSubtitle = 17
	maxTracks    = 1024
	maxDescribed = 96 // tracks whose codec data and first frames are kept
)

type track struct {
	kind      int
	codecID   string
	language  string
	frameTime int64 // nanoseconds
	video     media.Video
	audio     media.Audio
	shown     float64 // the display aspect that the defaults imply
	config    []byte

	wants    int64  // bytes of its first block
	stripped []byte // what each frame lacks at its start
	frame    []byte
}

func (p *parser) readTracks(tracks element) {
	p.byNumber = map[int64]*track{}
	for e := range p.children(tracks) {
		if e.id != idTrackEntry {
			continue
		}
		if len(p.tracks) == maxTracks {
			p.f.Damage(source.Limit, e.start, "stopped after %d tracks", maxTracks)
			return
		}
		p.readTrack(e)
	}
}

func (p *parser) readTrack(entry element) {
	t := &track{language: "eng"} // the format's default
	var number int64
	var video, audio, encodings, private element
	for e := range p.children(entry) {
		switch e.id {
		case idTrackNumber:
			number = p.number(e)
		case idTrackType:
			t.kind = p.count(e)
		case idCodecID:
			t.codecID = p.label(e)
		case idCodecPrivate:
			private = e
		case idDefaultDuration:
			t.frameTime = max(p.number(e), 0)
		case idLanguage:
			if t.language = p.label(e); t.language == "und" {
				t.language = ""
			}
		case idVideo:
			video = e
		case idAudio:
			audio = e
		case idEncodings:
			encodings = e
		}
	}
	if entry.cut {
		return
	}
	if number <= 0 || t.kind == 0 || t.codecID == "" {
		p.f.Damage(source.BadStructure, entry.start, "a track lacks its number, its type or its codec")
		return
	}
	p.tracks, p.byNumber[number] = append(p.tracks, t), t
	if t.kind != typeVideo && t.kind != typeAudio {
		return
	}
	if p.described++; p.described > maxDescribed {
		p.f.Damage(source.Limit, entry.start, "stopped after %d tracks of pictures and sound", maxDescribed)
		t.kind = 0
		return
	}
	t.config = p.bytes(private)
	if t.kind == typeVideo {
		p.readVideo(t, video)
	} else {
		p.readAudio(t, audio)
	}
	const headerStripping = 3
	compression := p.child(encodings, idEncoding, idCompression)
	t.stripped = p.bytes(p.child(compression, idCompSettings))
	plain := encodings.id == 0 || p.count(p.child(compression, idCompAlgo)) == headerStripping && len(t.stripped) < 256
	if !plain {
		t.stripped = nil
	} else if essence.ReadsFrame(t.video.Codec) {
		t.wants = essence.FrameHead
	} else if essence.ReadsFrame(t.audio.Codec) {
		t.wants = essence.SoundHead
	}
}

func (p *parser) readVideo(t *track, video element) {
	v := &t.video
	switch v.Codec = codecName(t.codecID); t.codecID {
	case "V_MS/VFW/FOURCC":
		*v, t.config, _ = essence.Bitmap(t.config)
	case "V_QUICKTIME":
		*v, t.config = essence.FourCC(field.BE(t.config).Tag(4)), nil
	case "V_PRORES":
		v.Profile = essence.FourCC(field.BE(t.config).Tag(0)).Profile
	case "V_UNCOMPRESSED":
		*v = essence.FourCC(field.BE(p.bytes(p.child(video, idFourCC))).Tag(0))
		v.Codec = "raw"
	}
	value := func(path ...uint32) int { return p.count(p.child(video, path...)) }
	v.Width, v.Height = int64(value(idPixelWidth)), int64(value(idPixelHeight))
	if scan := value(idFlagInterlaced); scan == 1 || scan == 2 {
		v.Interlaced, v.FieldOrder = new(scan == 1), essence.FieldOrder(value(idFieldOrder))
	}
	colour.Set(v, value(idColour, idPrimaries), value(idColour, idTransfer), value(idColour, idMatrix))
	v.FrameRate = frameRate(t.frameTime)
	const unknownUnit = 4
	width := float64(v.Width) - float64(value(idCropLeft)) - float64(value(idCropRight))
	height := float64(v.Height) - float64(value(idCropTop)) - float64(value(idCropBottom))
	across, down := float64(value(idDisplayWidth)), float64(value(idDisplayHeight))
	switch {
	case value(idDisplayUnit) == unknownUnit || width <= 0 || height <= 0:
	case across == 0 && down == 0:
		t.shown = width / height
	default:
		v.AspectRatio = cmp.Or(across, width) / cmp.Or(down, height)
		v.PixelAspect = v.AspectRatio * height / width
	}
}

// frameRate undoes the rounding of a frame's time to whole nanoseconds.
func frameRate(nanoseconds int64) float64 {
	if nanoseconds == 0 {
		return 0
	}
	rate := 1e9 / float64(nanoseconds)
	for _, exact := range []float64{math.Round(rate), math.Round(rate) * 1000 / 1001} {
		if math.Abs(1e9/exact-float64(nanoseconds)) < 1 {
			return exact
		}
	}
	return rate
}

func (p *parser) readAudio(t *track, audio element) {
	a := &t.audio
	if w, ok := waveformat.Parse(t.config, binary.LittleEndian); ok && t.codecID == "A_MS/ACM" {
		*a, t.config = w.Audio(), w.Extra
		return
	}
	a.Codec, a.ByteOrder = codecName(t.codecID), byteOrders[t.codecID]
	// One channel and 8 kHz are the format's defaults, which writers rely on.
	a.Channels = cmp.Or(p.count(p.child(audio, idChannels))&0xFFFF, 1)
	a.SampleRate = essence.Hertz(cmp.Or(p.float(p.child(audio, idOutputRate)), p.float(p.child(audio, idSampling)), 8000))
	if a.Codec == "opus" { // the element holds the rate of the encoder's input
		a.SampleRate = 48000
	}
	if slices.Contains(lossless, a.Codec) {
		a.BitsPerSample = p.count(p.child(audio, idSoundDepth)) & 0xFF
	}
}
