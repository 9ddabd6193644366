package aac

import (
	"testing"

	"github.com/techmd/techmd/formats/media"
)

// ffmpeg's encoder makes no HE-AAC, so these follow ISO/IEC 14496-3, 1.6.2.1, bit by bit.
func TestEachWayOfAnnouncingHEAAC(t *testing.T) {
	for config, want := range map[string]media.Audio{
		"\x12\x10":                     {Codec: "aac", Profile: "LC", SampleRate: 44100, Channels: 2},
		"\x2B\x92\x08\x00":             {Codec: "aac", Profile: "HE-AAC", SampleRate: 44100, Channels: 2},
		"\xEB\x09\x88\x00":             {Codec: "aac", Profile: "HE-AACv2", SampleRate: 48000, Channels: 2},
		"\x13\x90\x56\xE5\xA0":         {Codec: "aac", Profile: "HE-AAC", SampleRate: 44100, Channels: 2},
		"\x13\x88\x56\xE5\xA5\x48\x80": {Codec: "aac", Profile: "HE-AACv2", SampleRate: 44100, Channels: 2},
		"\x12\x10\x56\xE5\x00":         {Codec: "aac", Profile: "LC", SampleRate: 44100, Channels: 2},
	} {
		if got, ok := Describe([]byte(config)); !ok || got != want {
			t.Errorf("% x: want %+v, got %+v", config, want, got)
		}
	}
	for _, config := range []string{"", "\x12", "\x00\x00", "\x16\x90"} {
		if got, ok := Describe([]byte(config)); ok {
			t.Errorf("% x is read as %+v", config, got)
		}
	}
}
