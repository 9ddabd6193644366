// Package h264 reads the headers of H.264 video (ITU-T H.264).
package h264

import (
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
	pictureSet  = 8
)

// Describe reads the start of a stream. config is an AVC configuration record,
// which makes the units in payload follow lengths; or units after start codes; or empty.
func Describe(config, payload []byte) (media.Video, bool) {
	var p picture
	lengthSize := 0
	if record := field.BE(config); record.U8(0) == 1 {
		lengthSize = record.U8(4)&3 + 1
		rest := p.readList(record.From(6), record.U8(5)&31)
		p.readList(rest.From(1), rest.U8(0))
	} else {
		for unit := range nal.Units(config, 0) {
			p.read(unit)
		}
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
	hasSequence, hasSlice      bool
	structure                  int // pic_struct (table D-1)
	isField, statesBottomDelay bool
	bottomDelay                int32 // positive if the bottom field is shown after the top
}

func (p *picture) read(unit []byte) {
	switch kind := unit[0] & 31; {
	case !p.hasSequence:
		if kind == sequenceSet {
			p.sequence, p.hasSequence = parseSequence(unit)
		}
	case kind == sei && p.hasPicStruct:
		p.readTiming(nal.Unescape(unit[1:], 4096))
	case kind == pictureSet:
		r := bits.NewReader(unit[1:])
		nal.SkipCodes(r, 2)
		r.Skip(1)
		p.statesBottomDelay = r.Flag()
	case kind == slice || kind == idrSlice:
		p.readSlice(bits.NewReader(nal.Unescape(unit[1:], 48)), kind == idrSlice)
	}
}

func (p *picture) readList(list field.BE, count int) field.BE {
	for range count {
		var unit []byte
		if unit, list = nal.Listed(list); len(unit) > 0 {
			p.read(unit)
		}
	}
	return list
}

func (p *picture) readSlice(r *bits.Reader, isIDR bool) {
	if p.hasSlice = true; p.framesOnly {
		return
	}
	nal.SkipCodes(r, 3)
	if p.separatePlanes {
		r.Skip(2)
	}
	r.Skip(p.frameNumBits)
	if p.isField = r.Flag(); p.isField {
		p.bottomDelay = int32(1 - 2*r.Int(1))
		return
	}
	if isIDR {
		r.UE()
	}
	if r.Skip(p.orderBits); p.orderBits > 0 && p.statesBottomDelay {
		p.bottomDelay = r.SE()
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
	order := fieldOrders[p.structure]
	switch {
	case p.framesOnly, p.hasSlice && !p.isField && !p.adaptive && order == "":
		p.Interlaced = new(false)
	case p.isField || p.adaptive || order != "":
		p.Interlaced, p.FieldOrder = new(true), order
		if order == "" && p.bottomDelay > 0 {
			p.FieldOrder = "top-first"
		} else if order == "" && p.bottomDelay < 0 {
			p.FieldOrder = "bottom-first"
		}
	}
}
