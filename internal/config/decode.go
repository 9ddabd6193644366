package config

import (
	"fmt"
	"reflect"
)

// Lines is where a decoded file states each of its keys.
type Lines struct{ document *document }

// Decode fills in a struct from TOML text that is not techmd.toml, with the
// same care: an unknown key or a value of the wrong type is an error with its line.
func Decode[T any](name string, text []byte, values *T) (Lines, error) {
	schema := &key{typ: reflect.TypeFor[T]()}
	schema.addFields()
	d := &document{path: name, lines: map[string]int{}, schema: schema}
	return Lines{d}, decode(d, text, values)
}

// ReadText returns a file of settings as UTF-8, whatever encoding an editor saved it in.
func ReadText(path string) (text []byte, warnings []string, err error) {
	var s Settings
	text, err = s.read(path)
	return text, s.Warnings, err
}

// IsEmpty reports whether the file states no key at all.
func (l Lines) IsEmpty() bool { return len(l.document.lines) == 0 }

// Fault returns err as that of a dotted key, with the file and the line.
func (l Lines) Fault(key string, err error) error {
	return fmt.Errorf("%s, line %d: %s %w", l.document.path, l.document.lines[key], key, err)
}
