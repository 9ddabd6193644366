// Package bits reads big-endian bit fields and Exp-Golomb codes from a slice.
package bits

// Reader reads fields in order. Past the end every read gives zero and OK
// turns false, so a header is read straight through and checked once.
type Reader struct {
	data   []byte
	pos    int
	failed bool
}

// NewReader returns a Reader at the first bit of b.
func NewReader(b []byte) *Reader { return &Reader{data: b} }

// OK reports whether every read so far lay inside the data and was well formed.
func (r *Reader) OK() bool { return !r.failed }

// Pos returns how many bits have been consumed.
func (r *Reader) Pos() int { return r.pos }

// Left returns how many bits remain.
func (r *Reader) Left() int { return len(r.data)*8 - r.pos }

// Skip passes over n bits.
func (r *Reader) Skip(n int) {
	if n < 0 || n > r.Left() {
		r.fail()
		return
	}
	r.pos += n
}

// Align moves to the next byte boundary.
func (r *Reader) Align() { r.Skip(-r.pos & 7) }

// Uint reads a field of up to 64 bits.
func (r *Reader) Uint(n int) uint64 {
	if n < 0 || n > 64 || n > r.Left() {
		r.fail()
		return 0
	}
	var v uint64
	for n > 0 {
		free := 8 - r.pos&7
		take := min(n, free)
		v = v<<take | uint64(r.data[r.pos>>3]>>(free-take))&(1<<take-1)
		r.pos += take
		n -= take
	}
	return v
}

// Int reads an unsigned field of up to 31 bits.
func (r *Reader) Int(n int) int { return int(r.Uint(n)) }

// Flag reads one bit.
func (r *Reader) Flag() bool { return r.Uint(1) == 1 }

// UE reads an unsigned Exp-Golomb code (H.264, 9.1). One past 32 bits fails.
func (r *Reader) UE() uint32 {
	zeros := 0
	for !r.Flag() {
		if zeros++; zeros > 31 || r.failed {
			r.fail()
			return 0
		}
	}
	rest := r.Uint(zeros)
	if r.failed {
		return 0
	}
	return uint32(1<<zeros - 1 + rest)
}

// SE reads a signed Exp-Golomb code (H.264, 9.1.1).
func (r *Reader) SE() int32 {
	k := r.UE()
	if k&1 == 1 {
		return int32(k/2 + 1)
	}
	return -int32(k / 2)
}

func (r *Reader) fail() { r.pos, r.failed = len(r.data)*8, true }
