package mpegts

import (
	"cmp"
	"fmt"
	"math"

	"github.com/techmd/techmd/formats/internal/codec/mpegcrc"
	"github.com/techmd/techmd/formats/internal/essence"
	"github.com/techmd/techmd/formats/internal/field"
	"github.com/techmd/techmd/formats/internal/source"
)

const (
	maxStreams  = 256
	maxPrograms = 256
)

// A coding is the kind and codec of a stream.
type coding struct{ kind, codec string }

const (
	video    = "video"
	audio    = "audio"
	subtitle = "subtitle"
	data     = "data"

	blurayPCM = "pcm"
)

var (
	// streamTypes is table 2-34, with ATSC's additions. The first frames tell MPEG's versions and layers apart.
	streamTypes = map[int]coding{
		0x01: {video, "mpeg1"}, 0x02: {video, "mpeg2"}, 0x10: {video, "mpeg4"}, 0x1B: {video, "h264"}, 0x21: {video, "jpeg2000"},
		0x24: {video, "hevc"}, 0x33: {video, "vvc"}, 0xD1: {video, "dirac"}, 0xEA: {video, "vc1"},
		0x03: {audio, "mp2"}, 0x04: {audio, "mp2"}, 0x0F: {audio, "aac"}, 0x11: {audio, "aac"}, 0x81: {audio, "ac3"}, 0x87: {audio, "eac3"},
	}
	// blurayTypes hold in a program registered as HDMV.
	blurayTypes = map[int]coding{
		0x80: {audio, blurayPCM}, 0x82: {audio, "dts"}, 0x83: {audio, "truehd"}, 0x84: {audio, "eac3"}, 0x85: {audio, "dts"},
		0x86: {audio, "dts"}, 0xA1: {audio, "eac3"}, 0xA2: {audio, "dts"}, 0x90: {subtitle, "pgs"}, 0x92: {subtitle, "text"},
	}
	// descriptorTags are how DVB names what a private stream holds.
	descriptorTags = map[int]coding{
		0x6A: {audio, "ac3"}, 0x7A: {audio, "eac3"}, 0x7B: {audio, "dts"}, 0x7C: {audio, "aac"}, 0x56: {subtitle, "teletext"}, 0x59: {subtitle, "dvbsub"},
	}
	registrations = map[string]coding{
		"AC-3": {audio, "ac3"}, "EAC3": {audio, "eac3"}, "DTS1": {audio, "dts"}, "DTS2": {audio, "dts"}, "DTS3": {audio, "dts"},
		"BSSD": {audio, "s302m"}, "Opus": {audio, "opus"}, "HEVC": {video, "hevc"}, "VC-1": {video, "vc1"}, "AV01": {video, "av1"},
		"KLVA": {data, "klv"}, "ID3 ": {data, "id3"},
	}
)

// A sections gathers the tables of one PID from its packets.
type sections struct{ pending field.BE }

// feed calls found for each whole section with a right CRC that p completes.
func (s *sections) feed(p packet, found func(field.BE)) {
	b := field.BE(p.payload())
	if p.startsUnit() {
		pointer := min(1+b.U8(0), len(b))
		if len(s.pending) > 0 && pointer > 0 {
			s.add(b[1:pointer], found)
		}
		s.pending = nil
		s.add(b[pointer:], found)
	} else if len(s.pending) > 0 {
		s.add(b, found)
	}
}

func (s *sections) add(b []byte, found func(field.BE)) {
	for s.pending = append(s.pending, b...); len(s.pending) >= 3; {
		size := 3 + s.pending.U16(1)&0xFFF
		if s.pending[0] == 0xFF {
			s.pending = nil
		}
		if size > len(s.pending) {
			return
		}
		const current = 1
		if section := s.pending[:size]; size >= 12 && section[5]&current != 0 && mpegcrc.Update(math.MaxUint32, section) == 0 {
			found(section[:size-4])
		}
		s.pending = s.pending[size:]
	}
}

// readTables reads the first map of each program, and reports whether there was any.
func (d *demuxer) readTables() bool {
	const association, programMap = 0, 2
	tables := map[int]*sections{0: {}}
	mapped := map[int]bool{} // by program number
	missing, stop := 0, int64(reach)
	for n, p := range d.packets(0, reach) {
		t := tables[p.pid()]
		if t != nil {
			t.feed(p, func(section field.BE) {
				switch program := section.U16(3); {
				case section[0] == association && p.pid() == 0:
					for e := section[8:]; len(e) >= 4; e = e[4:] {
						if _, listed := mapped[e.U16(0)]; !listed && e.U16(0) != 0 {
							if len(mapped) == maxPrograms {
								d.f.Damage(source.Limit, source.NoOffset, "stopped after %d programs", maxPrograms)
								break
							}
							mapped[e.U16(0)], missing = false, missing+1
							tables[e.U16(2)&nullPID] = cmp.Or(tables[e.U16(2)&nullPID], &sections{})
						}
					}
				case section[0] == programMap:
					if done, listed := mapped[program]; listed && !done {
						mapped[program], missing = true, missing-1
						d.readMap(program, section)
						// A recording of one service often keeps the list of them all.
						stop = min(stop, n+whole)
					}
				}
			})
		}
		if len(mapped) > 0 && missing == 0 || n >= stop {
			break
		}
	}
	return missing < len(mapped)
}

// descriptors calls each for the descriptors that follow a 12-bit length, and returns what lies after them.
func descriptors(b field.BE, each func(tag int, body field.BE)) field.BE {
	list := b.From(2)
	size := min(b.U16(0)&0xFFF, len(list))
	for rest := list[:size]; len(rest) >= 2; rest = rest.From(2 + rest.U8(1)) {
		each(rest.U8(0), rest[2:min(2+rest.U8(1), len(rest))])
	}
	return list[size:]
}

func (d *demuxer) readMap(program int, section field.BE) {
	const registration, language = 0x05, 0x0A
	bluray := d.prefix > 0
	rest := descriptors(section.From(10), func(tag int, body field.BE) {
		bluray = bluray || tag == registration && (body.Tag(0) == "HDMV" || body.Tag(0) == "HDPR")
	})
	for len(rest) >= 5 {
		kind, pid := rest.U8(0), rest.U16(1)&nullPID
		s := &stream{coding: streamTypes[kind], program: program, pid: pid}
		if bluray {
			s.coding = cmp.Or(s.coding, blurayTypes[kind])
		}
		rest = descriptors(rest.From(3), func(tag int, body field.BE) {
			s.coding = cmp.Or(s.coding, descriptorTags[tag])
			if tag == registration {
				s.coding = cmp.Or(s.coding, registrations[body.Tag(0)])
			}
			if (tag == language || descriptorTags[tag].kind == subtitle) && len(body) >= 3 && string(body[:3]) != "und" {
				s.language = source.Text(body[:3])
			}
		})
		const privateData = 0x06
		s.unnamed = s.coding == coding{} && kind == privateData
		s.coding = cmp.Or(s.coding, coding{data, fmt.Sprintf("0x%02x", kind)})
		s.wanted = s.unnamed || essence.ReadsFrame(s.codec) || s.codec == "aac" || s.codec == blurayPCM || s.codec == "s302m"
		if d.byPID[pid] != nil {
			continue
		}
		if len(d.streams) == maxStreams {
			d.f.Damage(source.Limit, source.NoOffset, "stopped after %d streams", maxStreams)
			return
		}
		d.streams, d.byPID[pid] = append(d.streams, s), s
	}
}
