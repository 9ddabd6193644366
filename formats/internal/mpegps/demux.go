package mpegps

import (
	"bytes"
	"slices"

	"github.com/techmd/techmd/formats/internal/codec/pes"
)

// So much of each stream's start is kept to describe it.
const soundSample, pictureSample = 32 << 10, 256 << 10

// A kind is what a stream's ID says of its content.
type kind int

const (
	kindData kind = iota
	kindSubtitle
	kindVideo
	kindOtherVideo // a later codec than MPEG-2, once the payload has shown it
	kindMPEGAudio
	kindAC3
	kindDTS
	kindLPCM
)

// streamKey is a stream ID and, in private stream 1, DVD's substream ID.
type streamKey struct{ id, sub byte }

// stream is what has been read of one elementary stream.
type stream struct {
	kind      kind
	sample    []byte
	lpcm      []byte // the first LPCM header
	bytes     int64
	scrambled bool
	meter     meter // follows the stream from the start of the file

	stamped     bool
	first, last int64 // decoding times

	// In a long file, end follows the last stretch. tail is that stretch's
	// payload from a little before the packet stamped last, which starts at lastAt.
	end    meter
	tail   []byte
	lastAt int
	inHead bool
	inTail bool
}

func (s *stream) endMeter() meter {
	if s.end == nil {
		s.end = newMeter(s)
	}
	return s.end
}

// demuxer sorts packets into streams.
type demuxer struct {
	streams map[streamKey]*stream
	order   []*stream
	bareAC3 bool // private stream 1 holds AC-3 with no substream header, as broadcast recorders write it
}

// sort returns a packet's stream, or nil for padding and navigation, and its payload without any substream header.
func (d *demuxer) sort(h pes.Header, payload []byte) (*stream, []byte) {
	key, k, skip := streamKey{id: h.StreamID}, kindData, 0
	switch {
	case pes.IsVideo(h.StreamID):
		k = kindVideo
	case pes.IsAudio(h.StreamID):
		k = kindMPEGAudio
	case h.StreamID != pes.Private1 && h.StreamID != 0xFD || len(payload) == 0:
		return nil, nil
	case h.StreamID != pes.Private1:
	case d.bareAC3 || bytes.HasPrefix(payload, []byte{0x0B, 0x77}):
		d.bareAC3, k = true, kindAC3
	default:
		key.sub = payload[0]
		k, skip = substream(key.sub)
	}
	if len(payload) < skip {
		return nil, nil
	}
	s := d.streams[key]
	if s == nil {
		s = &stream{kind: k, lpcm: bytes.Clone(payload[:skip])}
		s.meter = newMeter(s)
		d.streams[key], d.order = s, append(d.order, s)
	}
	payload = payload[skip:]
	if s.scrambled = s.scrambled || h.Scrambled; !s.scrambled && s.meter != nil {
		room := soundSample
		if k == kindVideo {
			room = pictureSample
		}
		if len(s.sample) > 4<<10 { // not a stray packet: make its room at once
			s.sample = slices.Grow(s.sample, room-len(s.sample))
		}
		s.sample = append(s.sample, payload[:min(len(payload), room-len(s.sample))]...)
	}
	return s, payload
}

// substream returns the kind of a DVD substream and the length of its header.
func substream(id byte) (kind, int) {
	switch {
	case id >= 0x20 && id <= 0x3F:
		return kindSubtitle, 1
	case id >= 0x80 && id <= 0x87, id >= 0xC0 && id <= 0xCF:
		return kindAC3, 4
	case id >= 0x88 && id <= 0x8F, id >= 0x98 && id <= 0x9F:
		return kindDTS, 4
	case id >= 0xA0 && id <= 0xA7:
		return kindLPCM, 7
	}
	return kindData, 1
}

// follow takes a packet of the stretch that begins with the file.
func (d *demuxer) follow(h pes.Header, payload []byte) bool {
	s, payload := d.sort(h, payload)
	if s == nil || s.meter == nil {
		return true
	}
	s.inHead = true
	s.bytes += int64(len(payload))
	if !s.scrambled {
		s.meter.Feed(payload)
	}
	if h.HasPTS {
		if !s.stamped {
			s.stamped, s.first = true, h.DTS
		}
		s.last = h.DTS
	}
	return true
}

// keep takes a packet of a long file's last stretch.
func (d *demuxer) keep(h pes.Header, payload []byte) bool {
	s, payload := d.sort(h, payload)
	if s == nil || s.meter == nil {
		return true
	}
	s.endMeter().Feed(payload)
	if h.HasPTS {
		if len(s.tail) > 2*searchSize {
			s.tail = append(s.tail[:0], s.tail[len(s.tail)-searchSize:]...)
		}
		s.inTail, s.last, s.lastAt = true, h.DTS, len(s.tail)
	}
	s.tail = append(s.tail, payload...)
	return true
}
