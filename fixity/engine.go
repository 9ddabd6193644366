package fixity

import (
	"context"
	"crypto/md5"
	"crypto/sha1"
	"crypto/sha256"
	"crypto/sha512"
	"encoding/hex"
	"errors"
	"hash"
	"io"
	"runtime"
	"sync"

	"github.com/zeebo/xxh3"
)

func run(ctx context.Context, jobs <-chan Job, opts Options) error {
	workers := opts.Readers
	if workers == 0 {
		workers = runtime.GOMAXPROCS(0)
	}
	var wg sync.WaitGroup
	for range workers {
		wg.Go(func() {
			buf := make([]byte, 1<<20)
			for {
				select {
				case <-ctx.Done():
					return
				case job, ok := <-jobs:
					if !ok {
						return
					}
					job.Done(digest(ctx, job, buf, opts))
				}
			}
		})
	}
	wg.Wait()
	return ctx.Err()
}

func digest(ctx context.Context, job Job, buf []byte, opts Options) (res Result) {
	r, err := job.Open()
	if err != nil {
		return Result{Err: err}
	}
	hashes := []hash.Hash{md5.New(), sha1.New(), sha256.New(), sha512.New384(), sha512.New(), xxh3.New128()}
	if job.BlockSize > 0 {
		buf = make([]byte, job.BlockSize)
	}
	for ctx.Err() == nil {
		n, err := io.ReadFull(r, buf)
		for _, a := range job.Algorithms.List() {
			hashes[a].Write(buf[:n])
		}
		if res.Size += int64(n); n > 0 && job.BlockSize > 0 {
			res.Blocks = append(res.Blocks, xxh3.Hash(buf[:n]))
		}
		if opts.Progress != nil {
			opts.Progress(int64(n))
		}
		if errors.Is(err, io.EOF) || errors.Is(err, io.ErrUnexpectedEOF) {
			for _, a := range job.Algorithms.List() {
				res.Digests.Put(a, hex.EncodeToString(hashes[a].Sum(nil)))
			}
			return res
		} else if err != nil {
			return Result{Err: err}
		}
	}
	return Result{Err: ctx.Err()}
}
