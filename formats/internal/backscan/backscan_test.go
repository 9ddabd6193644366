package backscan

import (
	"bytes"
	"testing"

	"github.com/techmd/techmd/formats/internal/source"
)

func TestASignatureIsFoundOnceWhereverTheBlocksDivideIt(t *testing.T) {
	const size, early = 3 * block, 10
	for at := int64(2*block - 5); at <= 2*block+1; at++ {
		data := make([]byte, size)
		copy(data[early:], "mark")
		copy(data[at:], "mark")
		f := source.New(bytes.NewReader(data), size)
		for n, want := range map[int]int64{1: at, 2: early, 3: early} {
			if got, ok := Find(f, 0, size, "mark", n, func(int64) bool { return true }); !ok || got != want {
				t.Errorf("mark %d from the end: want %d, got %d", n, want, got)
			}
		}
		if got, ok := Find(f, early+1, size, "mark", 1, func(off int64) bool { return off != at }); ok {
			t.Errorf("found a refused or excluded mark at %d", got)
		}
	}
}
