// Package testenv finds what tests need from outside the repository. A test
// that lacks it is skipped with a message, except in CI, where it fails.
package testenv

import (
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"testing"
)

// Missing skips the test, or fails it in CI. Windows binaries run there under Wine, which has no other programs.
func Missing(t testing.TB, what string) {
	t.Helper()
	if os.Getenv("CI") == "true" && runtime.GOOS != "windows" {
		t.Fatalf("CI lacks %s", what)
	}
	t.Skipf("skipped: needs %s", what)
}

// Shared returns the folder of schemas, corpus and checking tools.
func Shared(t testing.TB) string {
	t.Helper()
	if runtime.GOOS == "windows" {
		t.Skip("skipped: the conformance tools do not run on Windows")
	}
	dir := os.Getenv("TECHMD_CONFORMANCE")
	if dir == "" {
		Missing(t, "TECHMD_CONFORMANCE, the folder of schemas and corpus")
	}
	if _, err := os.Stat(filepath.Join(dir, "schemas")); err != nil || !filepath.IsAbs(dir) {
		t.Fatalf("TECHMD_CONFORMANCE=%s is not the absolute path of a conformance folder", dir)
	}
	return dir
}

// Tool returns the path of a program.
func Tool(t testing.TB, name string) string {
	t.Helper()
	if runtime.GOOS == "windows" {
		t.Skipf("skipped: %s is not used on Windows", name)
	}
	path, err := exec.LookPath(name)
	if err != nil {
		Missing(t, "the program "+name)
	}
	return path
}

// CheckXML fails the test unless the official schemas accept the documents.
// A folder stands for its sidecars and inventories.
func CheckXML(t testing.TB, args ...string) {
	t.Helper()
	tool := filepath.Join(Shared(t), "tools", "check-xml")
	Tool(t, "xmllint")
	if out, err := exec.Command(Tool(t, "python3"), append([]string{tool}, args...)...).CombinedOutput(); err != nil {
		t.Fatalf("check-xml: %v\n%s", err, out)
	}
}
