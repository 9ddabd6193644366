package matroska

import (
	"slices"

	"github.com/techmd/techmd/formats/internal/field"
	"github.com/techmd/techmd/formats/internal/source"
)

const (
	idTimestamp     = 0xE7
	idSimpleBlock   = 0xA3
	idBlockGroup    = 0xA0
	idBlock         = 0xA1
	idBlockDuration = 0x9B
)

// searchedBlocks is how many blocks are read in search of each track's first.
const searchedBlocks = 4096

func (p *parser) wantsBlocks() bool {
	return p.blocks == 0 || p.blocks < searchedBlocks && slices.ContainsFunc(p.tracks, func(t *track) bool { return t.wants > 0 })
}

// readCluster reads blocks while first frames are wanted, or all of them. It returns where the cluster ends.
func (p *parser) readCluster(cluster element, all bool) (end int64) {
	var timestamp int64
	for off := cluster.body; off < cluster.end && (all || cluster.open || p.wantsBlocks()); {
		e, ok := p.elementAt(off, cluster.end)
		if ok && cluster.open && (sectionNames[e.id] != "" || e.id == idEBML) {
			return off
		}
		if !ok || e.cut || e.open {
			if cluster.end == p.f.Size && (e.cut || cluster.end-off < 12) {
				if !cluster.cut && !p.segment.cut {
					p.f.Damage(source.Truncated, off, "the file ends inside a block")
				}
			} else {
				p.f.Damage(source.BadStructure, off, "no element that fits its Cluster starts at byte %d", off)
			}
			break
		}
		switch e.id {
		case idTimestamp:
			timestamp = p.number(e)
		case idSimpleBlock:
			p.readBlock(e, timestamp, 0)
		case idBlockGroup:
			p.readBlock(p.child(e, idBlock), timestamp, p.number(p.child(e, idBlockDuration)))
		}
		off = e.end
	}
	return cluster.end
}

func (p *parser) readBlock(block element, clusterTime, duration int64) {
	p.blocks++
	h := field.BE(p.f.UpTo(block.body, min(12, block.end-block.body)))
	number, width := vint(h)
	t := p.byNumber[number]
	if t == nil || len(h) < width+3 {
		return
	}
	lacing, frames := h.U8(width+2)>>1&3, 1
	if lacing != 0 {
		frames += h.U8(width + 3)
	}
	start := (float64(clusterTime) + float64(int16(h.U16(width)))) * float64(p.scale)
	length := float64(duration) * float64(p.scale)
	if length <= 0 {
		length = float64(frames) * float64(t.frameTime)
	}
	if p.firstTime < 0 {
		p.firstTime = max(start, 0)
	}
	p.endTime = max(p.endTime, start+length)
	if t.wants > 0 {
		body := block.body + int64(width) + 3
		data := unlace(p.f.UpTo(body, min(block.end-body, t.wants)), lacing)
		t.frame, t.wants = slices.Concat(t.stripped, data), 0
	}
}

// unlace drops the sizes that precede several frames in one block.
func unlace(data field.BE, lacing int) []byte {
	const xiph, ebml = 1, 3
	if lacing == 0 {
		return data
	}
	sizes := data.U8(0)
	for data = data.From(1); sizes > 0 && len(data) > 0; sizes-- {
		switch lacing {
		case xiph:
			for data.U8(0) == 255 {
				data = data[1:]
			}
			data = data.From(1)
		case ebml:
			_, width := vint(data)
			data = data[width:]
		}
	}
	return data
}
