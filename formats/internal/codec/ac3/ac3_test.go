package ac3

import (
	"strings"
	"testing"
)

func TestFrameSizesFollowTheStandardsTable(t *testing.T) {
	// A/52, table 5.18: fscod and frmsizecod to 16-bit words.
	for code, words := range map[byte]int{0x00: 64, 0x25: 1280, 0x40: 69, 0x41: 70, 0x5E: 975, 0x65: 1394, 0x80: 96, 0xA5: 1920} {
		if h, ok := ParseHeader([]byte{0x0B, 0x77, 0, 0, code, 8 << 3, 0x40, 0}); !ok || h.Size != 2*words {
			t.Errorf("code %#x: got %+v", code, h)
		}
	}
}

func TestEnhancedStreamsFromAnywhereInAPayload(t *testing.T) {
	frame := func(streamType string) string {
		return "\x0B\x77" + streamType + "\x7F\x3F\x80" + strings.Repeat("\x00", 250)
	}
	main, dependent := frame("\x00"), frame("\x40")
	if a, _ := Describe([]byte(main[99:] + main + main)); a.Codec != "eac3" || a.SampleRate != 48000 || a.ChannelMode != "5.1" || a.BitRate != 64000 {
		t.Errorf("got %+v", a)
	}
	if a, ok := Describe([]byte(main + dependent + main)); !ok || a.Channels != 0 || a.BitRate != 0 {
		t.Errorf("the first substream was taken for the whole: %+v", a)
	}
}
