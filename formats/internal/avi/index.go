package avi

import (
	"slices"

	"github.com/techmd/techmd/formats/internal/field"
	"github.com/techmd/techmd/formats/internal/source"
)

func (p *parser) indexed() bool {
	return p.idx1.end > p.idx1.body || slices.ContainsFunc(p.streams, func(s *stream) bool { return s.superIndex.name != "" })
}

func (p *parser) checkIndexes() {
	const hasIndex = 0x10
	if p.movi.name != "" && !p.movi.cut && !p.indexed() && p.header.U32(12)&hasIndex != 0 {
		p.f.Warn(source.Disagreement, source.NoOffset, "the main header promises an index but there is none")
	}
	p.checkIndex()
	for n, s := range p.streams {
		if p.extended || p.idx1.cut { // idx1 covers only the first part
			s.bytes, s.count = 0, 0
		}
		p.checkSuperIndex(n, s)
		if s.kind == "vids" && s.count > 0 && s.count != s.length {
			p.f.Warn(source.Disagreement, p.idx1.start, "stream %d declares %d frames and the index lists %d", n, s.length, s.count)
		}
	}
}

// checkIndex sums idx1 and checks that its furthest entry leads to a chunk of that name in the list of frames.
func (p *parser) checkIndex() {
	type entry struct {
		name      string
		off, size int64
	}
	var first, last entry
	var lastName [4]byte // a string for each entry would be an allocation
	for e := range p.entries(p.idx1.body, p.idx1.end) {
		s := p.streamOf(string(e[:4]))
		if s == nil {
			continue
		}
		off, size := e.U32(8), e.U32(12)
		s.bytes, s.count = s.bytes+size, s.count+1
		if size == 0 {
			s.empty++
		} else if off >= last.off {
			last.off, last.size = off, size
			if first.name == "" {
				first = entry{e.Tag(0), off, size}
			}
			copy(lastName[:], e)
		}
	}
	if first.name == "" || p.movi.name == "" {
		return
	}
	last.name = string(lastName[:])
	// Offsets count from the list's type, or from the start of the file, or from a place of the writer's own.
	for _, base := range []int64{p.movi.body - 4, 0, p.firstFrame - first.off} {
		leads := func(e entry) bool {
			c, ok := p.chunkAt(base + e.off)
			return ok && c.name[:2] == e.name[:2] && base+e.off+8+e.size <= p.movi.end+1
		}
		if leads(first) && leads(last) {
			return
		}
	}
	p.f.Damage(source.BadOffset, p.idx1.start, "the index does not lead to the first and the last frame")
}

// checkSuperIndex checks OpenDML's index of indexes, which reveals a file that was cut between two RIFF chunks.
func (p *parser) checkSuperIndex(n int, s *stream) {
	const headerSize, ofIndexes, visited = 24, 0, 256
	c := s.superIndex
	h := field.LE(p.f.UpTo(c.body, min(headerSize, c.end-c.body)))
	if len(h) < headerSize || h[3] != ofIndexes || h.U16(0) != 4 {
		return
	}
	p.f.Info.Version = "OpenDML"
	var units, i int64
	count := min(h.U32(4), (c.end-c.body-headerSize)/16)
	for e := range p.entries(c.body+headerSize, c.body+headerSize+16*count) {
		off := e.I64(0)
		units += e.U32(12)
		if i++; off == 0 {
			continue
		}
		if !p.f.Has(off, 8+headerSize) {
			p.f.Damage(source.Truncated, c.start, "the index of stream %d continues at byte %d, past the end of the file", n, uint64(off))
			return
		}
		if i > visited && i < count {
			continue
		}
		if part, ok := p.chunkAt(off); !ok || part.cut || part.name[:2] != "ix" && part.name[2:] != "ix" && part.name != "indx" {
			p.f.Damage(source.BadOffset, off, "the index of stream %d should continue at byte %d and does not", n, off)
			return
		}
	}
	if s.kind != "auds" { // some stream headers count only the first part
		s.length = max(s.length, units)
	}
}
