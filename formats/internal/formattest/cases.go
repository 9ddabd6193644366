package formattest

import (
	"bytes"
	"testing"

	"github.com/techmd/techmd/formats"
	"github.com/techmd/techmd/formats/media"
)

// Case is a file built in a test, with the right result.
type Case struct {
	Name   string
	Data   []byte
	Status media.Status
	Codes  []string // of all its problems
	Values string   // as for Agree; may be empty
}

// Whole is a Case that is ok, with these values and warnings.
func Whole(name string, data []byte, values string, warnings ...string) Case {
	return Case{name, data, media.OK, warnings, values}
}

// Broken is a Case that is damaged, with these problems.
func Broken(name string, data []byte, codes ...string) Case {
	return Case{name, data, media.Damaged, codes, ""}
}

// Run checks each case in a subtest.
func Run(t *testing.T, cases ...Case) {
	t.Helper()
	for _, c := range cases {
		t.Run(c.Name, func(t *testing.T) {
			info := Parse(t, c.Data, "")
			Want(t, info, c.Status, c.Codes...)
			if c.Values != "" {
				Agree(t, info, c.Values)
			}
		})
	}
}

// Unfilled returns data with zeros from byte n on, as a copy leaves a file
// that it has given its full size and filled only so far.
func Unfilled(data []byte, n int) []byte {
	b := make([]byte, len(data))
	copy(b, data[:n])
	return b
}

// ZeroTails checks that each ok fixture of testdata/folder is damaged when it is
// Unfilled from any byte on, except where undetectable, which may be nil, says that no parser can tell.
func ZeroTails(t *testing.T, folder string, undetectable func(f Fixture, n int) bool) {
	t.Helper()
	for _, fixture := range Load(t, folder) {
		if fixture.Status != media.OK {
			continue
		}
		for n := range len(bytes.TrimRight(fixture.Data, "\x00")) {
			info := Parse(t, Unfilled(fixture.Data, n), fixture.Extension())
			if info.Status != media.Damaged && (undetectable == nil || !undetectable(fixture, n)) {
				t.Fatalf("%s, filled to %d of %d bytes, is not damaged: %s", fixture.Name, n, len(fixture.Data), Describe(info))
			}
		}
	}
}

// Benchmark parses each fixture of testdata/folder from memory.
func Benchmark(b *testing.B, folder string) {
	for _, fixture := range Load(b, folder) {
		b.Run(fixture.Name, func(b *testing.B) {
			b.ReportAllocs()
			for b.Loop() {
				if _, err := formats.Parse(bytes.NewReader(fixture.Data), int64(len(fixture.Data)), formats.Options{}); err != nil {
					b.Fatal(err)
				}
			}
		})
	}
}
