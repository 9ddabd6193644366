package daemon

import (
	"sync"

	"github.com/techmd/techmd/watcher"
)

// Files that were there before the daemon enter the pipeline only while it
// holds less than this, so that a new capture never waits behind an archive.
const (
	backlogFiles = 2048
	backlogBytes = 512 << 20
)

// A queue holds the files that have settled and are not yet recorded.
type queue struct {
	mu      sync.Mutex
	backlog []watcher.Event
	reading map[string]watcher.Event
	bytes   int64 // of those being read
}

func (q *queue) postpone(e watcher.Event) {
	q.mu.Lock()
	defer q.mu.Unlock()
	q.backlog = append(q.backlog, e)
}

// resume takes from the backlog what the pipeline has room for.
func (q *queue) resume() []watcher.Event {
	q.mu.Lock()
	defer q.mu.Unlock()
	n := 0
	// Two at least, so that one can be read while the other is recorded.
	for files, bytes := len(q.reading), q.bytes; n < len(q.backlog) && (files < 2 || files < backlogFiles && bytes < backlogBytes); n++ {
		files, bytes = files+1, bytes+q.backlog[n].Size
	}
	taken := q.backlog[:n]
	if q.backlog = q.backlog[n:]; len(q.backlog) == 0 {
		q.backlog = nil
	}
	return taken
}

// begin notes that a file is being read, and returns false if it already is.
func (q *queue) begin(e watcher.Event) bool {
	q.mu.Lock()
	defer q.mu.Unlock()
	if _, busy := q.reading[e.Path]; busy {
		return false
	}
	if q.reading == nil {
		q.reading = map[string]watcher.Event{}
	}
	q.reading[e.Path], q.bytes = e, q.bytes+e.Size
	return true
}

func (q *queue) end(e watcher.Event) {
	q.mu.Lock()
	defer q.mu.Unlock()
	q.bytes -= e.Size
	if delete(q.reading, e.Path); len(q.reading) == 0 {
		q.reading = nil
	}
}

func (q *queue) length() int {
	q.mu.Lock()
	defer q.mu.Unlock()
	return len(q.backlog) + len(q.reading)
}

func (q *queue) each(visit func(watcher.File)) {
	q.mu.Lock()
	defer q.mu.Unlock()
	for _, e := range q.reading {
		visit(e.File)
	}
	for _, e := range q.backlog {
		visit(e.File)
	}
}
