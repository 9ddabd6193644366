package formattest

import (
	"encoding/json"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/techmd/techmd/formats/media"
)

// Fixture is a file under testdata, with its line of expected.jsonl.
type Fixture struct {
	Name     string       `json:"path"`
	Status   media.Status `json:"status"`
	Data     []byte       `json:"-"`
	Expected string       `json:"-"`
}

// Extension returns the end of the fixture's name, with its dot.
func (f Fixture) Extension() string { return filepath.Ext(f.Name) }

// Read returns the content of testdata/folder/name.
func Read(t testing.TB, folder, name string) []byte {
	t.Helper()
	data, err := os.ReadFile(filepath.Join(testdata(t), folder, name))
	if err != nil {
		t.Fatal(err)
	}
	return data
}

// testdata finds the module's fixtures from the package under test.
func testdata(t testing.TB) string {
	t.Helper()
	dir, err := os.Getwd()
	if err != nil {
		t.Fatal(err)
	}
	for ; dir != filepath.Dir(dir); dir = filepath.Dir(dir) {
		if _, err := os.Stat(filepath.Join(dir, "go.mod")); err == nil {
			return filepath.Join(dir, "testdata")
		}
	}
	t.Fatal("no go.mod above the working directory")
	return ""
}

// Load returns the fixtures that testdata/folder/expected.jsonl lists.
func Load(t testing.TB, folder string) []Fixture {
	t.Helper()
	var fixtures []Fixture
	for line := range strings.Lines(string(Read(t, folder, "expected.jsonl"))) {
		fixture := Fixture{Expected: line}
		if err := json.Unmarshal([]byte(line), &fixture); err != nil || fixture.Name == "" || fixture.Status == "" {
			t.Fatalf("%s/expected.jsonl: %q needs to be JSON with a path and a status (%v)", folder, line, err)
		}
		fixture.Data = Read(t, folder, fixture.Name)
		fixtures = append(fixtures, fixture)
	}
	if len(fixtures) == 0 {
		t.Fatalf("%s/expected.jsonl lists no file", folder)
	}
	return fixtures
}

// Fixtures compares each file of testdata/folder with its line of that
// folder's expected.jsonl, as Agree does. Every file but the recipes needs a line.
func Fixtures(t *testing.T, folder string) {
	t.Helper()
	fixtures := Load(t, folder)
	for _, fixture := range fixtures {
		t.Run(fixture.Name, func(t *testing.T) {
			Agree(t, Parse(t, fixture.Data, fixture.Extension()), fixture.Expected)
		})
	}
	entries, err := os.ReadDir(filepath.Join(testdata(t), folder))
	if err != nil {
		t.Fatal(err)
	}
	for _, entry := range entries {
		name := entry.Name()
		isRecipe := name == "expected.jsonl" || slices.Contains([]string{".sh", ".py", ".md"}, filepath.Ext(name))
		if !isRecipe && !slices.ContainsFunc(fixtures, func(f Fixture) bool { return f.Name == name }) {
			t.Errorf("%s/%s has no line in expected.jsonl", folder, name)
		}
	}
}

// Truncations cuts each ok fixture of testdata/folder at every length. Each
// prefix must be handled, and be damaged unless undetectable, which may be nil,
// says that the format cannot tell that the first n bytes are not a whole file.
//
// In a fixture over 8 KiB, the cuts between its first and last 2 KiB are
// spread over about 4,000 places.
func Truncations(t *testing.T, folder string, undetectable func(f Fixture, n int) bool) {
	t.Helper()
	const edge, samples = 2 << 10, 4 << 10
	for _, fixture := range Load(t, folder) {
		if fixture.Status != media.OK {
			continue
		}
		t.Run(fixture.Name, func(t *testing.T) {
			size := len(fixture.Data)
			stride := (size-2*edge)/samples | 1
			for n := range size {
				if n >= edge && n < size-edge && n%stride != 0 {
					continue
				}
				info := Parse(t, fixture.Data[:n], fixture.Extension())
				if info.Status != media.Damaged && (undetectable == nil || !undetectable(fixture, n)) {
					t.Fatalf("cut to %d of %d bytes, it is not damaged: %s", n, size, Describe(info))
				}
			}
		})
	}
}

// Fuzz is the body of a fuzz target, seeded with the fixtures of these folders
// and whatever the caller has added. It fails where Parse does.
func Fuzz(f *testing.F, folders ...string) {
	f.Helper()
	for _, folder := range folders {
		for _, fixture := range Load(f, folder) {
			f.Add(fixture.Data)
		}
	}
	f.Fuzz(func(t *testing.T, data []byte) { Parse(t, data, "") })
}
