package main

import (
	"fmt"
	"os"
	"path/filepath"
	"strings"
)

// repairArguments undoes what Windows makes of "D:\My Book\": the backslash
// escapes the closing quote, which then swallows the rest of the line.
func repairArguments(args []string) ([]string, error) {
	for i, arg := range args {
		folder, rest, quoted := strings.Cut(arg, `"`)
		if !quoted || !isFolder(folder) {
			continue
		}
		if strings.TrimSpace(rest) != "" {
			return nil, fmt.Errorf(`Windows misreads a backslash before a closing quote: write "%s" without it`, folder) //nolint:staticcheck // a proper noun
		}
		args[i] = folder + `\`
	}
	return args, nil
}

// expand applies wildcards, which Windows leaves to the program.
func expand(paths []string) []string {
	var expanded []string
	for _, p := range paths {
		matches, _ := filepath.Glob(p) // a bad pattern is kept, and reported as a file that is not there
		if len(matches) == 0 || !strings.ContainsAny(p, "*?") {
			matches = []string{p}
		}
		expanded = append(expanded, matches...)
	}
	return expanded
}

func isFolder(p string) bool {
	info, err := os.Stat(p)
	return err == nil && info.IsDir()
}
