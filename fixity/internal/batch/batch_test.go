package batch

import (
	"bytes"
	"crypto/md5"
	"math/rand/v2"
	"sync"
	"testing"
	"testing/synctest"
	"time"

	"github.com/techmd/techmd/fixity/internal/lanes"
)

func eachMD5Kernel(t *testing.T, test func(*testing.T, *Batcher)) {
	if len(lanes.Supported()) == 1 {
		t.Skip("no kernels for this processor or build")
	}
	for _, family := range lanes.Supported() {
		for _, kernel := range family.Kernels {
			if kernel.Work&lanes.MD5 != 0 {
				t.Run(family.Name+"/"+kernel.Work.String(), func(t *testing.T) {
					synctest.Test(t, func(t *testing.T) { test(t, New(kernel, 1)) })
				})
			}
		}
	}
}

// feed digests a stream for each list of buffer lengths, given in blocks. A
// released buffer is overwritten at once, as the next read would do.
func feed(t *testing.T, b *Batcher, streams [][]int) {
	seats := make([]Seat, len(streams))
	for i := range seats {
		b.Join(&seats[i])
	}
	var running sync.WaitGroup
	for i, lengths := range streams {
		running.Go(func() {
			defer b.Leave(&seats[i])
			source, state, want := rand.NewChaCha8([32]byte{byte(i)}), lanes.NewState(), md5.New()
			for _, blocks := range lengths {
				data, releases := make([]byte, blocks*lanes.BlockSize), 0
				_, _ = source.Read(data)
				want.Write(data)
				b.Digest(&seats[i], state, data, func() { clear(data); releases++ })
				if releases != 1 {
					t.Errorf("stream %d: buffer released %d times", i, releases)
				}
			}
			if !bytes.Equal(state.Sum(lanes.MD5, nil), want.Sum(nil)) {
				t.Errorf("stream %d: wrong digest", i)
			}
		})
	}
	running.Wait()
}

func repeat(count int, lengths ...int) (streams [][]int) {
	for range count {
		streams = append(streams, lengths)
	}
	return streams
}

func TestEqualStreamsFillEveryLane(t *testing.T) {
	eachMD5Kernel(t, func(t *testing.T, b *Batcher) {
		feed(t, b, repeat(b.kernel.Width(), 5, 5, 5))
		if b.started != 3 {
			t.Errorf("%d batches for 3 buffers a lane", b.started)
		}
	})
}

func TestTooFewStreamsUseTheLibrary(t *testing.T) {
	eachMD5Kernel(t, func(t *testing.T, b *Batcher) {
		feed(t, b, repeat(b.kernel.BreakEven, 5, 5))
		if b.started != 0 {
			t.Errorf("%d batches", b.started)
		}
	})
}

func TestUnequalStreamsNeverWaitForTheClock(t *testing.T) {
	eachMD5Kernel(t, func(t *testing.T, b *Batcher) {
		random, start := rand.New(rand.NewPCG(4, 4)), time.Now()
		for range 30 {
			streams := make([][]int, 1+random.IntN(100))
			for i := range streams {
				for range random.IntN(6) {
					streams[i] = append(streams[i], min(1+random.IntN(40), 16))
				}
			}
			feed(t, b, streams)
		}
		if b.started == 0 || b.members != 0 || b.expected != 0 || time.Since(start) != 0 {
			t.Errorf("%d batches, %d members and %d expected left, after %v", b.started, b.members, b.expected, time.Since(start))
		}
	})
}

func TestStalledSeatDelaysTheOthersOnce(t *testing.T) {
	eachMD5Kernel(t, func(t *testing.T, b *Batcher) {
		b.Join(new(Seat))
		start := time.Now()
		feed(t, b, repeat(6, 5, 5, 5, 5, 5, 5, 5, 5))
		if waited := time.Since(start); waited != patience {
			t.Errorf("waited %v", waited)
		}
	})
}
