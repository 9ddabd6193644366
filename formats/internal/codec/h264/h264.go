// Package h264 reads the headers of H.264 video (ITU-T H.264).
package h264

import (
	"slices"

	"github.com/techmd/techmd/formats/internal/codec/bits"
	"github.com/techmd/techmd/formats/internal/codec/nal"
	"github.com/techmd/techmd/formats/internal/field"
	"github.com/techmd/techmd/formats/media"
)

// Types of unit (table 7-1).
const (
	slice       = 1
	idrSlice    = 5
	sei         = 6
	sequenceSet = 7
)

// Describe reads the start of a stream. config is an AVC configuration record,
// which makes the units in payload follow lengths; or units after start codes; or empty.
func Describe(config, payload []byte) (media.Video, bool) {
	var units [][]byte
	lengthSize := 0
	if record := field.BE(config); record.U8(0) == 1 {
		lengthSize = record.U8(4)&3 + 1
		if unit, _ := nal.Listed(record.From(6)); record.U8(5)&31 > 0 && len(unit) > 0 {
			units = append(units, unit)
		}
	} else {
		units = slices.Collect(nal.Units(config, 0))
	}
	p := picture{structure: -1}
	for _, unit := range units {
		p.read(unit)
	}
	for unit := range nal.Units(payload, lengthSize) {
		if p.read(unit); p.hasSlice {
			break
		}
	}
	p.setScan()
	return p.Video, p.hasSequence
}

// A picture is the first one that follows a sequence parameter set.
type picture struct {
	sequence
	hasSequence, hasSlice bool
	structure             int // pic_struct (table D-1)
	isField, isBottom     bool
}

func (p *picture) read(unit []byte) {
	switch kind := unit[0] & 31; {
	case !p.hasSequence:
		if kind == sequenceSet {
			p.sequence, p.hasSequence = parseSequence(unit)
		}
	case kind == sei && p.hasPicStruct:
		p.readTiming(nal.Unescape(unit[1:], 4096))
	case kind == slice || kind == idrSlice:
		r := bits.NewReader(nal.Unescape(unit[1:], 32))
		nal.SkipCodes(r, 3)
		if p.separatePlanes {
			r.Skip(2)
		}
		r.Skip(p.frameNumBits)
		p.hasSlice, p.isField, p.isBottom = true, r.Flag(), r.Flag()
	}
}

func (p *picture) readTiming(messages []byte) {
	const pictureTiming = 1
	r := bits.NewReader(messages)
	number := func() (n int) {
		for {
			b := r.Int(8)
			if n += b; b != 255 {
				return n
			}
		}
	}
	for r.Left() > 16 && r.OK() {
		kind, size := number(), number()
		if kind == pictureTiming {
			r.Skip(p.delayBits)
			if structure := r.Int(4); r.OK() {
				p.structure = structure
			}
			return
		}
		r.Skip(8 * size)
	}
}

var fieldOrders = map[int]string{1: "top-first", 2: "bottom-first", 3: "top-first", 4: "bottom-first"}

// setScan tells interlaced pictures from progressive ones in a stream that merely allows fields.
func (p *picture) setScan() {
	switch order := fieldOrders[p.structure]; {
	case p.framesOnly:
		p.Interlaced = new(false)
	case p.isField && p.isBottom:
		p.Interlaced, p.FieldOrder = new(true), "bottom-first"
	case p.isField:
		p.Interlaced, p.FieldOrder = new(true), "top-first"
	case p.adaptive || order != "":
		p.Interlaced, p.FieldOrder = new(true), order
	case p.hasSlice:
		p.Interlaced = new(false)
	}
}
