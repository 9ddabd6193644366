package pace

import (
	"context"
	"errors"
	"io"
	"time"

	"golang.org/x/time/rate"
)

// ErrBadCount is the error for a reader that claims to have read more than it was asked, or less than nothing.
var ErrBadCount = errors.New("the reader returned an impossible count")

// Rate caps the bytes that all streams together read in a second.
type Rate struct {
	limiter *rate.Limiter
}

// NewRate returns a cap that allows bursts of a tenth of a second.
func NewRate(bytesPerSecond int64) *Rate {
	const page = 4096 // reads stay aligned for direct I/O
	burst := min(max(bytesPerSecond/10, 1), 64<<20)
	if burst > page {
		burst &^= page - 1
	}
	return &Rate{rate.NewLimiter(rate.Limit(bytesPerSecond), int(burst))}
}

// Reader returns r under the cap. The expected size lets it wait before a read
// rather than after, so that many small streams cannot all read at once.
func (r *Rate) Reader(ctx context.Context, source io.Reader, size int64) io.Reader {
	return &cappedReader{ctx: ctx, source: source, limiter: r.limiter, left: size}
}

type cappedReader struct {
	ctx     context.Context
	source  io.Reader
	limiter *rate.Limiter
	left    int64
	credit  int // bytes waited for and not yet read
}

func (c *cappedReader) Read(p []byte) (int, error) {
	p = p[:min(len(p), c.limiter.Burst())]
	if err := c.save(int(min(int64(len(p)), max(c.left, 0)))); err != nil {
		return 0, err
	}
	n, err := c.source.Read(p)
	if n < 0 || n > len(p) {
		return 0, ErrBadCount
	}
	c.left -= int64(n)
	c.credit -= n
	if err := c.save(0); err != nil {
		return 0, err
	}
	return n, err
}

// save waits until the credit is at least want. Limiter.WaitN would fail early,
// with an error of its own, for a wait that passes the context's deadline.
func (c *cappedReader) save(want int) error {
	if c.credit >= want {
		return nil
	}
	delay := c.limiter.ReserveN(time.Now(), want-c.credit).Delay()
	c.credit = want
	if delay == 0 {
		return nil
	}
	select {
	case <-time.After(delay):
		return nil
	case <-c.ctx.Done():
		return c.ctx.Err()
	}
}
