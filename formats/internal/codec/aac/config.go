// Package aac reads the configuration of AAC sound (ISO/IEC 14496-3), alone or in ADTS and LOAS frames.
package aac

import (
	"github.com/techmd/techmd/formats/internal/codec/bits"
	"github.com/techmd/techmd/formats/media"
)

// Audio object types (table 1.17).
const (
	replication = 5
	parametric  = 29
)

var (
	sampleRates = [16]int{96000, 88200, 64000, 48000, 44100, 32000, 24000, 22050, 16000, 12000, 11025, 8000, 7350}
	channels    = [16]int{1: 1, 2, 3, 4, 5, 6, 8, 11: 7, 8, 24, 8}
	profiles    = map[int]string{1: "Main", 2: "LC", 3: "SSR", 4: "LTP", 17: "ER LC", 23: "LD", 39: "ELD", 42: "xHE-AAC"}
	// others are the object types that are not AAC.
	others = map[int]string{7: "twinvq", 8: "celp", 9: "hvxc", 32: "mp1", 33: "mp2", 34: "mp3", 36: "als", 37: "sls", 38: "sls"}
)

// Describe reads an AudioSpecificConfig.
func Describe(config []byte) (media.Audio, bool) {
	r := bits.NewReader(config)
	a, plain, ok := readConfig(r)
	// An extension after the configuration may announce the tools that old decoders ignore.
	if ok && plain && r.Left() >= 16 && r.Int(11) == 0x2B7 && objectType(r) == replication && r.Flag() {
		if rate := sampleRate(r); r.OK() && rate > 0 {
			a.Profile, a.SampleRate = "HE-AAC", rate
			if r.Left() >= 12 && r.Int(11) == 0x548 && r.Flag() && a.Channels == 1 {
				a.Profile, a.Channels = "HE-AACv2", 2
			}
		}
	}
	return a, ok
}

func objectType(r *bits.Reader) int {
	if kind := r.Int(5); kind != 31 {
		return kind
	}
	return 32 + r.Int(6)
}

func sampleRate(r *bits.Reader) int {
	if index := r.Int(4); index != 15 {
		return sampleRates[index]
	}
	return r.Int(24)
}

// readConfig also reports whether it read to the end of a configuration that names no extension.
func readConfig(r *bits.Reader) (a media.Audio, plain, ok bool) {
	kind := objectType(r)
	a = media.Audio{Codec: "aac", Profile: profiles[kind], SampleRate: sampleRate(r)}
	layout := r.Int(4)
	a.Channels, plain = channels[layout], true
	if codec, other := others[kind]; other {
		return media.Audio{Codec: codec}, false, r.OK()
	}
	if kind == replication || kind == parametric {
		a.Profile, a.SampleRate, plain = "HE-AAC", sampleRate(r), false
		if kind == parametric && a.Channels == 1 {
			a.Profile, a.Channels = "HE-AACv2", 2
		}
		kind = objectType(r)
	}
	ok = r.OK() && kind != 0 && a.SampleRate > 0
	if kind > 4 {
		return a, false, ok
	}
	r.Skip(1)
	r.Skip(14 * r.Int(1))
	r.Skip(1)
	if layout == 0 {
		a.Channels = readProgram(r)
	}
	return a, plain, ok
}

// readProgram counts the channels of a program_config_element.
func readProgram(r *bits.Reader) int {
	r.Skip(10)
	elements, count, data, coupling := r.Int(4)+r.Int(4)+r.Int(4), r.Int(2), r.Int(3), r.Int(4)
	lowFrequency := count
	for _, width := range []int{4, 4, 3} { // mixdowns
		r.Skip(width * r.Int(1))
	}
	for range elements {
		count += 1 + r.Int(1)
		r.Skip(4)
	}
	r.Skip(4*(lowFrequency+data) + 5*coupling)
	if !r.OK() {
		return 0
	}
	r.Align()
	r.Skip(8 * r.Int(8))
	return count
}
