package main

import (
	"bytes"
	"context"
	"io"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/techmd/techmd/internal/testenv/postgres"
)

func TestTheCommandsWorkWithAPostgreSQLLedger(t *testing.T) {
	t.Setenv("TECHMD_LEDGER", postgres.Any(t).Database(t))
	work := t.TempDir()
	dir := filepath.Join(work, "book")
	must(t, copyTree("../../testdata/demo", dir))
	watchUntil(t, dir, func() bool {
		for name := range contentsOf(t, "../../testdata/demo", "") {
			if _, err := os.Stat(filepath.Join(dir, name+".techmd.xml")); err != nil {
				return false
			}
		}
		return true
	})
	mustExit(t, exitOK, "scan", dir)

	putFile(t, dir, "TIFF/book_0001.tif", []byte(contentsOf(t, dir, ".tif")["TIFF/book_0001.tif"]+"x"))
	must(t, os.Remove(filepath.Join(dir, "JPEG", "book_0001.jpg")))
	mustExit(t, exitFinding, "audit", dir)
	mustExit(t, exitFinding, "status", dir)
	for _, args := range [][]string{
		{"accept", filepath.Join(dir, "TIFF", "book_0001.tif"), "--reason", "test"},
		{"repair", dir, "--from", "../../testdata/demo"},
		{"status", dir},
		{"check", dir, "--policy", "basic"},
		{"report", dir, "-o", filepath.Join(work, "report.html")},
		{"package", dir, "--profile", "mets"},
		{"bag", dir, filepath.Join(work, "bag")},
		{"audit", dir, "--strict"},
	} {
		mustExit(t, exitOK, args...)
	}
	// Only the ledger hears of a repair.
	if history := historyOf(t, filepath.Join(dir, "JPEG", "book_0001.jpg")); !strings.Contains(history, "repaired") {
		t.Errorf("the history is %s", history)
	}
	if _, err := os.Stat(filepath.Join(dir, ".techmd", "ledger.db")); err == nil {
		t.Error("a command used a ledger in the folder")
	}
}

func watchUntil(t *testing.T, dir string, done func() bool) {
	t.Helper()
	ctx, stop := context.WithTimeout(t.Context(), time.Minute)
	defer stop()
	var log bytes.Buffer
	status := make(chan int)
	go func() { status <- run(ctx, []string{"watch", dir, "--settle", "100ms"}, io.Discard, &log) }()
	for ctx.Err() == nil && !done() {
		time.Sleep(20 * time.Millisecond)
	}
	stop()
	if got := <-status; got != exitOK || !done() {
		t.Fatalf("watch: exit status %d\n%s", got, &log)
	}
}
