package fixity

import (
	"io"
	"testing"
	"testing/synctest"
	"unsafe"
)

func TestReadsAreAlignedForDirectIO(t *testing.T) {
	for _, opts := range []Options{{}, {BytesPerSecond: 1_234_567}} {
		synctest.Test(t, func(t *testing.T) {
			list := append(specimens(1, 3*strideSize), specimens(20, 2*chunkSize)...)
			jobs := make(chan Job, len(list))
			for _, s := range list {
				job := s.job()
				job.Open = func() (io.Reader, error) {
					s.opens.Add(1)
					return readFunc(func(p []byte) (int, error) {
						if uintptr(unsafe.Pointer(&p[0]))%4096 != 0 || len(p)%4096 != 0 {
							t.Errorf("a read of %d bytes at %p", len(p), p)
						}
						return s.Read(p)
					}), nil
				}
				jobs <- job
			}
			close(jobs)
			if err := Run(t.Context(), jobs, opts); err != nil {
				t.Fatal(err)
			}
			verify(t, list...)
		})
	}
}
