package checklist

import (
	"fmt"
	"slices"
	"strings"

	"github.com/techmd/techmd/fixity"
	"github.com/techmd/techmd/fixity/manifest"
	"github.com/techmd/techmd/internal/names"
	"github.com/techmd/techmd/internal/record"
)

// Digests adds SHA-224, which manifests and bags may use but no baseline does.
type Digests struct {
	fixity.Digests
	SHA224 string `json:"sha224,omitempty"`
}

// sha224 stands in a claim for the algorithm that package fixity lacks.
const sha224 = fixity.Algorithm(255)

func (d Digests) get(a fixity.Algorithm) string {
	if a == sha224 {
		return d.SHA224
	}
	return d.Get(a)
}

func (d *Digests) put(a fixity.Algorithm, digest string) {
	if a == sha224 {
		d.SHA224 = digest
	} else {
		d.Put(a, digest)
	}
}

// claim is one digest that one line of one manifest states.
type claim struct {
	digest    string
	source    *string
	line      int32
	algorithm fixity.Algorithm
}

func (c claim) String() string {
	if c.line == 0 {
		return names.Display(*c.source)
	}
	return fmt.Sprintf("%s line %d", names.Display(*c.source), c.line)
}

// Claims is all that manifests state about one file. The zero value states nothing.
type Claims struct {
	list  []claim
	size  int64
	sized bool
	fault error // why some of them could not be read
}

// Add takes an entry's digests and size. Source names its manifest in
// messages; it is a pointer so that a million claims share one.
func (c *Claims) Add(source *string, e manifest.Entry) {
	for _, a := range e.Digests.Algorithms().List() {
		c.list = append(c.list, claim{e.Digests.Get(a), source, int32(e.Line), a})
	}
	if e.SHA224 != "" {
		c.list = append(c.list, claim{e.SHA224, source, int32(e.Line), sha224})
	}
	if e.Size >= 0 {
		c.size, c.sized = e.Size, true
	}
}

// Merge adds what other states.
func (c *Claims) Merge(other Claims) {
	c.list = append(slices.Clip(c.list), other.list...)
	if other.sized {
		c.size, c.sized = other.size, true
	}
	if other.fault != nil {
		c.fault = other.fault
	}
}

func (c Claims) spoiled(why error) Claims {
	c.fault = why
	return c
}

// Empty reports whether no digest is stated, not even one that cannot be read.
func (c Claims) Empty() bool { return len(c.list) == 0 && c.fault == nil }

// Needs returns the digests that Judge must be given.
func (c Claims) Needs() (set fixity.Set, withSHA224 bool) {
	for _, one := range c.list {
		if one.algorithm == sha224 {
			withSHA224 = true
		} else {
			set |= fixity.SetOf(one.algorithm)
		}
	}
	return set, withSHA224
}

// Within returns the claims that these digests can answer.
func (c Claims) Within(set fixity.Set) Claims {
	c.list = slices.DeleteFunc(slices.Clone(c.list), func(one claim) bool { return one.algorithm == sha224 || !set.Has(one.algorithm) })
	return c
}

// Expected returns the first digest stated for each algorithm.
func (c Claims) Expected() (d Digests) {
	for _, one := range slices.Backward(c.list) {
		d.put(one.algorithm, one.digest)
	}
	return d
}

// Judge compares a file's content with the claims. It is OK only if there is
// a claim, and every one was computed and matches. A manifest records no time,
// so content that differs is modified only where a listed size differs too.
func (c Claims) Judge(path string, size int64, found Digests) Result {
	r := Result{Path: path, Size: size}
	var differ []string
	for _, one := range c.list {
		switch digest := found.get(one.algorithm); digest {
		case "":
			return failed(path, fmt.Errorf("the digest on %s was not computed", one))
		case one.digest:
		default:
			r.Expected.put(one.algorithm, one.digest)
			r.Found.put(one.algorithm, digest)
			differ = append(differ, one.String())
		}
	}
	otherSize := c.sized && c.size != size
	switch {
	case c.Empty():
		return failed(path, errNoDigest)
	case differ == nil && c.fault != nil:
		return failed(path, c.fault)
	case differ == nil && otherSize:
		r.Verdict, r.Warning = record.VerdictOK, fmt.Sprintf("the content matches, but is listed with %d bytes and has %d", c.size, size)
	case differ == nil:
		r.Verdict = record.VerdictOK
	case len(differ) < len(c.list):
		r.Verdict = record.VerdictConflict
		r.Message = fmt.Sprintf("the content matches %s, but not %s", c.matching(found), strings.Join(slices.Compact(differ), " or "))
	case otherSize:
		r.Verdict, r.Message = record.VerdictModified, fmt.Sprintf("it differs from %s, and has %d bytes, not %d", differ[0], size, c.size)
	default:
		r.Verdict, r.Message = record.VerdictCorrupt, "it differs from "+strings.Join(slices.Compact(differ), " and ")
	}
	if r.Found.SHA224 != "" { // results have no other place for it
		r.Message += fmt.Sprintf(" (SHA-224 %s, not %s)", r.Found.SHA224, r.Expected.SHA224)
	}
	return r
}

func (c Claims) matching(found Digests) string {
	var lines []string
	for _, one := range c.list {
		if found.get(one.algorithm) == one.digest {
			lines = append(lines, one.String())
		}
	}
	return strings.Join(slices.Compact(lines), " and ")
}
