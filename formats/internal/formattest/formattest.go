// Package formattest holds what the tests of every parser share. It goes
// through formats.Parse, so only external test packages can import it.
package formattest

import (
	"bytes"
	"encoding/json"
	"io"
	"slices"
	"testing"

	"github.com/techmd/techmd/formats"
	"github.com/techmd/techmd/formats/media"
)

// Parse describes data, as a file whose name ends in extension (which may be
// empty), and fails the test if the result breaks a rule that every parser keeps.
func Parse(t testing.TB, data []byte, extension string) media.Info {
	t.Helper()
	info, _ := ParseAt(t, bytes.NewReader(data), int64(len(data)), extension)
	return info
}

// ParseAt is Parse for a reader, such as a Sparse. It also returns how many bytes were read.
func ParseAt(t testing.TB, r io.ReaderAt, size int64, extension string) (media.Info, int64) {
	t.Helper()
	// A small file may be read many times over, a window at a time, but not without end.
	counter := &budgetReader{r: r, budget: 64<<20 + 16*size}
	info, err := formats.Parse(counter, size, formats.Options{Extension: extension})
	if err != nil {
		t.Fatalf("parsing %d bytes: %v", size, err)
	}
	if HasProblem(info, "parser-failed") {
		t.Fatalf("the parser panicked on %d bytes: %s", size, Describe(info))
	}
	if _, err := json.Marshal(info); err != nil {
		t.Fatalf("the result for %d bytes is not JSON: %v", size, err)
	}
	hasError := slices.ContainsFunc(info.Problems, func(p media.Problem) bool { return p.Severity == media.Error })
	if hasError != (info.Status == media.Damaged) {
		t.Fatalf("the status does not follow from the problems: %s", Describe(info))
	}
	if info.MIME == "" {
		t.Fatalf("the result has no type: %s", Describe(info))
	}
	return info, counter.read
}

// HasProblem reports whether info has a problem with that code.
func HasProblem(info media.Info, code string) bool {
	return slices.ContainsFunc(info.Problems, func(p media.Problem) bool { return p.Code == code })
}

// Want fails the test unless info has that status and problems of those codes
// and no others.
func Want(t testing.TB, info media.Info, status media.Status, codes ...string) {
	t.Helper()
	unexpected := slices.ContainsFunc(info.Problems, func(p media.Problem) bool { return !slices.Contains(codes, p.Code) })
	missing := slices.ContainsFunc(codes, func(code string) bool { return !HasProblem(info, code) })
	if info.Status != status || unexpected || missing {
		t.Errorf("want %s with problems %q, got %s", status, codes, Describe(info))
	}
}

// Describe returns info as JSON, for a test's message.
func Describe(info media.Info) string {
	b, err := json.Marshal(info)
	if err != nil {
		return err.Error()
	}
	return string(b)
}
