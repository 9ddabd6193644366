package config

import (
	"fmt"
	"os"
	"path/filepath"
	"reflect"
	"regexp"
	"strings"
)

// A layer lays one document over the settings so far.
type layer struct {
	*document
	onto    *Settings
	trusted bool
}

func (l layer) apply() {
	l.onto.Files = append(l.onto.Files, l.path)
	l.merge(l.schema, reflect.ValueOf(l.onto).Elem(), reflect.ValueOf(&l.values).Elem())
}

// merge copies the keys of table that the document states. A list is one value; a map merges by its keys.
func (l layer) merge(table *key, dst, src reflect.Value) {
	for _, k := range table.keys {
		if l.lines[k.name] == 0 {
			continue
		}
		to, from := dst.FieldByIndex(k.index), src.FieldByIndex(k.index)
		switch {
		case k.trusted && !l.trusted:
			l.ignore(k, "it counts")
		case k.isTable():
			l.merge(k, to, from)
		case k.typ.Kind() == reflect.Map && !to.IsNil():
			for name, value := range from.Seq2() {
				to.SetMapIndex(name, value)
			}
		case l.resolve(k, from):
			to.Set(from)
		}
	}
}

func (l layer) ignore(k *key, what string) {
	l.onto.Warnings = append(l.onto.Warnings,
		fmt.Sprintf("%s, line %d: %s is ignored: %s only in a file given with --config", l.path, l.lines[k.name], k.name, what))
}

// resolve makes the paths within v absolute, and reports whether the document may name them all.
func (l layer) resolve(k *key, v reflect.Value) bool {
	ok := true
	switch v.Kind() {
	case reflect.Slice:
		for _, item := range v.Seq2() {
			ok = l.resolve(k, item) && ok
		}
	case reflect.Struct:
		for _, c := range k.keys {
			ok = l.resolve(c, v.FieldByIndex(c.index)) && ok
		}
	case reflect.String:
		name, dir := v.String(), filepath.Dir(l.path)
		if name == "" || !k.file && !k.path {
			break
		}
		path := absolute(dir, name)
		if !l.trusted && !within(dir, path) {
			l.ignore(k, "a path outside the folder counts")
			return false
		}
		if k.file {
			l.onto.named = append(l.onto.named, path)
		}
		v.SetString(path)
	}
	return ok
}

// foreign matches a URL, and a path from the top of a Windows drive or share.
var foreign = regexp.MustCompile(`^([A-Za-z][A-Za-z0-9+]+://|[A-Za-z]:|\\)`)

// absolute resolves name against dir. Folders travel between systems, so both separators count on all of them.
func absolute(dir, name string) string {
	switch {
	case filepath.IsAbs(name):
		return filepath.Clean(name)
	case foreign.MatchString(name), strings.HasPrefix(name, "/"):
		return name
	}
	return filepath.Join(dir, strings.ReplaceAll(name, `\`, "/"))
}

// within reports whether path lies in dir, and no link on the way leads out of it.
func within(dir, path string) bool {
	if !below(dir, path) {
		return false
	}
	realDir, err := filepath.EvalSymlinks(dir)
	if err != nil {
		realDir = dir
	}
	// The file need not exist yet: its nearest parent that does decides.
	for ; len(path) > len(dir); path = filepath.Dir(path) {
		if _, err := os.Lstat(path); err == nil {
			target, err := filepath.EvalSymlinks(path)
			return err == nil && below(realDir, target)
		}
	}
	return true
}

func below(dir, path string) bool {
	rel, err := filepath.Rel(dir, path)
	return err == nil && filepath.IsLocal(rel)
}
