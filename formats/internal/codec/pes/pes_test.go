package pes

import "testing"

func TestBothSyntaxesGiveTheirStamps(t *testing.T) {
	const stamps = "\x3F\xFF\xFF\xFF\xFF\x11\x00\x05\xBF\x21" // 2^33 - 1, then 90000
	for _, header := range []string{"\x00\x00\x01\xE0\x00\x00\x80\xC0\x0A" + stamps, "\x00\x00\x01\xE0\x00\x20\xFF\xFF\x60\x2E" + stamps} {
		if h, ok := Parse([]byte(header + "data")); !ok || !h.HasPTS || h.PTS != Wrap-1 || h.DTS != 90000 || h.Size != len(header) {
			t.Errorf("% x: got %+v", header, h)
		}
		for n := range len(header) {
			if _, ok := Parse([]byte(header[:n])); ok {
				t.Errorf("% x was taken for a whole header", header[:n])
			}
		}
	}
}

func TestTimeRunsOnAcrossTheWrap(t *testing.T) {
	if Elapsed(Wrap-10, 5) != 15 || Delta(Wrap-10, 5) != 15 || Delta(5, Wrap-10) != -15 {
		t.Error("the wrap is taken for a leap")
	}
}
