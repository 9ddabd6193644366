package fixity

import (
	"sync"
	"sync/atomic"
)

// depth is how many strides a stream reads ahead of its slowest digest.
const depth = 4

// stride is a buffer that several digests read at once.
type stride struct {
	buffer *[]byte
	data   []byte
	users  atomic.Int32
}

// mayStride reports whether the stream should read ahead: it has enough left,
// or has outrun its expected size, and there are cores to spare.
func (s *stream) mayStride(longStreams int) bool {
	return longStreams <= cap(s.spread) && (s.turn.Left > 2*strideSize || s.turn.Left < 0)
}

// readAhead gives each slow digest a goroutine, and keeps them all supplied.
// The stream then goes at the pace of its slowest digest, not of their sum. It
// returns at the end, or once enough other streams have come to fill lanes.
func (s *stream) readAhead() error {
	s.stand()
	free := make(chan *stride, depth)
	for range depth {
		next := &stride{buffer: s.strides.get()}
		defer s.strides.put(next.buffer)
		free <- next
	}
	release := func(used *stride) {
		if used.users.Add(-1) == 0 {
			free <- used
		}
	}

	var digesters sync.WaitGroup
	defer digesters.Wait()
	var feeds []chan *stride
	quick := s.sums.set & SetOf(XXH3)
	for _, a := range (s.sums.set &^ quick).List() {
		feed := make(chan *stride, depth)
		defer close(feed)
		feeds = append(feeds, feed)
		digesters.Go(func() {
			for next := range feed {
				s.sums.write(SetOf(a), next.data)
				release(next)
			}
		})
	}

	for {
		next := <-free
		var err error
		if next.data, err = s.fill(*next.buffer); err != nil {
			return err
		}
		next.users.Store(int32(len(feeds) + 1))
		for _, feed := range feeds {
			feed <- next
		}
		s.sums.write(quick, next.data)
		s.sums.blocks.write(next.data)
		release(next)
		if s.turn == nil || !s.gate.Uncrowded(cap(s.spread)) {
			return nil
		}
	}
}
