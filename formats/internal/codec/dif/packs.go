package dif

import (
	"cmp"

	"github.com/techmd/techmd/formats/internal/field"
	"github.com/techmd/techmd/formats/internal/source"
	"github.com/techmd/techmd/formats/internal/timecode"
)

// A section says where the five-byte packs of one kind lie in each sequence.
type section struct{ firstBlock, blocks, blockStep, firstPack, packs, packStep int }

var (
	subcode  = section{1, 2, 1, 6, 6, 8}
	videoAux = section{3, 3, 1, 3, 15, 5}
	soundAux = section{6, 9, 16, 3, 1, 5}
)

// pack returns the first pack of that kind, in a range of sequences, that holds information.
// A frame repeats its packs, so one lost to a dropout is found further on.
func (f Frame) pack(s section, kind byte, from, to int) field.BE {
	for sequence := from; sequence < to; sequence++ {
		for block := range s.blocks {
			for i := range s.packs {
				p := f.data.From(sequence*sequenceSize + (s.firstBlock+block*s.blockStep)*blockSize + s.firstPack + i*s.packStep)
				if len(p) < 5 {
					return nil
				}
				if p[0] == kind && p.U32(1) != 0xFFFFFFFF {
					return p[:5]
				}
			}
		}
	}
	return nil
}

func (f Frame) videoPack(kind byte) field.BE { return f.pack(videoAux, kind, 0, f.sequences()) }

func (f Frame) soundPack(from, to int) field.BE { return f.pack(soundAux, soundSource, from, to) }

// decimal reads two decimal digits, or returns -1.
func decimal(b int) int {
	if b&15 > 9 || b>>4 > 9 {
		return -1
	}
	return b>>4*10 + b&15
}

func (f Frame) timecode() string {
	p := f.pack(subcode, timecodePack, 0, f.sequences())
	frames := decimal(p.U8(1) & 0x3F)
	if p == nil || frames >= 30 {
		return ""
	}
	if f.signal == hd720 { // it counts pairs of frames
		frames *= 2
	}
	return timecode.Format(decimal(p.U8(4)&0x3F), decimal(p.U8(3)&0x7F), decimal(p.U8(2)&0x7F), frames, !f.is50 && p.U8(1)&0x40 != 0)
}

// Recorded returns the camera's date and time, or the date alone, or "".
// It returns false if the frame states a date that does not exist.
func (f Frame) Recorded() (string, bool) {
	date, clock := f.videoPack(recordedDate), f.videoPack(recordedTime)
	if date == nil {
		date, clock = f.pack(subcode, recordedDate, 0, f.sequences()), f.pack(subcode, recordedTime, 0, f.sequences())
	}
	year, month, day := decimal(date.U8(4)), decimal(date.U8(3)&0x1F), decimal(date.U8(2)&0x3F)
	// Software with no date to give writes the start of Unix time.
	if date == nil || date.U8(4) == 0xFF || year == 70 && month == 1 && day == 1 {
		return "", true
	}
	century := 2000
	if year >= 75 {
		century = 1900
	}
	midnight, ok := source.DateTime(century+year, month, day, 0, 0, 0)
	if !ok || year < 0 {
		return "", false
	}
	var full string
	if clock != nil {
		full, _ = source.DateTime(century+year, month, day, decimal(clock.U8(4)&0x3F), decimal(clock.U8(3)&0x7F), decimal(clock.U8(2)&0x7F))
	}
	return cmp.Or(full, midnight[:len("2006-01-02")]), true
}
