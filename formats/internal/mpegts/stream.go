package mpegts

import (
	"slices"

	"github.com/techmd/techmd/formats/internal/codec/mpegvideo"
	"github.com/techmd/techmd/formats/internal/codec/pes"
	"github.com/techmd/techmd/formats/internal/essence"
	"github.com/techmd/techmd/formats/media"
)

const (
	// pictureHead is how much of a picture is searched for headers.
	pictureHead = 32 << 10
	// ratePictures is how many pictures give the frame rate, and surely include the first and last to be shown.
	ratePictures = 24
)

type stream struct {
	coding
	program, pid int
	language     string
	unnamed      bool // the map says only that it is private

	wanted    bool // its headers are still looked for
	present   bool
	scrambled bool
	units     int     // PES packets begun
	head      []byte  // the first sound, or the start of the latest picture
	stamps    []int64 // the first decoding times
	picture   media.Video
	sound     media.Audio
	sequence  *mpegvideo.Scanner

	progress
}

func (s *stream) timed() bool { return s.kind == video || s.kind == audio }

// describeStreams reads until each stream's headers and first times are known, and returns how many packets that took.
func (d *demuxer) describeStreams() (end int64) {
	unknown := func(s *stream) bool {
		return !s.scrambled && (s.wanted || s.timed() && s.units == 0 || s.kind == video && s.units < ratePictures)
	}
	for n, p := range d.packets(0, reach) {
		end = n + 1
		if s := d.byPID[p.pid()]; s != nil && p.hasPayload() && !p.inError() {
			s.sample(p)
		}
		if n%batch == batch-1 && !slices.ContainsFunc(d.streams, unknown) {
			break
		}
	}
	for _, s := range d.streams {
		s.describe()
		s.head = nil
	}
	return end
}

func (s *stream) sample(p packet) {
	s.present = true
	b := p.payload()
	if s.scrambled = s.scrambled || p.scrambled(); p.scrambled() {
		return
	}
	if p.startsUnit() {
		h, ok := pes.Parse(b)
		if !ok {
			return
		}
		if s.unnamed && s.units == 0 {
			s.identify(h.StreamID, b[h.Size:])
		}
		if s.units++; h.HasPTS && len(s.stamps) < ratePictures {
			s.stamps = append(s.stamps, h.DTS)
		}
		if s.kind == video {
			s.describe()
			s.head = s.head[:0]
		}
		b = b[h.Size:]
	}
	if !s.wanted || s.units == 0 {
		return
	}
	if s.head = append(s.head, b[:min(len(b), pictureHead-len(s.head))]...); s.kind == audio && len(s.head) >= essence.SoundHead {
		s.describe()
		s.wanted = false
	}
}

// identify names a private stream by its first bytes, as some muxers leave sound unlabelled.
func (s *stream) identify(id byte, payload []byte) {
	for _, codec := range []string{"aac", "ac3", "mp2"} {
		if size, _ := frameLength(codec, payload); size > 0 && (pes.IsAudio(id) || id == pes.Private1) {
			s.coding = coding{audio, codec}
			return
		}
	}
	s.wanted = false
}

func (s *stream) describe() {
	if !s.wanted || len(s.head) == 0 {
		return
	}
	if s.kind == audio {
		if a, ok := describeSound(s.codec, s.head); ok {
			s.sound = a
		}
		return
	}
	v, ok := essence.Picture(s.codec, nil, s.head)
	if !ok {
		return
	}
	s.picture, s.wanted = v, false
	if v.Codec == "mpeg1" || v.Codec == "mpeg2" {
		s.sequence = &mpegvideo.Scanner{}
		s.sequence.Feed(s.head)
	}
}
