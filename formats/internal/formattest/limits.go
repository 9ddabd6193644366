package formattest

import (
	"io"
	"strings"
	"testing"

	"github.com/techmd/techmd/formats/internal/source"
	"github.com/techmd/techmd/formats/media"
)

// Repeated is a file of any size that takes no memory: Head, Count times Unit, and Tail.
type Repeated struct {
	Head, Unit []byte
	Count      int64
	Tail       []byte
}

// Size returns the file's length.
func (r Repeated) Size() int64 {
	return int64(len(r.Head)) + r.Count*int64(len(r.Unit)) + int64(len(r.Tail))
}

// ReadAt makes the bytes that are asked for.
func (r Repeated) ReadAt(p []byte, off int64) (n int, err error) {
	head, tail := int64(len(r.Head)), r.Size()-int64(len(r.Tail))
	for n < len(p) {
		switch at := off + int64(n); {
		case at < head:
			n += copy(p[n:], r.Head[at:])
		case at < tail:
			n += copy(p[n:], r.Unit[(at-head)%int64(len(r.Unit)):])
		case at < r.Size():
			n += copy(p[n:], r.Tail[at-tail:])
		default:
			return n, io.EOF
		}
	}
	return n, nil
}

// Sized is a file that knows its length, such as a Repeated or a bytes.Reader.
type Sized interface {
	io.ReaderAt
	Size() int64
}

// Limit is one of a parser's limits.
type Limit struct {
	Parse   func(*source.File)
	Ceiling int    // lowers a limit that is too high to reach in a test
	Says    string // part of the problem's message
	Reads   int64  // the most bytes that the parser may ask for
}

func (l Limit) parse(t *testing.T, file Sized) media.Info {
	t.Helper()
	f := source.New(&budgetReader{r: file, budget: l.Reads}, file.Size())
	f.Ceiling = l.Ceiling
	if l.Parse(f); f.Err() != nil {
		t.Fatal(f.Err())
	}
	return *f.Info
}

// Allows fails the test unless the file is ok, with no problem.
func (l Limit) Allows(t *testing.T, file Sized) {
	t.Helper()
	Want(t, l.parse(t, file), media.OK)
}

// Refuses fails the test unless the file is damaged, by this limit and nothing else.
func (l Limit) Refuses(t *testing.T, file Sized) media.Info {
	t.Helper()
	return l.reports(t, file, media.Damaged)
}

// Warns fails the test unless the file is ok, with a warning of this limit and no other problem.
func (l Limit) Warns(t *testing.T, file Sized) media.Info {
	t.Helper()
	return l.reports(t, file, media.OK)
}

func (l Limit) reports(t *testing.T, file Sized, status media.Status) media.Info {
	t.Helper()
	info := l.parse(t, file)
	if p := info.Problems; info.Status != status || len(p) != 1 || p[0].Code != source.Limit || !strings.Contains(p[0].Message, l.Says) {
		t.Errorf("want %s with one limit, %q; got %s with %+v", status, l.Says, info.Status, p)
	}
	return info
}
