package matroska

import (
	"cmp"
	"slices"
	"strings"
	"time"

	"github.com/techmd/techmd/formats/internal/essence"
	"github.com/techmd/techmd/formats/internal/source"
	"github.com/techmd/techmd/formats/internal/timecode"
)

const (
	idSeek         = 0x4DBB
	idSeekID       = 0x53AB
	idSeekPosition = 0x53AC

	idTimestampScale = 0x2AD7B1
	idDuration       = 0x4489
	idDateUTC        = 0x4461
	idWritingApp     = 0x5741

	idTag       = 0x7373
	idSimpleTag = 0x67C8
	idTagName   = 0x45A3
	idTagString = 0x4487
)

// maxSections bounds the sections that are read, and the SeekHead entries that are followed. A file has about eight.
const maxSections = 256

// A seek is where a SeekHead says that a section lies.
type seek struct {
	id  uint32
	off int64
}

func (p *parser) hasSection(id uint32) bool {
	return slices.ContainsFunc(p.sections, func(e element) bool { return e.id == id })
}

func (p *parser) readSection(e element) {
	if sectionNames[e.id] == "" || slices.ContainsFunc(p.sections, func(s element) bool { return s.start == e.start }) {
		return
	}
	if len(p.sections) == maxSections { // no damage: a live stream may repeat its tags with every cluster
		p.f.Warn(source.Limit, source.NoOffset, "only the first %d sections were read", maxSections)
		return
	}
	repeated := p.hasSection(e.id)
	p.sections = append(p.sections, e)
	if e.id != idAttachments {
		p.checkCRC(e)
	}
	switch {
	case e.id == idSeekHead:
		p.readSeekHead(e)
	case e.id == idTags:
		p.readTags(e)
	case e.id == idInfo && !repeated:
		p.readInfo(e)
	case e.id == idTracks && !repeated:
		p.readTracks(e)
	}
}

func (p *parser) readSeekHead(head element) {
	read := 0
	for e := range p.children(head) {
		if read++; read > maxSections || len(p.seeks) == maxSections { // some list every cluster
			return
		}
		if e.id == idSeek && !e.cut {
			p.seeks = append(p.seeks, seek{uint32(p.number(p.child(e, idSeekID))), p.segment.body + p.number(p.child(e, idSeekPosition))})
		}
	}
}

// followSeeks checks that each section is where the SeekHead says, and reads those that the walk passed over.
func (p *parser) followSeeks() {
	for i := 0; i < len(p.seeks); i++ {
		s := p.seeks[i]
		name := sectionNames[s.id]
		if name == "" || p.segment.cut && s.off >= p.f.Size-12 {
			continue
		}
		e, ok := element{}, s.off >= p.segment.body && s.off < p.segment.end
		if ok {
			e, ok = p.elementAt(s.off, p.segment.end)
		}
		switch {
		case ok && e.id == s.id && (!e.cut || p.segment.cut):
			if e.id != idCluster {
				p.readSection(e)
			}
		case ok && e.id == idVoid: // an editor removed it
		default:
			p.f.Damage(source.BadOffset, source.NoOffset, "the SeekHead places a %s element at byte %d, where there is none", name, s.off)
		}
	}
}

func (p *parser) readInfo(info element) {
	for e := range p.children(info) {
		switch e.id {
		case idTimestampScale:
			p.scale = cmp.Or(max(p.number(e), 0), p.scale)
		case idDuration:
			p.duration = p.float(e)
		case idWritingApp:
			p.f.Capture().Software = p.text(e)
		case idDateUTC:
			// Writers that have no date give the start of this epoch, or of Unix time.
			epoch := time.Date(2001, 1, 1, 0, 0, 0, 0, time.UTC)
			if t := epoch.Add(time.Duration(p.number(e))); !t.Equal(epoch) && t.Unix() > 0 {
				p.f.Capture().Created = essence.UTC(t)
			}
		}
	}
}

func (p *parser) readTags(tags element) {
	for tag := range p.children(tags) {
		if tag.id != idTag {
			continue
		}
		for e := range p.children(tag) {
			if e.id == idSimpleTag && p.timecode == "" && strings.EqualFold(p.text(p.child(e, idTagName)), "TIMECODE") {
				p.timecode = timecode.Checked(p.text(p.child(e, idTagString)))
			}
		}
	}
}
