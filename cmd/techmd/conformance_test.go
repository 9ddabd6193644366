package main

import (
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/techmd/techmd/internal/testenv"
)

// corpusExceptions are the expected values that a specification shows to be wrong.
var corpusExceptions = []string{
	// Its data chunk declares no bytes, and well-formed chunks follow it. A RIFF chunk
	// holds what its size says; the reference tools time those other chunks as sound.
	"media/music-metadata/issue-1163.bwf: duration: want 0.527, got None",
}

func TestInspectAgreesWithTheWholeCorpus(t *testing.T) {
	tool := filepath.Join(testenv.Shared(t), "tools", "check-corpus")
	// check-corpus follows links, and the test binary acts as techmd only under that name.
	program, err := os.ReadFile(testenv.Tool(t, "techmd"))
	must(t, err)
	binary := filepath.Join(t.TempDir(), "techmd")
	must(t, os.WriteFile(binary, program, 0o755))
	out, _ := exec.Command(testenv.Tool(t, "python3"), tool, binary).CombinedOutput() // it exits 1 for the exceptions
	lines := strings.Split(strings.TrimSpace(string(out)), "\n")
	score, differences := lines[len(lines)-1], lines[:len(lines)-1]
	if !strings.HasSuffix(score, " values agree") || !slices.Equal(differences, corpusExceptions) {
		t.Fatalf("the differences are not just the exceptions:\n%s", out)
	}
	t.Log(score)
}

func TestEverySidecarAndInventoryOfTheCorpusIsValid(t *testing.T) {
	dir := filepath.Join(t.TempDir(), "corpus")
	must(t, copyTree(filepath.Join(testenv.Shared(t), "corpus", "media"), dir))
	files := len(contentsOf(t, dir, ""))
	mustExit(t, exitFinding, "scan", dir) // some of the files are damaged
	if sidecars := len(contentsOf(t, dir, ".techmd.xml")); sidecars != files {
		t.Errorf("%d files have %d sidecars", files, sidecars)
	}
	testenv.CheckXML(t, dir)
	mustExit(t, exitOK, "audit", dir, "--strict")
}
