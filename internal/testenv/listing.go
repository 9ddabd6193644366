package testenv

import (
	"errors"
	"io/fs"
	"os"
	"slices"
	"strings"
	"testing"
)

// OnlyGrows compares names with the listing in file. A listed name that is
// gone always fails. A new one fails unless update is set, which adds it.
func OnlyGrows(t testing.TB, file string, names []string, update bool) {
	t.Helper()
	data, err := os.ReadFile(file)
	if err != nil && !errors.Is(err, fs.ErrNotExist) {
		t.Fatal(err)
	}
	listed := strings.FieldsFunc(string(data), func(r rune) bool { return r == '\n' })
	for _, name := range listed {
		if !slices.Contains(names, name) {
			t.Errorf("released, but gone or changed: %s", name)
		}
	}
	for _, name := range names {
		if !update && !slices.Contains(listed, name) {
			t.Errorf("not yet in %s (run this test with -update): %s", file, name)
		}
	}
	if update {
		all := slices.Compact(slices.Sorted(slices.Values(append(listed, names...))))
		if err := os.WriteFile(file, []byte(strings.Join(all, "\n")+"\n"), 0o666); err != nil {
			t.Fatal(err)
		}
	}
}
