// Package batch gathers buffers from many goroutines into the lanes of one kernel.
//
// It has no goroutine of its own. The stream that completes a batch runs the
// kernel for all, on the core that has just read most of the data.
package batch

import (
	"slices"
	"sync"
	"time"

	"github.com/techmd/techmd/fixity/internal/lanes"
)

// patience is how long buffers wait for a stream that is still reading.
const patience = 3 * time.Millisecond

// Batcher feeds one kernel.
type Batcher struct {
	kernel *lanes.Kernel
	cores  int

	mu       sync.Mutex
	queue    []*Seat
	members  int    // seats between Join and Leave
	expected int    // members worth waiting for
	era      uint64 // members expected in an earlier era are late
	running  int    // batches in the kernel
	started  uint64 // batches so far
	watching bool   // a timer will call giveUp
	spare    []*batch
}

// New returns a Batcher that keeps up to the given number of cores busy.
func New(kernel *lanes.Kernel, cores int) *Batcher {
	return &Batcher{kernel: kernel, cores: cores, era: 1}
}

// Work returns what the kernel computes.
func (b *Batcher) Work() lanes.Work { return b.kernel.Work }

// Seat is a stream's place in a Batcher. The zero value has not joined.
type Seat struct {
	lane    lanes.Lane
	release func()
	joined  bool
	era     uint64      // in which it is expected, or zero
	wake    chan *batch // a batch to run, or nil when the wait is over
}

type batch struct {
	seats     []*Seat
	lanes     []*lanes.Lane
	registers lanes.Registers
}

// Join announces that the seat will soon bring data.
func (b *Batcher) Join(s *Seat) {
	if s.joined {
		return
	}
	s.joined = true
	b.mu.Lock()
	defer b.mu.Unlock()
	b.members++
	b.expect(s)
}

// Leave announces that the seat brings no more, unless it joins again.
func (b *Batcher) Leave(s *Seat) {
	if !s.joined {
		return
	}
	s.joined = false
	b.mu.Lock()
	defer b.mu.Unlock()
	b.members--
	b.arrive(s)
	b.dispatch(nil)
}

// Digest adds whole blocks to state, in a lane if enough streams are at hand
// and with the standard library if not. The seat joins if it has not.
//
// Release is called, on any goroutine, as soon as data is no longer needed, so
// that its buffer is reused while still in cache. Data must not be empty.
func (b *Batcher) Digest(s *Seat, state *lanes.State, data []byte, release func()) {
	b.Join(s)
	if s.wake == nil {
		s.wake = make(chan *batch, 1)
	}
	s.lane, s.release = state.Lane(b.kernel.Work, data), release
	b.mu.Lock()
	if b.members <= b.kernel.BreakEven*b.cores {
		s.wake <- nil
	} else {
		b.arrive(s)
		b.queue = append(b.queue, s)
		b.dispatch(s)
	}
	b.mu.Unlock()
	for next := range s.wake {
		if next == nil {
			break
		}
		b.run(next, s)
	}
	if len(s.lane.Data) > 0 {
		state.Write(b.kernel.Work, s.lane.Data)
		s.release()
	}
	s.lane = lanes.Lane{}
}

func (b *Batcher) expect(s *Seat) {
	s.era = b.era
	b.expected++
}

func (b *Batcher) arrive(s *Seat) {
	if s.era == b.era {
		b.expected--
	}
	s.era = 0
}

// dispatch starts every full batch, and a partial one when nothing more is
// expected and a core is free. The caller's own seat, if any, is self.
func (b *Batcher) dispatch(self *Seat) {
	for len(b.queue) >= b.kernel.Width() {
		b.start(b.kernel.Width(), self)
	}
	switch {
	case len(b.queue) == 0:
	case b.expected > 0 || b.running >= b.cores:
		b.watch()
	case len(b.queue) > b.kernel.BreakEven:
		b.start(len(b.queue), self)
	default:
		for _, s := range b.queue {
			b.expect(s)
			s.wake <- nil
		}
		b.queue = b.queue[:0]
	}
}

func (b *Batcher) start(count int, self *Seat) {
	if len(b.spare) == 0 {
		b.spare = append(b.spare, new(batch))
	}
	next := b.spare[len(b.spare)-1]
	b.spare = b.spare[:len(b.spare)-1]
	next.seats = append(next.seats[:0], b.queue[:count]...)
	b.queue = slices.Delete(b.queue, 0, count)
	b.running++
	b.started++
	if !slices.Contains(next.seats, self) {
		self = next.seats[0]
	}
	self.wake <- next
}

// run advances a batch until a lane ends, frees the seats that are done and
// puts the rest back at the head of the queue.
func (b *Batcher) run(current *batch, self *Seat) {
	current.lanes = current.lanes[:0]
	for _, s := range current.seats {
		current.lanes = append(current.lanes, &s.lane)
	}
	b.kernel.Advance(&current.registers, current.lanes)
	// When one file ends among full buffers, an idle lane for a moment costs
	// less than leaving the others out of step for good.
	rest := slices.DeleteFunc(current.lanes, func(l *lanes.Lane) bool { return len(l.Data) == 0 })
	if 4*len(rest) >= 3*len(current.seats) && level(rest) {
		b.kernel.Advance(&current.registers, rest)
	}
	for _, s := range current.seats {
		if len(s.lane.Data) == 0 {
			s.release()
		}
	}

	b.mu.Lock()
	defer b.mu.Unlock()
	unfinished := current.seats[:0]
	for _, s := range current.seats {
		if len(s.lane.Data) > 0 {
			unfinished = append(unfinished, s)
		} else {
			b.expect(s)
			s.wake <- nil
		}
	}
	b.queue = slices.Insert(b.queue, 0, unfinished...)
	b.spare = append(b.spare, current)
	b.running--
	b.dispatch(self)
}

func level(list []*lanes.Lane) bool {
	return !slices.ContainsFunc(list, func(l *lanes.Lane) bool { return len(l.Data) != len(list[0].Data) })
}

func (b *Batcher) watch() {
	if !b.watching {
		b.watching = true
		started := b.started
		time.AfterFunc(patience, func() { b.giveUp(started) })
	}
}

// giveUp stops waiting for the expected seats if no batch has started
// meanwhile. A stalled stream so delays the others once, not once a buffer.
func (b *Batcher) giveUp(started uint64) {
	b.mu.Lock()
	defer b.mu.Unlock()
	b.watching = false
	if b.started == started && len(b.queue) > 0 {
		b.era++
		b.expected = 0
	}
	b.dispatch(nil)
}
