// Command gen writes the assembly of package lanes. Run it with go generate there.
//
// Every kernel has the same shape. For each 64-byte block it loads one block
// from every lane, transposes them so that a register holds the same word of
// all lanes, and runs the algorithm's rounds on whole registers.
package main

import (
	asm "github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

// The layout of the state argument: a row for each word, a column for each lane.
const (
	rowBytes  = 32 * 4
	md5Row    = 0
	sha256Row = 4
)

func main() {
	asm.ConstraintExpr("!purego")
	md5K, sha256K := table("md5K", md5Constants()), table("sha256K", sha256Constants())
	swap := table("byteSwap", byteSwap())

	md5Kernel("md5x8AVX2", avx2, 1, md5K)
	md5Kernel("md5x16AVX2", avx2, 2, md5K)
	md5Kernel("md5x16AVX512", avx512, 1, md5K)
	md5Kernel("md5x32AVX512", avx512, 2, md5K)
	sha256Kernel("sha256x16AVX512", sha256K, swap, nil)
	sha256Kernel("bothx16AVX512", sha256K, swap, &md5K)
	asm.Generate()
}

func table(name string, words []uint32) operand.Mem {
	mem := asm.GLOBL(name, asm.RODATA|asm.NOPTR)
	for i, word := range words {
		asm.DATA(4*i, operand.U32(word))
	}
	return mem
}

// frame holds a kernel's arguments and its scratch memory.
type frame struct {
	state, lanes, offset reg.Register
	scratch              operand.Mem // aligned to a cache line
}

// kernel emits a function that runs block for each offset from from up to to.
func kernel(name string, scratchBytes int, block func(frame)) {
	asm.TEXT(name, 0, "func(state *[12][32]uint32, lanes *[32]*byte, from, to int)")
	asm.Pragma("noescape")
	f := frame{
		state:  asm.Load(asm.Param("state"), asm.GP64()),
		lanes:  asm.Load(asm.Param("lanes"), asm.GP64()),
		offset: asm.Load(asm.Param("from"), asm.GP64()),
	}
	end := asm.Load(asm.Param("to"), asm.GP64())
	if scratchBytes > 0 {
		base := asm.GP64()
		asm.LEAQ(asm.AllocLocal(scratchBytes+64).Offset(63), base)
		asm.ANDQ(operand.I8(-64), base)
		f.scratch = operand.Mem{Base: base}
	}
	asm.Label("block")
	block(f)
	asm.ADDQ(operand.Imm(64), f.offset)
	asm.CMPQ(f.offset, end)
	asm.JLT(operand.LabelRef("block"))
	asm.VZEROUPPER()
	asm.RET()
}

// word addresses one row of the state, from the given lane on.
func (f frame) word(row, lane int) operand.Mem {
	return operand.Mem{Base: f.state, Disp: row*rowBytes + 4*lane}
}

// input addresses a lane's current block.
func (f frame) input(lane int) operand.Mem {
	base := asm.GP64()
	asm.MOVQ(operand.Mem{Base: f.lanes, Disp: 8 * lane}, base)
	return operand.Mem{Base: base, Index: f.offset, Scale: 1}
}

// loadState reads consecutive rows of the state into registers.
func (f frame) loadState(set isa, regs []vec, row, lane int) {
	for i, r := range regs {
		set.move(f.word(row+i, lane), r)
	}
}

// addState adds the working variables to the state, which ends a block.
func (f frame) addState(set isa, regs []vec, row, lane int) {
	for i, r := range regs {
		asm.VPADDD(f.word(row+i, lane), r, r)
		set.move(r, f.word(row+i, lane))
	}
}
