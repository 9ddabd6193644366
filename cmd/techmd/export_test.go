package main

import (
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"slices"
	"strings"
	"testing"

	"github.com/techmd/techmd/internal/testenv"
)

// oddlyNamed returns a folder of files whose names trouble manifests, and the --out that it was scanned with.
func oddlyNamed(t *testing.T, more ...string) (dir, out string, files int) {
	t.Helper()
	dir, out = t.TempDir(), filepath.Join(t.TempDir(), "out")
	list := append([]string{"plain", "città, 1", "-", "=a", "'=a", " lead", "#1", "5% & <b>"}, more...)
	if runtime.GOOS == "linux" {
		list = append(list, "citt\xe0", `back\slash`, `"q"`, "*star")
	}
	for _, name := range list {
		if err := os.WriteFile(filepath.Join(dir, name), []byte("content of "+name), 0o644); err != nil {
			t.Fatal(err)
		}
	}
	succeed(t, "scan", dir, "--out", out)
	return dir, out, len(list)
}

func succeed(t *testing.T, args ...string) string {
	t.Helper()
	var stdout, stderr strings.Builder
	if status := run(t.Context(), args, &stdout, &stderr); status != exitOK {
		t.Fatalf("techmd %q: exit status %d\n%s%s", args, status, &stdout, &stderr)
	}
	return stdout.String()
}

func exported(t *testing.T, dir, out, format string) string {
	t.Helper()
	file := filepath.Join(t.TempDir(), "export")
	succeed(t, "export", dir, "--out", out, "--format", format, "-o", file)
	return file
}

func TestOtherToolsAcceptOurExportsAndSeeDamageByThem(t *testing.T) {
	for format, args := range map[string][]string{
		"md5sum": {"--strict", "-c", "$"}, "sha256sum": {"--strict", "-c", "$"}, "hashdeep": {"-a", "-k", "$", "-r", "-l", "."},
	} {
		t.Run(format, func(t *testing.T) {
			tool := testenv.Tool(t, format)
			dir, out, _ := oddlyNamed(t)
			args[slices.Index(args, "$")] = exported(t, dir, out, format)
			check := func() ([]byte, error) {
				cmd := exec.Command(tool, args...)
				cmd.Dir = dir
				return cmd.CombinedOutput()
			}
			if text, err := check(); err != nil {
				t.Fatalf("%v\n%s", err, text)
			}
			if err := os.WriteFile(filepath.Join(dir, "-"), []byte("content of +"), 0o644); err != nil {
				t.Fatal(err)
			}
			if _, err := check(); err == nil {
				t.Error("a changed file passes")
			}
		})
	}
}

func TestOurExportsAndBagsAreReadBackNameForName(t *testing.T) {
	var breaks []string
	if runtime.GOOS != "windows" {
		breaks = []string{"a\nb", "a\r\nb", "trail "}
	}
	for format, more := range map[string][]string{"md5sum": breaks, "csv": breaks, "hashdeep": nil} {
		dir, out, files := oddlyNamed(t, more...)
		got := succeed(t, "audit", dir, "--against", exported(t, dir, out, format), "--strict", "--json")
		if strings.Count(got, `"verdict":"ok"}`) != files {
			t.Errorf("%s: want %d files ok with no warning, got\n%s", format, files, got)
		}
	}
	dir, out, files := oddlyNamed(t, breaks...)
	bag := filepath.Join(t.TempDir(), "bag")
	succeed(t, "bag", dir, bag, "--out", out, "--exclude", "citt?")
	if got := succeed(t, "audit", bag, "--json"); strings.Count(got, `"path":"data/`) < 2*(files-1) {
		t.Errorf("the bag lacks files or sidecars:\n%s", got)
	}
}

func TestThePREMISExportIsValid(t *testing.T) {
	schema := filepath.Join(testenv.Shared(t), "schemas", "premis", "premis-v3-0.xsd")
	xmllint := testenv.Tool(t, "xmllint")
	dir, out, _ := oddlyNamed(t, "a\x01b")
	succeed(t, "audit", dir, "--out", out)
	if text, err := exec.Command(xmllint, "--nonet", "--noout", "--schema", schema, exported(t, dir, out, "premis")).CombinedOutput(); err != nil {
		t.Errorf("%v\n%s", err, text)
	}
}
