package formattest

import (
	"fmt"
	"io"
)

// Sparse is a file of any size that holds these pieces, by offset, and zeros
// everywhere else. Pieces must not overlap.
type Sparse map[int64][]byte

// ReadAt never fails: the size given to the parser says where the file ends.
func (s Sparse) ReadAt(p []byte, off int64) (int, error) {
	clear(p)
	for at, piece := range s {
		if at < off+int64(len(p)) && off < at+int64(len(piece)) {
			copy(p[max(at-off, 0):], piece[max(off-at, 0):])
		}
	}
	return len(p), nil
}

// budgetReader fails once a parser has read more than it should ever need.
type budgetReader struct {
	r            io.ReaderAt
	read, budget int64
}

func (b *budgetReader) ReadAt(p []byte, off int64) (int, error) {
	if b.read += int64(len(p)); b.read > b.budget {
		return 0, fmt.Errorf("the parser asked for more than %d bytes", b.budget)
	}
	return b.r.ReadAt(p, off)
}
