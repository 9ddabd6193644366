package main

import (
	"crypto/md5"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"github.com/techmd/techmd/internal/testenv"
)

func prepared(t *testing.T) string {
	t.Helper()
	dir, err := workload{"sample", 5, 2, 16, 9, 9}.prepare(t.TempDir())
	if err != nil {
		t.Fatal(err)
	}
	return dir
}

func TestWorkloadIsTIFFThatLibtiffDecodes(t *testing.T) {
	path := filepath.Join(prepared(t), "part0002", "page_0000004.tif")
	out, err := exec.Command(testenv.Tool(t, "tiffinfo"), "-D", path).CombinedOutput()
	if text := string(out); err != nil || !strings.Contains(text, "Image Width: 16 Image Length: 9") ||
		!strings.Contains(text, "400, 400 pixels/inch") || strings.Contains(text, "Warning") {
		t.Errorf("%v:\n%s", err, out)
	}
}

func TestScanWithOneWrongDigestIsRefused(t *testing.T) {
	testenv.Tool(t, "md5sum")
	dir := prepared(t)
	p, err := md5sum.on(dir)
	if err != nil {
		t.Fatal(err)
	}
	if p.check(dir) == nil {
		t.Error("passed with nothing to compare")
	}
	if _, err := p.try(); err != nil {
		t.Fatal(err)
	}
	for _, wrong := range []string{"", "part0001/page_0000003.tif"} {
		err := eachMedia(dir, func(name string, _ int64) error {
			data, err := os.ReadFile(filepath.Join(dir, name))
			if err != nil {
				return err
			}
			if name == wrong {
				data[20]++
			}
			return os.WriteFile(filepath.Join(dir, name+sidecarSuffix), fmt.Appendf(nil, "%x", md5.Sum(data)), 0o644)
		})
		if err != nil {
			t.Fatal(err)
		}
		if err := p.check(dir); (err == nil) != (wrong == "") {
			t.Errorf("with %q wrong: %v", wrong, err)
		}
	}
}
