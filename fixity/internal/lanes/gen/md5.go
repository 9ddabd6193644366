package main

import (
	"math"

	asm "github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/operand"
)

// md5Rounds follows RFC 1321, section 3.4. Step i takes word first + i*stride.
var md5Rounds = [4]struct {
	first, stride int
	shifts        [4]uint64
	mix           func(d, b, c uint8) uint8
}{
	{0, 1, [4]uint64{7, 12, 17, 22}, func(d, b, c uint8) uint8 { return b&c | ^b&d }},
	{1, 5, [4]uint64{5, 9, 14, 20}, func(d, b, c uint8) uint8 { return b&d | c&^d }},
	{5, 3, [4]uint64{4, 11, 16, 23}, func(d, b, c uint8) uint8 { return b ^ c ^ d }},
	{0, 7, [4]uint64{6, 10, 15, 21}, func(d, b, c uint8) uint8 { return c ^ (b | ^d) }},
}

func md5Constants() []uint32 {
	k := make([]uint32, 64)
	for i := range k {
		k[i] = uint32(math.Abs(math.Sin(float64(i+1))) * (1 << 32))
	}
	return k
}

// md5Group is one register's worth of lanes, with its block in scratch memory.
type md5Group struct {
	set              isa
	vars             []vec
	words, constants operand.Mem
}

func (g md5Group) word(index int) operand.Mem { return g.words.Offset(index * 4 * g.set.lanes) }

func (g md5Group) store(index int, word vec) { g.set.move(word, g.word(index)) }

func (g md5Group) step(i int) {
	var v [4]vec
	for j := range v {
		v[j] = g.vars[(64+j-i)%4]
	}
	round := md5Rounds[i/16]
	g.set.md5Step(i, v, g.word((round.first+i*round.stride)%16), g.constants.Offset(4*i))
}

// md5Kernel interleaves independent groups, because each step of MD5 waits for
// the one before and a single group leaves most of the processor idle.
func md5Kernel(name string, set isa, count int, constants operand.Mem) {
	blockBytes := 64 * set.lanes
	kernel(name, count*blockBytes, func(f frame) {
		groups := make([]md5Group, count)
		for n := range groups {
			groups[n] = md5Group{set, registers(set.alloc, 4), f.scratch.Offset(n * blockBytes), constants}
			set.load(f, n*set.lanes, groups[n].store)
		}
		for n, g := range groups {
			f.loadState(set, g.vars, md5Row, n*set.lanes)
		}
		for i := range 64 {
			for _, g := range groups {
				g.step(i)
			}
		}
		for n, g := range groups {
			f.addState(set, g.vars, md5Row, n*set.lanes)
		}
	})
}

func md5StepAVX512(i int, v [4]vec, word, constant operand.Mem) {
	a, b, c, d := v[0], v[1], v[2], v[3]
	round := md5Rounds[i/16]
	asm.VPADDD(word, a, a)
	asm.VPADDD_BCST(constant, a, a)
	t := clone(d)
	logic(round.mix, t, b, c)
	asm.VPADDD(t, a, a)
	asm.VPROLD(operand.Imm(round.shifts[i%4]), a, a)
	asm.VPADDD(b, a, a)
}

// md5StepAVX2 arranges each function so that b, the newest value, is needed last.
func md5StepAVX2(i int, v [4]vec, word, constant operand.Mem) {
	a, b, c, d := v[0], v[1], v[2], v[3]
	t := asm.YMM()
	asm.VPBROADCASTD(constant, t)
	asm.VPADDD(word, a, a)
	asm.VPADDD(t, a, a)
	switch i / 16 {
	case 0:
		asm.VPXOR(c, d, t)
		asm.VPAND(b, t, t)
		asm.VPXOR(d, t, t)
	case 1: // the two terms share no bit, so they can be added one by one
		asm.VPANDN(c, d, t)
		asm.VPADDD(t, a, a)
		asm.VPAND(b, d, t)
	case 2:
		asm.VPXOR(c, d, t)
		asm.VPXOR(b, t, t)
	case 3:
		asm.VPCMPEQD(d, d, t)
		asm.VPXOR(d, t, t)
		asm.VPOR(b, t, t)
		asm.VPXOR(c, t, t)
	}
	asm.VPADDD(t, a, a)
	shift := md5Rounds[i/16].shifts[i%4]
	asm.VPSLLD(operand.Imm(shift), a, t)
	asm.VPSRLD(operand.Imm(32-shift), a, a)
	asm.VPOR(t, a, a)
	asm.VPADDD(b, a, a)
}
