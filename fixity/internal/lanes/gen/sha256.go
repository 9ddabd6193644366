package main

import (
	"math"
	"math/big"

	asm "github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/operand"
)

// sha256Constants follows FIPS 180-4, section 4.2.2: the fractions of the cube roots of the first primes.
func sha256Constants() []uint32 {
	var k []uint32
	for n := int64(2); len(k) < 64; n++ {
		if big.NewInt(n).ProbablyPrime(0) {
			_, fraction := math.Modf(math.Cbrt(float64(n)))
			k = append(k, uint32(fraction*(1<<32)))
		}
	}
	return k
}

// byteSwap is the shuffle that reverses each word of a register.
func byteSwap() []uint32 {
	mask := make([]uint32, 16)
	for i := range mask {
		mask[i] = 0x00010203 + 0x04040404*uint32(i%4)
	}
	return mask
}

// sha256Kernel also computes MD5 when given its constants. The two then share
// the loads and the transposition, and SHA-256 fills the time that MD5 waits.
func sha256Kernel(name string, constants, swap operand.Mem, md5Constants *operand.Mem) {
	withMD5, scratchBytes := md5Constants != nil, 0
	if withMD5 {
		scratchBytes = 64 * avx512.lanes
	}
	kernel(name, scratchBytes, func(f frame) {
		var md5 md5Group
		if withMD5 {
			md5 = md5Group{avx512, registers(asm.ZMM, 4), f.scratch, *md5Constants}
		}
		var w [16]vec
		avx512.load(f, 0, func(index int, word vec) {
			if withMD5 {
				md5.store(index, word)
			}
			asm.VPSHUFB(swap, word, word)
			w[index] = word
		})
		vars := registers(asm.ZMM, 8)
		f.loadState(avx512, vars, sha256Row, 0)
		f.loadState(avx512, md5.vars, md5Row, 0)
		for i := range 64 {
			sha256Round(i, vars, w[i%16], constants.Offset(4*i))
			if withMD5 {
				md5.step(i)
			}
			if next := i + 2; next >= 16 && next < 64 {
				sha256Schedule(next, w)
			}
		}
		f.addState(avx512, vars, sha256Row, 0)
		f.addState(avx512, md5.vars, md5Row, 0)
	})
}

// sha256Schedule turns word i-16 into word i (section 6.2.2, step 1).
func sha256Schedule(i int, w [16]vec) {
	word := w[i%16]
	asm.VPADDD(w[(i-7)%16], word, word)
	asm.VPADDD(sigma(w[(i-15)%16], 7, 18, 3, asm.VPSRLD), word, word)
	asm.VPADDD(sigma(w[(i-2)%16], 17, 19, 10, asm.VPSRLD), word, word)
}

// sha256Round is step 3. The variables change names instead of registers.
func sha256Round(i int, vars []vec, word vec, constant operand.Mem) {
	v := func(j int) vec { return vars[(64+j-i)%8] }
	a, b, c, d, e, f, g, h := v(0), v(1), v(2), v(3), v(4), v(5), v(6), v(7)

	asm.VPADDD_BCST(constant, h, h)
	asm.VPADDD(word, h, h)
	choice := clone(g)
	logic(func(g, e, f uint8) uint8 { return e&f ^ ^e&g }, choice, e, f)
	asm.VPADDD(choice, h, h)
	asm.VPADDD(sigma(e, 6, 11, 25, asm.VPRORD), h, h)
	asm.VPADDD(h, d, d)

	majority := clone(c)
	logic(func(c, a, b uint8) uint8 { return a&b ^ a&c ^ b&c }, majority, a, b)
	asm.VPADDD(majority, h, h)
	asm.VPADDD(sigma(a, 2, 13, 22, asm.VPRORD), h, h)
}

// sigma combines two rotations of x with a third rotation or a shift (section 4.1.2).
func sigma(x vec, first, second, third uint64, last func(...operand.Op)) vec {
	t := registers(asm.ZMM, 3)
	asm.VPRORD(operand.Imm(first), x, t[0])
	asm.VPRORD(operand.Imm(second), x, t[1])
	last(operand.Imm(third), x, t[2])
	logic(func(x, y, z uint8) uint8 { return x ^ y ^ z }, t[0], t[1], t[2])
	return t[0]
}
