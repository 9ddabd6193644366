package cluster

import "github.com/techmd/techmd/internal/pipeline"

const (
	// lanes is the width of the widest hashing kernel.
	lanes = 16
	// A batch is full with mostFiles, or with enoughBytes in enoughFiles, which fill the lanes of four cores.
	mostFiles, enoughFiles, enoughBytes = 1024, 4 * lanes, 1 << 30
)

// backlog is the reads that have yet to be queued, in order.
type backlog struct {
	requests []*pipeline.Request
	bytes    int64
}

func (b *backlog) add(r *pipeline.Request) {
	b.requests, b.bytes = append(b.requests, r), b.bytes+r.Size
}

// cut takes the next batch. Batches shrink with the backlog, so that the workers
// finish together, but are narrower than the lanes only if a worker would otherwise have none.
func (b *backlog) cut(workers int, onlyFull bool) []*pipeline.Request {
	share, fewest := b.bytes/int64(2*workers), min(lanes, (len(b.requests)+workers-1)/workers)
	if onlyFull && len(b.requests) < mostFiles && (len(b.requests) < enoughFiles || share < enoughBytes) {
		return nil
	}
	var n int
	var bytes int64
	for n < min(len(b.requests), mostFiles) && (n < enoughFiles || bytes < enoughBytes) && (n < fewest || bytes < share || share == 0) {
		n, bytes = n+1, bytes+b.requests[n].Size
	}
	taken := append([]*pipeline.Request(nil), b.requests[:n]...)
	clear(b.requests[:n])
	b.requests, b.bytes = b.requests[n:], b.bytes-bytes
	return taken
}
