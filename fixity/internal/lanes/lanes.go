// Package lanes advances the MD5 and SHA-256 of many streams in step, one
// stream to each lane of a vector register.
package lanes

//go:generate go run -C gen . -out ../kernels_amd64.s -stubs ../kernels_amd64.go -pkg lanes

// BlockSize is the unit in which both algorithms take their input.
const BlockSize = 64

// MaxWidth is the most lanes that any kernel has.
const MaxWidth = 32

// Work says which digests are meant.
type Work uint8

// The kinds of work.
const (
	MD5 Work = 1 << iota
	SHA256
	Both = MD5 | SHA256
)

func (w Work) String() string { return [...]string{"nothing", "MD5", "SHA-256", "MD5+SHA-256"}[w] }

// Lane is a stream's place in a kernel.
type Lane struct {
	State *State
	Data  []byte // whole blocks, yet to be digested
}

// routine is a function in assembly. It digests bytes from up to to of each
// lane, at least one block, and reads every lane that it has.
type routine struct {
	width int
	run   func(state *[stateWords][MaxWidth]uint32, lanes *[MaxWidth]*byte, from, to int)
}

// Kernel does one kind of work with one instruction set.
type Kernel struct {
	Work Work
	// BreakEven is how many streams the standard library digests in the time
	// that the kernel takes, however few of its lanes are full.
	BreakEven int
	routines  []routine // narrowest first
}

// Width returns the number of lanes.
func (k *Kernel) Width() int { return k.routines[len(k.routines)-1].width }

// Registers is the working memory of one call to [Kernel.Advance].
type Registers struct {
	state [stateWords][MaxWidth]uint32
	data  [MaxWidth]*byte
}

// slice bounds a call into assembly, which the garbage collector cannot interrupt.
const slice = 256 * BlockSize

// Advance digests as much of every lane as the shortest holds, and drops that
// from their Data. It takes from one lane up to Width.
func (k *Kernel) Advance(r *Registers, lanes []*Lane) {
	fit := 0
	for k.routines[fit].width < len(lanes) {
		fit++
	}
	size := len(lanes[0].Data)
	for _, lane := range lanes {
		size = min(size, len(lane.Data))
	}
	if size%BlockSize != 0 {
		panic("lanes: part of a block")
	}
	if size == 0 {
		return
	}
	first, end := k.Work.words()
	for i, lane := range lanes {
		r.data[i] = &lane.Data[0]
		for w := first; w < end; w++ {
			r.state[w][i] = lane.State.words[w]
		}
	}
	for i := len(lanes); i < MaxWidth; i++ {
		r.data[i] = r.data[0] // a spare lane needs something to read
	}
	for from := 0; from < size; from += slice {
		k.routines[fit].run(&r.state, &r.data, from, min(from+slice, size))
	}
	for i, lane := range lanes {
		for w := first; w < end; w++ {
			lane.State.words[w] = r.state[w][i]
		}
		lane.State.count(k.Work, size)
		lane.Data = lane.Data[size:]
	}
	clear(r.data[:])
}
