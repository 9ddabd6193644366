package ffv1

// defaultTransitions is default_state_transition (RFC 9043, 3.8.1.5).
var defaultTransitions = [256]uint8{
	0, 0, 0, 0, 0, 0, 0, 0, 20, 21, 22, 23, 24, 25, 26, 27,
	28, 29, 30, 31, 32, 33, 34, 35, 36, 37, 37, 38, 39, 40, 41, 42,
	43, 44, 45, 46, 47, 48, 49, 50, 51, 52, 53, 54, 55, 56, 56, 57,
	58, 59, 60, 61, 62, 63, 64, 65, 66, 67, 68, 69, 70, 71, 72, 73,
	74, 75, 75, 76, 77, 78, 79, 80, 81, 82, 83, 84, 85, 86, 87, 88,
	89, 90, 91, 92, 93, 94, 94, 95, 96, 97, 98, 99, 100, 101, 102, 103,
	104, 105, 106, 107, 108, 109, 110, 111, 112, 113, 114, 114, 115, 116, 117, 118,
	119, 120, 121, 122, 123, 124, 125, 126, 127, 128, 129, 130, 131, 132, 133, 133,
	134, 135, 136, 137, 138, 139, 140, 141, 142, 143, 144, 145, 146, 147, 148, 149,
	150, 151, 152, 152, 153, 154, 155, 156, 157, 158, 159, 160, 161, 162, 163, 164,
	165, 166, 167, 168, 169, 170, 171, 171, 172, 173, 174, 175, 176, 177, 178, 179,
	180, 181, 182, 183, 184, 185, 186, 187, 188, 189, 190, 190, 191, 192, 194, 194,
	195, 196, 197, 198, 199, 200, 201, 202, 202, 204, 205, 206, 207, 208, 209, 209,
	210, 211, 212, 213, 215, 215, 216, 217, 218, 219, 220, 220, 222, 223, 224, 225,
	226, 227, 227, 229, 229, 230, 231, 232, 234, 234, 235, 236, 237, 238, 239, 240,
	241, 242, 243, 244, 245, 246, 247, 248, 248, 0, 0, 0, 0, 0, 0, 0,
}

// A decoder reads range-coded header fields, which all share one set of contexts.
type decoder struct {
	data        []byte
	low, span   int
	transitions *[256]uint8
	contexts    [32]uint8
	failed      bool
}

func newDecoder(data []byte, transitions *[256]uint8) *decoder {
	d := &decoder{data: data, span: 0xFF00, transitions: transitions}
	d.shift()
	d.shift()
	d.failed = d.failed || d.low >= d.span
	d.reset()
	return d
}

func (d *decoder) reset() {
	for i := range d.contexts {
		d.contexts[i] = 128
	}
}

func (d *decoder) shift() {
	if d.low <<= 8; len(d.data) == 0 {
		d.failed = true
		return
	}
	d.low, d.data = d.low|int(d.data[0]), d.data[1:]
}

func (d *decoder) bit(context int) int {
	if d.failed {
		return 0
	}
	state, bit := &d.contexts[context], 0
	ones := d.span * int(*state) >> 8
	if d.span -= ones; d.low < d.span {
		*state = -d.transitions[-*state]
	} else {
		d.low, d.span, *state, bit = d.low-d.span, ones, d.transitions[*state], 1
	}
	if d.span < 0x100 {
		d.span <<= 8
		d.shift()
	}
	return bit
}

func (d *decoder) number(signed bool) int {
	if d.bit(0) == 1 {
		return 0
	}
	exponent := 0
	for d.bit(1+min(exponent, 9)) == 1 {
		if exponent++; exponent > 30 {
			d.failed = true
		}
	}
	n := 1
	for i := exponent - 1; i >= 0; i-- {
		n = 2*n + d.bit(22+min(i, 9))
	}
	if signed && d.bit(11+min(exponent, 10)) == 1 {
		return -n
	}
	return n
}

func (d *decoder) unsigned() int { return d.number(false) }
