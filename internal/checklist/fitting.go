package checklist

import (
	"errors"
	"fmt"
	"path"
	"path/filepath"
	"regexp"
	"slices"
	"strings"

	"github.com/techmd/techmd/internal/names"
)

var (
	isURL      = regexp.MustCompile(`^(?:[A-Za-z][A-Za-z0-9+.-]+://|(?i:urn|ark|doi|hdl|info):)`).MatchString
	hasDrive   = regexp.MustCompile(`^[A-Za-z]:[/\\]`).MatchString
	errURL     = errors.New("it is a URL")
	errOutside = errors.New("it lies outside the folder")
)

func isAbsolute(p string) bool { return strings.HasPrefix(p, "/") || hasDrive(p) }

// fitting turns the paths of one manifest into paths inside a tree. All its
// relative paths start from one folder and all its absolute ones lose one
// prefix: file by file, any file of the right name would pass for a lost one.
type fitting struct {
	tree   *Tree
	root   string // of the tree, absolute, with "/"
	base   string // where relative paths start, in the same form
	prefix string // what absolute paths lose; it ends in "/"
	notes  []string
}

func newFitting(tree *Tree, home string, stated []*Item) *fitting {
	f := &fitting{tree: tree, root: filepath.ToSlash(tree.Root)}
	var relative, absolute []string
	for _, it := range stated {
		if isAbsolute(it.Path) {
			absolute = append(absolute, path.Clean(it.Path))
		} else if !isURL(it.Path) {
			relative = append(relative, it.Path)
		}
	}
	f.base, f.prefix = f.root, asPrefix(f.root)
	if relative != nil {
		f.chooseBase(filepath.ToSlash(home), relative)
	}
	// Among relative paths, an absolute one means what it says.
	if relative == nil && !slices.ContainsFunc(absolute, func(p string) bool { return strings.HasPrefix(p, f.prefix) }) {
		f.choosePrefix(absolute)
	}
	return f
}

func asPrefix(dir string) string { return strings.TrimSuffix(dir, "/") + "/" }

// chooseBase tries the places from which people run a checksum tool: beside
// the manifest, in the folder, and one above it.
func (f *fitting) chooseBase(home string, paths []string) {
	candidates := []string{f.root, home, path.Dir(f.root)}
	if strings.HasPrefix(home, f.prefix) {
		candidates = []string{home, f.root, path.Dir(f.root)}
	}
	best, most := "", -1
	for _, f.base = range slices.Compact(candidates) {
		found := 0
		for _, p := range paths {
			if inside, err := f.place(p); err == nil && f.tree.holds(inside) {
				found++
			}
		}
		if found > most {
			best, most = f.base, found
		}
		if found == len(paths) {
			break
		}
	}
	if f.base = best; best != f.root {
		from, _ := filepath.Rel(f.root, best) // both are absolute, and a file of one was found from the other
		f.notes = append(f.notes, fmt.Sprintf("the listed paths are taken to start from %s", names.Display(filepath.ToSlash(from)+"/")))
	}
}

// choosePrefix finds where the folder was on the machine that made the
// manifest: the prefix without which most paths name a file.
func (f *fitting) choosePrefix(paths []string) {
	votes := map[string]int{}
	for _, p := range paths {
		for i := range len(p) {
			if p[i] == '/' && f.tree.holds(p[i+1:]) {
				votes[p[:i+1]]++
			}
		}
	}
	best := ""
	for prefix, n := range votes {
		if n > votes[best] || n == votes[best] && (len(prefix) < len(best) || len(prefix) == len(best) && prefix < best) {
			best = prefix
		}
	}
	if best != "" {
		f.prefix = best
		f.notes = append(f.notes, fmt.Sprintf("the prefix %s is dropped from the listed paths", names.Display(best)))
	}
}

// place returns where a listed path lies in the tree, whether or not a file is there.
func (f *fitting) place(p string) (string, error) {
	prefix := f.prefix
	switch {
	case isURL(p):
		return "", errURL
	case isAbsolute(p):
		p = path.Clean(p)
	case f.base == f.root:
		if p = path.Clean(p); p == ".." || strings.HasPrefix(p, "../") {
			return "", errOutside
		}
		return p, nil
	default:
		p, prefix = path.Join(f.base, p), asPrefix(path.Clean(f.root))
	}
	if inside, ok := strings.CutPrefix(p, prefix); ok {
		return inside, nil
	}
	if p+"/" == prefix {
		return ".", nil
	}
	// Windows writes one folder in several cases, "d:\Lot" and "D:\lot".
	if hasDrive(p) && len(p) > len(prefix) && strings.EqualFold(p[:len(prefix)], prefix) {
		return p[len(prefix):], nil
	}
	return "", errOutside
}
