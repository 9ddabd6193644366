package checklist

import (
	"os"
	"path/filepath"
	"strings"
	"testing"
)

func TestLimitOnACompanion(t *testing.T) {
	dir := t.TempDir()
	file, both := filepath.Join(dir, "page.tif.md5"), []string{"page.tif", "page.tif.md5"}
	write := func(size int) {
		line := strings.Repeat("a", 32) + "  page.tif"
		if err := os.WriteFile(file, []byte(line+strings.Repeat("\n", size-len(line))), 0o666); err != nil {
			t.Fatal(err)
		}
	}
	write(64 << 10)
	if c := ReadCompanions(dir, both); len(c.Used) != 1 || len(c.Warnings) != 0 {
		t.Errorf("at the limit: %+v", c)
	}
	write(64<<10 + 1)
	if c := ReadCompanions(dir, both); len(c.Used) != 0 || len(c.Warnings) != 1 || !strings.Contains(c.Warnings[0], "page.tif.md5 is not used: it is over 64 KiB") {
		t.Errorf("past the limit: %+v", c)
	}
	if c := ReadCompanions(dir, both[1:]); len(c.Used)+len(c.Warnings)+len(c.Claims) != 0 {
		t.Errorf("a long list with no namesake: %+v", c)
	}
}
