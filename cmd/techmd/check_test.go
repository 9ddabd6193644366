package main

import (
	"os"
	"path/filepath"
	"strconv"

	"github.com/rogpeppe/go-internal/testscript"

	"github.com/techmd/techmd/internal/testenv"
)

func init() {
	// page FILE SEED PPI writes a made-up page as a TIFF.
	scriptCommands["page"] = func(ts *testscript.TestScript, _ bool, args []string) {
		seed, err := strconv.ParseUint(args[1], 10, 64)
		ts.Check(err)
		ppi, err := strconv.ParseUint(args[2], 10, 32)
		ts.Check(err)
		ts.Check(os.MkdirAll(filepath.Dir(ts.MkAbs(args[0])), 0o777))
		ts.Check(os.WriteFile(ts.MkAbs(args[0]), testenv.Page(seed, uint32(ppi)), 0o666))
	}
}
