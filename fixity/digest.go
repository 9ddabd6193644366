package fixity

import (
	"fmt"
	"strings"
)

// Algorithm is a digest algorithm.
type Algorithm uint8

// The algorithms. XXH3 is the 128-bit variant, which catches decay but not forgery.
const (
	MD5 Algorithm = iota
	SHA1
	SHA256
	SHA384
	SHA512
	XXH3
)

var algorithms = [...]struct {
	name, label string
	size        int
}{
	MD5:    {"md5", "MD5", 16},
	SHA1:   {"sha1", "SHA-1", 20},
	SHA256: {"sha256", "SHA-256", 32},
	SHA384: {"sha384", "SHA-384", 48},
	SHA512: {"sha512", "SHA-512", 64},
	XXH3:   {"xxh3", "XXH3-128", 16},
}

// String returns the name used in flags and JSON, such as "sha256".
func (a Algorithm) String() string { return algorithms[a].name }

// Label returns the name used in METS and PREMIS, such as "SHA-256".
func (a Algorithm) Label() string { return algorithms[a].label }

// Size returns the length of a digest in bytes.
func (a Algorithm) Size() int { return algorithms[a].size }

// ParseAlgorithm reads a name or a label, in either case.
func ParseAlgorithm(name string) (Algorithm, error) {
	name = strings.TrimSpace(name)
	for i, a := range algorithms {
		if strings.EqualFold(name, a.name) || strings.EqualFold(name, a.label) {
			return Algorithm(i), nil
		}
	}
	return 0, fmt.Errorf("unknown digest %q: choose from md5, sha1, sha256, sha384 and sha512", name)
}

// Set is a set of algorithms. Sets combine with | and &.
type Set uint8

// SetOf returns the set of the given algorithms.
func SetOf(list ...Algorithm) Set {
	var s Set
	for _, a := range list {
		s |= 1 << a
	}
	return s
}

// Has reports whether a is in the set.
func (s Set) Has(a Algorithm) bool { return s&(1<<a) != 0 }

// List returns the set's algorithms in the order of their constants.
func (s Set) List() []Algorithm {
	list := make([]Algorithm, 0, len(algorithms))
	for a := range Algorithm(len(algorithms)) {
		if s.Has(a) {
			list = append(list, a)
		}
	}
	return list
}

// Digests holds a stream's digests in lower-case hexadecimal. One that was not computed is empty.
type Digests struct {
	MD5    string `json:"md5,omitempty"`
	SHA1   string `json:"sha1,omitempty"`
	SHA256 string `json:"sha256,omitempty"`
	SHA384 string `json:"sha384,omitempty"`
	SHA512 string `json:"sha512,omitempty"`
	XXH3   string `json:"xxh3,omitempty"`
}

func (d *Digests) field(a Algorithm) *string {
	return [...]*string{MD5: &d.MD5, SHA1: &d.SHA1, SHA256: &d.SHA256, SHA384: &d.SHA384, SHA512: &d.SHA512, XXH3: &d.XXH3}[a]
}

// Get returns one digest.
func (d Digests) Get(a Algorithm) string { return *d.field(a) }

// Put stores one digest.
func (d *Digests) Put(a Algorithm, hex string) { *d.field(a) = hex }

// Algorithms returns the set of digests that d holds.
func (d Digests) Algorithms() Set {
	var s Set
	for a := range Algorithm(len(algorithms)) {
		if d.Get(a) != "" {
			s |= 1 << a
		}
	}
	return s
}

// Matches reports whether d and other share at least one algorithm and agree
// on all that they share. Nothing compared is never a match.
func (d Digests) Matches(other Digests) bool {
	shared := false
	for a := range Algorithm(len(algorithms)) {
		if x, y := d.Get(a), other.Get(a); x != "" && y != "" {
			if x != y {
				return false
			}
			shared = true
		}
	}
	return shared
}
