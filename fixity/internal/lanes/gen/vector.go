package main

import (
	asm "github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

type vec = reg.VecVirtual

// isa is what differs between the instruction sets.
type isa struct {
	lanes int
	alloc func() vec
	move  func(from, to operand.Op)
	// load passes emit the sixteen words of the current block of lanes first and up.
	load    func(f frame, first int, emit func(index int, word vec))
	md5Step func(step int, v [4]vec, word, constant operand.Mem)
}

var (
	avx2   = isa{8, asm.YMM, asm.VMOVDQU, loadAVX2, md5StepAVX2}
	avx512 = isa{16, asm.ZMM, func(from, to operand.Op) { asm.VMOVDQU32(from, to) }, loadAVX512, md5StepAVX512}
)

func registers(alloc func() vec, n int) []vec {
	regs := make([]vec, n)
	for i := range regs {
		regs[i] = alloc()
	}
	return regs
}

// prefetchAhead is how far a lane is fetched before its use. The hardware
// does not follow this many streams well.
const prefetchAhead = 256

// transpose4 treats each 128-bit part of four registers as a 4 by 4 matrix of words.
func transpose4(alloc func() vec, rows []vec) []vec {
	t, out := registers(alloc, 4), registers(alloc, 4)
	for i := 0; i < 4; i += 2 {
		asm.VPUNPCKLDQ(rows[i+1], rows[i], t[i])
		asm.VPUNPCKHDQ(rows[i+1], rows[i], t[i+1])
	}
	for i := range 2 {
		asm.VPUNPCKLQDQ(t[i+2], t[i], out[2*i])
		asm.VPUNPCKHQDQ(t[i+2], t[i], out[2*i+1])
	}
	return out
}

func loadAVX2(f frame, first int, emit func(int, vec)) {
	for half := range 2 {
		var quads [2][]vec
		for q := range quads {
			rows := registers(asm.YMM, 4)
			for i, row := range rows {
				block := f.input(first + 4*q + i)
				asm.VMOVDQU(block.Offset(32*half), row)
				if half == 0 {
					asm.PREFETCHT0(block.Offset(prefetchAhead))
				}
			}
			quads[q] = transpose4(asm.YMM, rows)
		}
		for j := range 4 {
			for part, selector := range []uint64{0x20, 0x31} {
				word := asm.YMM()
				asm.VPERM2I128(operand.Imm(selector), quads[1][j], quads[0][j], word)
				emit(8*half+4*part+j, word)
			}
		}
	}
}

func loadAVX512(f frame, first int, emit func(int, vec)) {
	// Part p of quads[q][j] is word 4p+j of lanes 4q to 4q+3.
	var quads [4][]vec
	for q := range quads {
		rows := registers(asm.ZMM, 4)
		for i, row := range rows {
			block := f.input(first + 4*q + i)
			asm.VMOVDQU32(block, row)
			asm.PREFETCHT0(block.Offset(prefetchAhead))
		}
		quads[q] = transpose4(asm.ZMM, rows)
	}
	for j := range 4 {
		even01, odd01 := deal(quads[0][j], quads[1][j])
		even23, odd23 := deal(quads[2][j], quads[3][j])
		part0, part2 := deal(even01, even23)
		part1, part3 := deal(odd01, odd23)
		for p, word := range []vec{part0, part1, part2, part3} {
			emit(4*p+j, word)
		}
	}
}

// deal separates the even and the odd 128-bit parts of a followed by b.
func deal(a, b vec) (even, odd vec) {
	even, odd = asm.ZMM(), asm.ZMM()
	asm.VSHUFI32X4(operand.Imm(0x88), b, a, even)
	asm.VSHUFI32X4(operand.Imm(0xdd), b, a, odd)
	return even, odd
}

// logic sets x to fn(x, y, z), bit by bit, in one instruction.
func logic(fn func(x, y, z uint8) uint8, x, y, z vec) {
	asm.VPTERNLOGD(operand.U8(fn(0xf0, 0xcc, 0xaa)), z, y, x)
}

func clone(r vec) vec {
	c := asm.ZMM()
	asm.VMOVDQA32(r, c)
	return c
}
