package flac

import (
	mathbits "math/bits"

	"github.com/techmd/techmd/formats/internal/codec/bits"
	"github.com/techmd/techmd/formats/internal/codec/flacinfo"
)

const maxFrameHeader = 16

// Channel assignments with a difference channel, which is one bit wider.
const (
	leftSide  = 8
	sideRight = 9
	midSide   = 10
)

// frameHeader follows RFC 9639, 9.1.
type frameHeader struct {
	size       int
	samples    int
	assignment int
	number     int64 // of the frame, or of its first sample if bySample
	bySample   bool
}

// position returns the number of the frame's first sample.
func (h frameHeader) position(blockSize int) int64 {
	if h.bySample {
		return h.number
	}
	return h.number * int64(blockSize)
}

// parseFrameHeader accepts only a header that fits the stream and its own CRC.
func parseFrameHeader(b []byte, info flacinfo.StreamInfo) (frameHeader, bool) {
	r := bits.NewReader(b)
	if r.Int(15) != 0x7FFC {
		return frameHeader{}, false
	}
	// Early encoders number by sample with no flag to say so.
	h := frameHeader{bySample: r.Flag() || info.MinBlock != info.MaxBlock}
	sizeCode, rateCode := r.Int(4), r.Int(4)
	h.assignment = r.Int(4)
	depth := [8]int{info.BitsPerSample, 8, 12, -1, 16, 20, 24, 32}[r.Int(3)]
	channels := h.assignment + 1
	if h.assignment >= leftSide {
		channels = 2
	}
	if r.Flag() || sizeCode == 0 || rateCode == 15 || h.assignment > midSide || channels != info.Channels || depth != info.BitsPerSample {
		return frameHeader{}, false
	}
	h.number = codedNumber(r)
	switch {
	case sizeCode == 1:
		h.samples = 192
	case sizeCode <= 5:
		h.samples = 144 << sizeCode
	case sizeCode <= 7:
		h.samples = r.Int(8*(sizeCode-5)) + 1
	default:
		h.samples = 1 << sizeCode
	}
	r.Skip([16]int{12: 8, 16, 16}[rateCode] + 8) // an uncommon sample rate, the CRC
	h.size = r.Pos() / 8
	return h, r.OK() && crc(b[:h.size], 0x07<<8) == 0
}

// codedNumber reads a number of up to 36 bits, coded like UTF-8.
func codedNumber(r *bits.Reader) int64 {
	lead := uint8(r.Int(8))
	length := mathbits.LeadingZeros8(^lead)
	n := int64(lead & (0x7F >> length))
	for range length - 1 {
		n = n<<6 | int64(r.Int(8)&0x3F)
	}
	return n
}

// frameSize returns the length of a frame that is whole and matches its CRC.
// A frame does not state its length, so its subframes are stepped through.
func frameSize(b []byte, h frameHeader, info flacinfo.StreamInfo) (int, bool) {
	r := bits.NewReader(b)
	r.Skip(8 * h.size)
	for channel := range info.Channels {
		depth := info.BitsPerSample
		if h.assignment >= leftSide && (channel == 0) == (h.assignment == sideRight) {
			depth++
		}
		if !skipSubframe(r, h.samples, depth) {
			return 0, false
		}
	}
	r.Align()
	r.Skip(16)
	return r.Pos() / 8, r.OK() && crc(b[:r.Pos()/8], 0x8005) == 0
}

// skipSubframe follows RFC 9639, 9.2.
func skipSubframe(r *bits.Reader, samples, depth int) bool {
	kind := r.Int(7)
	if r.Flag() { // wasted bits
		depth -= unary(r) + 1
	}
	switch {
	case depth <= 0:
		return false
	case kind == 0: // constant
		r.Skip(depth)
	case kind == 1: // verbatim
		r.Skip(depth * samples)
	case kind >= 8 && kind <= 12: // fixed predictor
		r.Skip((kind - 8) * depth)
		return skipResidual(r, samples, kind-8)
	case kind >= 32 && kind < 64: // linear predictor
		order := kind - 31
		r.Skip(order * depth)
		r.Skip((r.Int(4)+1)*order + 5)
		return skipResidual(r, samples, order)
	default:
		return false
	}
	return r.OK()
}

func skipResidual(r *bits.Reader, samples, order int) bool {
	method, partitionOrder := r.Int(2), r.Int(4)
	if method > 1 || samples>>partitionOrder < order {
		return false
	}
	width, n := 4+method, samples>>partitionOrder-order
	for range 1 << partitionOrder {
		if parameter := r.Int(width); parameter == 1<<width-1 { // escaped: plain numbers
			r.Skip(r.Int(5) * n)
		} else {
			for i := 0; i < n && r.OK(); i++ {
				unary(r)
				r.Skip(parameter)
			}
		}
		n = samples >> partitionOrder
	}
	return r.OK()
}

func unary(r *bits.Reader) (zeros int) {
	for !r.Flag() && r.OK() {
		zeros++
	}
	return zeros
}

// crc divides b by a polynomial of 16 bits, or of 8 in the high byte. Bytes that end with their own CRC give zero.
func crc(b []byte, polynomial uint16) (sum uint16) {
	for _, c := range b {
		sum ^= uint16(c) << 8
		for range 8 {
			sum = sum<<1 ^ polynomial&-(sum>>15)
		}
	}
	return sum
}
