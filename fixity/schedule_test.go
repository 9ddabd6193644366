package fixity

import (
	"context"
	"errors"
	"slices"
	"sync"
	"sync/atomic"
	"testing"
	"testing/synctest"
	"time"
)

// These tests run on synctest's clock, which moves only when every goroutine waits.

func TestStalledStreamsHoldUpNoOthers(t *testing.T) {
	for _, size := range []int{50_000, 3 * strideSize} {
		synctest.Test(t, func(t *testing.T) {
			list := append(specimens(2, size), specimens(40, 2*shortSize)...)
			share := make(chan struct{})
			list[0].onRead = func() { <-share }
			list[1].onRead = func() {
				if list[1].offset > 0 {
					<-share
				}
			}
			var running sync.WaitGroup
			running.Go(func() { mustRun(t, Options{}, list...) })
			time.Sleep(5 * time.Second)
			verify(t, list[2:]...)
			close(share)
			running.Wait()
			verify(t, list[:2]...)
		})
	}
}

func TestBlockedDoneHoldsBackTheSenderButNotOtherJobs(t *testing.T) {
	for _, blocked := range []int{8, 500} {
		synctest.Test(t, func(t *testing.T) {
			list, jobs, writer := specimens(500, 5000), make(chan Job, 500), make(chan struct{})
			for i, s := range list {
				job := s.job()
				if done := job.Done; i < blocked {
					job.Done = func(r Result) { <-writer; done(r) }
				}
				jobs <- job
			}
			close(jobs)
			ended := make(chan error)
			go func() { ended <- Run(t.Context(), jobs, Options{}) }()
			time.Sleep(time.Second)
			verify(t, list[blocked:]...)
			if blocked == len(list) && len(jobs) < len(list)-mostStreams-lookahead {
				t.Errorf("took %d jobs though none could finish", len(list)-len(jobs))
			}
			close(writer)
			if err := <-ended; err != nil {
				t.Fatal(err)
			}
			verify(t, list...)
		})
	}
}

func TestLoneJobsStartAndEndAtOnce(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		jobs := make(chan Job)
		defer close(jobs)
		go func() { _ = Run(context.Background(), jobs, Options{}) }()
		for i, size := range []int{0, 50_000, 2 * shortSize, 3 * strideSize, 100} {
			time.Sleep(24 * time.Hour)
			s := newSpecimen(i, size, usual)
			jobs <- s.job()
			synctest.Wait() // no time passes
			verify(t, s)
		}
	})
}

func TestCancellationDoesNotWaitBehindAStalledStream(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		list, share := specimens(5, 5000), make(chan struct{})
		list[0].onRead = func() { <-share }
		ctx, cancel := context.WithCancel(t.Context())
		ended := make(chan error)
		go func() { ended <- Run(ctx, queue(list...), Options{Readers: 1}) }()
		time.Sleep(time.Hour)
		cancel()
		synctest.Wait()
		for i, s := range list[1:] {
			if s.opens.Load() != 0 || !errors.Is(s.result.Err, context.Canceled) {
				t.Errorf("stream %d: %d opens, %v", i+1, s.opens.Load(), s.result.Err)
			}
		}
		if list[0].dones.Load() != 0 {
			t.Error("Done came before the last read ended")
		}
		close(share)
		if err := <-ended; !errors.Is(err, context.Canceled) {
			t.Errorf("Run = %v", err)
		}
	})
}

// disk has one head, which takes time to move from one stream to another.
type disk struct {
	head  chan struct{}
	order []int // of the streams visited
}

func newDisk(list []*specimen, seek, read time.Duration) *disk {
	d := &disk{head: make(chan struct{}, 1)}
	for i, s := range list {
		s.mostRead = chunkSize
		s.onRead = func() {
			d.head <- struct{}{}
			if len(d.order) == 0 || d.order[len(d.order)-1] != i {
				d.order = append(d.order, i)
				time.Sleep(seek)
			}
			time.Sleep(read)
			<-d.head
		}
	}
	return d
}

