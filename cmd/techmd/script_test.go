package main

import (
	"flag"
	"io/fs"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"testing"
	"time"

	"github.com/rogpeppe/go-internal/testscript"
)

var update = flag.Bool("update", false, "rewrite generated files that tests compare")

func TestMain(m *testing.M) {
	testscript.Main(m, map[string]func(){"techmd": main})
}

// TestScripts runs testdata/script. Besides testscript's own commands, a script has those in scriptCommands.
func TestScripts(t *testing.T) {
	fixtures, err := filepath.Abs("../../testdata")
	if err != nil {
		t.Fatal(err)
	}
	testscript.Run(t, testscript.Params{
		Dir: "testdata/script", Cmds: scriptCommands, UpdateScripts: *update,
		Setup: func(env *testscript.Env) error {
			env.Setenv("FIXTURES", fixtures)
			env.Setenv("GORACE", "atexit_sleep_ms=0")
			return nil
		},
	})
}

var scriptCommands = map[string]func(*testscript.TestScript, bool, []string){
	// exits N ARGS... runs techmd and wants that exit status.
	"exits": func(ts *testscript.TestScript, _ bool, args []string) {
		got := 0
		if err := ts.Exec("techmd", args[1:]...); err != nil {
			exit, ok := err.(interface{ ExitCode() int })
			if !ok {
				ts.Fatalf("%v", err)
			}
			got = exit.ExitCode()
		}
		if strconv.Itoa(got) != args[0] {
			ts.Fatalf("exit status %d, want %s", got, args[0])
		}
	},
	// flip FILE OFFSET inverts one bit, and keeps the size and the time.
	"flip": func(ts *testscript.TestScript, _ bool, args []string) {
		offset, err := strconv.Atoi(args[1])
		ts.Check(err)
		ts.Check(editInPlace(ts.MkAbs(args[0]), func(data []byte) []byte {
			data[offset] ^= 1
			return data
		}))
	},
	// cut FILE SIZE shortens a file.
	"cut": func(ts *testscript.TestScript, _ bool, args []string) {
		size, err := strconv.ParseInt(args[1], 10, 64)
		ts.Check(err)
		ts.Check(os.Truncate(ts.MkAbs(args[0]), size))
	},
	// replace FILE OLD NEW edits text, and keeps the time.
	"replace": func(ts *testscript.TestScript, _ bool, args []string) {
		if !strings.Contains(ts.ReadFile(args[0]), args[1]) {
			ts.Fatalf("%s does not hold %q", args[0], args[1])
		}
		ts.Check(editInPlace(ts.MkAbs(args[0]), func(data []byte) []byte {
			return []byte(strings.ReplaceAll(string(data), args[1], args[2]))
		}))
	},
	// touch FILE TIME sets a modification time, given as in RFC 3339.
	"touch": func(ts *testscript.TestScript, _ bool, args []string) {
		when, err := time.Parse(time.RFC3339, args[1])
		ts.Check(err)
		ts.Check(os.Chtimes(ts.MkAbs(args[0]), when, when))
	},
	// cptree FROM TO copies a folder with its modification times.
	"cptree": func(ts *testscript.TestScript, _ bool, args []string) {
		ts.Check(copyTree(ts.MkAbs(args[0]), ts.MkAbs(args[1])))
	},
	// snapshot DIR FILE lists the names, sizes and times below DIR, for cmp.
	"snapshot": func(ts *testscript.TestScript, _ bool, args []string) {
		state := map[string]string{}
		ts.Check(filepath.Walk(ts.MkAbs(args[0]), func(file string, info fs.FileInfo, err error) error {
			if err == nil && !info.IsDir() {
				state[file] = strconv.FormatInt(info.Size(), 10) + " " + info.ModTime().String()
			}
			return err
		}))
		var lines []string
		for _, file := range slices.Sorted(maps.Keys(state)) {
			lines = append(lines, file+" "+state[file]+"\n")
		}
		ts.Check(os.WriteFile(ts.MkAbs(args[1]), []byte(strings.Join(lines, "")), 0o666))
	},
}

func editInPlace(file string, edit func([]byte) []byte) error {
	info, err := os.Stat(file)
	if err != nil {
		return err
	}
	data, err := os.ReadFile(file)
	if err != nil {
		return err
	}
	if err := os.WriteFile(file, edit(data), 0o666); err != nil {
		return err
	}
	return os.Chtimes(file, info.ModTime(), info.ModTime())
}

func copyTree(from, to string) error {
	if err := os.CopyFS(to, os.DirFS(from)); err != nil {
		return err
	}
	return filepath.Walk(from, func(file string, info fs.FileInfo, err error) error {
		if err != nil || info.IsDir() {
			return err
		}
		return os.Chtimes(filepath.Join(to, strings.TrimPrefix(file, filepath.Clean(from))), info.ModTime(), info.ModTime())
	})
}
