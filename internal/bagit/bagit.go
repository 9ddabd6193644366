// Package bagit recognizes, validates and makes BagIt bags (RFC 8493).
//
// It writes nothing inside a bag that it did not make, fetches nothing, and
// opens no path outside the bag.
package bagit

import (
	"io"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"

	"github.com/techmd/techmd/internal/device"
)

// The names that the specification fixes.
const (
	declarationName = "bagit.txt"
	infoName        = "bag-info.txt"
	fetchName       = "fetch.txt"
	payloadName     = "data"
)

// unfinishedName marks a bag that Create has begun and not yet verified.
const unfinishedName = ".techmd-unfinished-bag"

var manifestName = regexp.MustCompile(`^(tag)?manifest-([A-Za-z0-9_-]+)\.txt$`)

// Is reports whether dir is a bag, valid or not.
func Is(dir string) bool {
	exists := func(name string) bool {
		_, err := os.Lstat(filepath.Join(dir, name))
		return err == nil
	}
	// Most folders are ruled out without being listed.
	if !exists(declarationName) && !exists(payloadName) && !exists(unfinishedName) {
		return false
	}
	entries, _ := os.ReadDir(dir) // whoever goes on to read the folder reports the error
	return Holds(dir, entries)
}

// Holds is Is for a folder that has been listed. A bag has a declaration, or
// has lost it and still has its payload folder and a manifest of that folder.
func Holds(dir string, entries []os.DirEntry) bool {
	var declared, payload bool
	var manifests []string
	for _, entry := range entries {
		switch name := entry.Name(); {
		case name == unfinishedName:
			return true
		case name == declarationName:
			declared = true
		case name == payloadName:
			payload = entry.IsDir()
		case strings.HasPrefix(name, "manifest-") && manifestName.MatchString(name):
			manifests = append(manifests, name)
		}
	}
	if declared {
		return payload || manifests != nil || mentions(filepath.Join(dir, declarationName), "BagIt-Version")
	}
	return payload && slices.ContainsFunc(manifests, func(name string) bool { return mentions(filepath.Join(dir, name), payloadName+"/") })
}

// mentions reports whether text stands near the start of a file.
func mentions(file, text string) bool {
	head, _ := readHead(file)
	return strings.Contains(strings.ReplaceAll(head, "\x00", ""), text)
}

func readHead(file string) (string, error) {
	f, err := device.Open(file, false)
	if err != nil {
		return "", err
	}
	defer f.Close()
	head, err := io.ReadAll(io.LimitReader(f, 1024))
	return string(head), err
}

// Enclosing returns the nearest bag that is path or holds it, or "". The path need not exist.
func Enclosing(path string) string {
	path, err := filepath.Abs(path)
	for resolved := false; err == nil; path = filepath.Dir(path) {
		if !resolved {
			if real, err := filepath.EvalSymlinks(path); err == nil {
				path, resolved = real, true
			}
		}
		if Is(path) {
			return path
		}
		if path == filepath.Dir(path) {
			break
		}
	}
	return ""
}