func TestOneReaderIsStrictlySequential(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		var list []*specimen
		var want []int
		for i := range 60 {
			list, want = append(list, newSpecimen(i, []int{10, 50_000, 2 * shortSize}[i%3], usual)), append(want, i)
		}
		d := newDisk(list, time.Minute, 0)
		mustRun(t, Options{Readers: 1}, list...)
		verify(t, list...)
		if !slices.Equal(d.order, want) {
			t.Errorf("read in the order %v", d.order)
		}
	})
}

func TestSpinningDiskIsReadOneLongFileAtATime(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		list := specimens(12, 3*strideSize)
		d := newDisk(list, 10*time.Millisecond, time.Millisecond)
		mustRun(t, Options{}, list...)
		verify(t, list...)
		if len(d.order) != len(list) {
			t.Errorf("%d seeks for %d files", len(d.order), len(list))
		}
	})
}

func TestReadingNarrowsWhenTheCacheGivesWayToADisk(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		list := specimens(100, 2*strideSize)
		d := newDisk(list, 20*time.Millisecond, time.Millisecond)
		var reads atomic.Int32
		for _, s := range list {
			s.set = SetOf(MD5)
			fromDisk := s.onRead
			s.onRead = func() {
				if reads.Add(1) < 400 {
					time.Sleep(time.Millisecond / 10)
				} else {
					fromDisk()
				}
			}
		}
		mustRun(t, Options{}, list...)
		verify(t, list...)
		// Over one seek a file shows that many were open. Keeping them open would take sixteen.
		files := len(slices.Compact(slices.Sorted(slices.Values(d.order))))
		if seeks := len(d.order); seeks <= files || seeks > 5*files {
			t.Errorf("%d seeks for %d files", seeks, files)
		}
	})
}

func TestFastStorageIsReadManyFilesAtATime(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		list := specimens(80, strideSize)
		most, open := 0, map[*specimen]bool{}
		var mu sync.Mutex
		for _, s := range list {
			s.mostRead = chunkSize
			s.onRead = func() {
				time.Sleep(100 * time.Microsecond)
				mu.Lock()
				defer mu.Unlock()
				if open[s] = true; s.offset == len(s.data) {
					delete(open, s)
				}
				most = max(most, len(open))
			}
		}
		mustRun(t, Options{}, list...)
		verify(t, list...)
		if most < 16 {
			t.Errorf("at most %d files at once", most)
		}
	})
}

func TestRateIsCappedAtEveryMoment(t *testing.T) {
	for _, c := range []struct{ count, size, rate int }{{200, 20_000, 500_000}, {3, 3 * strideSize, 1 << 20}, {2, 30, 7}} {
		synctest.Test(t, func(t *testing.T) {
			list, start := specimens(c.count, c.size), time.Now()
			var mu sync.Mutex
			var read int64
			mustRun(t, Options{BytesPerSecond: int64(c.rate), Progress: func(n int64) {
				mu.Lock()
				defer mu.Unlock()
				if read += n; float64(read) > (time.Since(start).Seconds()+0.2)*float64(c.rate) {
					t.Errorf("%d bytes after %v at %d a second", read, time.Since(start), c.rate)
				}
			}}, list...)
			verify(t, list...)
			if took, need := time.Since(start).Seconds(), float64(c.count*c.size)/float64(c.rate); took > need*1.01 {
				t.Errorf("took %.2f s where %.2f s would do", took, need)
			}
		})
	}
}

func TestCancellationEndsAWaitForTheRate(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		ctx, cancel := context.WithTimeout(t.Context(), time.Minute)
		defer cancel()
		s, start := newSpecimen(0, 5000, usual), time.Now()
		err := Run(ctx, queue(s), Options{BytesPerSecond: 1})
		if !errors.Is(err, context.DeadlineExceeded) || !errors.Is(s.result.Err, err) || time.Since(start) != time.Minute {
			t.Errorf("after %v: %v, %v", time.Since(start), err, s.result.Err)
		}
	})
}
