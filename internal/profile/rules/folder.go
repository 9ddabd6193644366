package rules

import (
	"errors"
	"fmt"
	"io/fs"
	"net/url"
	"os"
	"path"
	"path/filepath"
	"strings"

	"github.com/techmd/techmd/internal/names"
)

// folder finds the files of a document without ever leaving their root. It
// goes by listings, so that names match alike on every file system.
type folder struct {
	root     *os.Root
	start    string // where links start: from the root, with "/"
	listings map[string]*listing
}

type listing struct {
	kinds  map[string]fs.FileMode
	folded map[string]string // "" where two names fold alike
	err    error
}

func openFolder(document, root string) (*folder, error) {
	start := filepath.Dir(document)
	if root == "" {
		root = start
	}
	opened, err := os.OpenRoot(root)
	if err != nil {
		return nil, fmt.Errorf("cannot read the folder of its files: %w", err)
	}
	f := &folder{root: opened, start: ".", listings: map[string]*listing{}}
	if inside, err := filepath.Rel(realPath(root), realPath(start)); err == nil && filepath.IsLocal(inside) {
		f.start = filepath.ToSlash(inside)
	}
	return f, nil
}

func realPath(name string) string {
	if absolute, err := filepath.Abs(name); err == nil {
		name = absolute
	}
	if resolved, err := filepath.EvalSymlinks(name); err == nil {
		return resolved
	}
	return name
}

// refusal is the reason for not opening a link.
type refusal string

func (r refusal) Error() string { return string(r) }

// find returns the path, from the root, of the regular file that a link names.
// exact is false if the name on disk differs in case or in Unicode form.
func (f *folder) find(href string) (found string, exact bool, err error) {
	if !isRelative(href) {
		return "", false, refusal("is a URL or an absolute path")
	}
	// The proper reading first, then those of programs that do not encode links.
	var readings []string
	if decoded, err := url.PathUnescape(href); err == nil {
		readings = append(readings, decoded)
	}
	if strings.Contains(href, "%") {
		readings = append(readings, href)
	}
	if strings.Contains(href, `\`) {
		for _, reading := range readings {
			readings = append(readings, strings.ReplaceAll(reading, `\`, "/"))
		}
	}
	for _, reading := range readings {
		if found, exact, err = f.walk(reading); !errors.Is(err, fs.ErrNotExist) {
			break
		}
	}
	return found, exact, err
}

func (f *folder) walk(relative string) (found string, exact bool, err error) {
	wanted := path.Join(f.start, relative)
	if wanted == ".." || strings.HasPrefix(wanted, "../") || strings.HasPrefix(relative, "/") {
		return "", false, refusal("lies outside the folder")
	}
	found, kind := ".", fs.ModeDir
	for step := range strings.SplitSeq(wanted, "/") {
		if !kind.IsDir() {
			return "", false, fs.ErrNotExist
		}
		l := f.list(found)
		if l.err != nil {
			return "", false, l.err
		}
		if _, listed := l.kinds[step]; !listed {
			if step = l.folded[names.Fold(step)]; step == "" {
				return "", false, fs.ErrNotExist
			}
		}
		if found, kind = path.Join(found, step), l.kinds[step]; kind&fs.ModeSymlink != 0 {
			return "", false, refusal("leads through a symbolic link")
		}
	}
	if !kind.IsRegular() {
		return "", false, refusal("is not a regular file")
	}
	return found, found == wanted, nil
}

func (f *folder) list(dir string) *listing {
	if l := f.listings[dir]; l != nil {
		return l
	}
	l := &listing{kinds: map[string]fs.FileMode{}, folded: map[string]string{}}
	f.listings[dir] = l
	opened, err := f.root.Open(filepath.FromSlash(dir))
	if l.err = err; err != nil {
		return l
	}
	defer opened.Close()
	entries, err := opened.ReadDir(-1)
	l.err = err
	for _, e := range entries {
		l.kinds[e.Name()] = e.Type()
		key := names.Fold(e.Name())
		if _, taken := l.folded[key]; taken {
			l.folded[key] = ""
		} else {
			l.folded[key] = e.Name()
		}
	}
	return l
}
