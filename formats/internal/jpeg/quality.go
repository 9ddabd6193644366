package jpeg

import (
	"encoding/binary"
	"math"
)

// exampleLuminance is table K.1 in zigzag order, which the IJG library scales by its quality setting.
var exampleLuminance = [64]int32{
	16, 11, 12, 14, 12, 10, 16, 14, 13, 14, 18, 17, 16, 19, 24, 40,
	26, 24, 22, 22, 24, 49, 35, 37, 29, 40, 58, 51, 61, 60, 57, 51,
	56, 55, 64, 72, 92, 78, 64, 68, 87, 69, 55, 56, 80, 109, 81, 87,
	95, 98, 103, 104, 103, 62, 77, 113, 121, 112, 100, 120, 92, 101, 103, 99,
}

// quantizer is a quantization table, in zigzag order.
type quantizer struct {
	steps   [64]int32
	ceiling int32
}

// newQuantizer takes 64 values of one byte or of two.
func newQuantizer(b []byte) *quantizer {
	q := &quantizer{ceiling: math.MaxUint8}
	for i := range q.steps {
		if len(b) == len(q.steps) {
			q.steps[i] = int32(b[i])
		} else {
			q.steps[i], q.ceiling = int32(binary.BigEndian.Uint16(b[2*i:])), math.MaxInt16
		}
	}
	return q
}

// quality returns the IJG setting whose table is nearest to this one.
func (q *quantizer) quality() int {
	// A good first guess lets most other settings be dropped after a few values.
	var sum, exampleSum int32
	for i, step := range q.steps {
		sum, exampleSum = sum+step, exampleSum+exampleLuminance[i]
	}
	percent := sum * 100 / exampleSum
	best := (201 - percent) / 2
	if percent > 100 {
		best = max(5000/percent, 1)
	}
	least := q.distance(best, math.MaxInt32)
	for quality := int32(100); quality >= 1 && least > 0; quality-- {
		if distance := q.distance(quality, least); distance < least {
			best, least = quality, distance
		}
	}
	return int(best)
}

// distance sums the differences from the IJG table of that quality, until they reach enough.
func (q *quantizer) distance(quality, enough int32) int32 {
	percent := 200 - 2*quality
	if quality < 50 {
		percent = 5000 / quality
	}
	var sum int32
	for i := 0; i < len(q.steps) && sum < enough; i++ {
		gap := min(max((exampleLuminance[i]*percent+50)/100, 1), q.ceiling) - q.steps[i]
		sum += max(gap, -gap)
	}
	return sum
}
