package bits

import "testing"

func TestFieldsCrossBytes(t *testing.T) {
	r := NewReader([]byte{0xAB, 0xCD, 0xEF})
	if a, b, c := r.Int(4), r.Int(13), r.Uint(7); a != 0xA || b != 0xBCDE>>3 || c != 0x6F || !r.OK() {
		t.Errorf("got %#x %#x %#x", a, b, c)
	}
	if r.Flag() || r.OK() {
		t.Error("a read past the end succeeded")
	}
}

func TestExpGolombFollowsTheStandardsTable(t *testing.T) {
	codes := []byte{0b1_010_011_0, 0b0100_0010, 0b1_0000000} // 0 to 4
	unsigned, signed := NewReader(codes), NewReader(codes)
	for n, want := range []int32{0, 1, -1, 2, -2} {
		if u, s := unsigned.UE(), signed.SE(); int(u) != n || s != want {
			t.Errorf("code %d: got %d and %d", n, u, s)
		}
	}
	if r := NewReader([]byte{0, 0, 0, 0, 0x80, 0, 0, 0, 0}); r.UE() != 0 || r.OK() {
		t.Error("a code past 32 bits succeeded")
	}
}
