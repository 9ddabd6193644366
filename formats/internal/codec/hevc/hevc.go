// Package hevc reads the sequence parameter set of HEVC video (ITU-T H.265).
package hevc

import (
	"github.com/techmd/techmd/formats/internal/codec/bits"
	"github.com/techmd/techmd/formats/internal/codec/colour"
	"github.com/techmd/techmd/formats/internal/codec/nal"
	"github.com/techmd/techmd/formats/internal/field"
	"github.com/techmd/techmd/formats/media"
)

var profiles = map[int]string{1: "Main", 2: "Main 10", 3: "Main Still Picture", 4: "Format Range", 5: "High Throughput", 9: "Screen Content"}

// Describe reads the start of a stream. config is an HEVC configuration record,
// which makes the units in payload follow lengths; or units after start codes; or empty.
func Describe(config, payload []byte) (media.Video, bool) {
	lengthSize := 0
	if record := field.BE(config); len(record) >= 23 && record.U32(0)>>8 > 1 {
		lengthSize = record.U8(21)&3 + 1
		rest := record.From(23)
		for range record.U8(22) {
			count := rest.U16(1)
			for rest = rest.From(3); count > 0 && len(rest) > 0; count-- {
				var unit []byte
				unit, rest = nal.Listed(rest)
				if v, ok := parseSequence(unit); ok {
					return v, true
				}
			}
		}
	} else if v, ok := search(config, 0); ok {
		return v, true
	}
	return search(payload, lengthSize)
}

func search(b []byte, lengthSize int) (media.Video, bool) {
	for unit := range nal.Units(b, lengthSize) {
		if v, ok := parseSequence(unit); ok {
			return v, true
		}
	}
	return media.Video{}, false
}

// parseSequence reads a unit if it is the base layer's sequence parameter set (7.3.2.2).
func parseSequence(unit field.BE) (media.Video, bool) {
	const baseSequenceSet = 33 << 6
	if unit.U16(0)>>3 != baseSequenceSet {
		return media.Video{}, false
	}
	r := bits.NewReader(nal.Unescape(unit[2:], 8192))
	v := media.Video{Codec: "hevc"}
	r.Skip(4)
	subLayers := r.Int(3)
	r.Skip(1)
	readProfile(r, &v, subLayers)
	r.UE()
	chroma := r.UE()
	if chroma == 3 {
		r.Skip(1)
	}
	across, down := colour.SetFormat(&v, int(chroma&3))
	v.Width, v.Height = int64(r.UE()), int64(r.UE())
	nal.Crop(r, &v, across, down)
	v.BitDepth = 8 + int(min(r.UE(), 99))
	if !r.OK() || chroma > 3 || v.BitDepth > 16 || min(v.Width, v.Height) <= 0 {
		return media.Video{}, false
	}
	if full := v; skipCodingTools(r, subLayers) && r.Flag() && readUsability(r, &full) {
		v = full
	}
	return v, true
}

func readProfile(r *bits.Reader, v *media.Video, subLayers int) {
	r.Skip(3)
	v.Profile = profiles[r.Int(5)]
	r.Skip(32)
	if progressive, interlaced := r.Flag(), r.Flag(); progressive != interlaced {
		v.Interlaced = &interlaced
	}
	r.Skip(46)
	v.Level = nal.Level(r.Int(8) / 3)
	if subLayers == 0 {
		return
	}
	skip := 2 * (8 - subLayers)
	for range subLayers {
		skip += 88*r.Int(1) + 8*r.Int(1)
	}
	r.Skip(skip)
}

func readUsability(r *bits.Reader, v *media.Video) bool {
	nal.ReadUsability(r, v)
	r.Skip(1)
	if r.Flag() { // each picture is a field
		v.Interlaced = new(true)
	}
	r.Skip(1)
	if r.Flag() {
		nal.SkipCodes(r, 4)
	}
	if r.Flag() {
		if tick, scale := r.Uint(32), r.Uint(32); tick > 0 {
			v.FrameRate = float64(scale) / float64(tick)
		}
	}
	return r.OK()
}
