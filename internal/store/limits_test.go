package store

import (
	"os"
	"path/filepath"
	"strings"
	"testing"
)

// The files are holes, and their size alone refuses them.
func TestLimitsOnStoredFiles(t *testing.T) {
	hole := func(size int64) string {
		file := filepath.Join(t.TempDir(), "large.xml")
		if err := os.WriteFile(file, nil, 0o666); err != nil {
			t.Fatal(err)
		}
		if err := os.Truncate(file, size); err != nil {
			t.Fatal(err)
		}
		return file
	}
	if rec, _, err := readSidecar(hole(16<<20 + 1)); rec != nil || !isDamage(err) || !strings.Contains(err.Error(), "larger than 16 MiB") {
		t.Errorf("a sidecar: %v", err)
	}
	if inv, err := new(inventoryCache).read(hole(1<<30 + 1)); inv != nil || !isDamage(err) || !strings.Contains(err.Error(), "larger than 1024 MiB") {
		t.Errorf("an inventory: %v", err)
	}
}
