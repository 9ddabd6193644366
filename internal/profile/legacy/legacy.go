// Package legacy takes an object's description, labels and structure from a
// MAG record, and lists what it cannot carry over.
package legacy

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/techmd/techmd/internal/finding"
	"github.com/techmd/techmd/internal/profile/object"
	"github.com/techmd/techmd/internal/schema/dc"
	"github.com/techmd/techmd/internal/xmltree"
)

// Record is an old MAG record. Elements are known by their local names, as some vendors' records have the wrong namespace.
type Record struct {
	path string
	root *xmltree.Element
}

// Read reads a MAG record.
func Read(path string) (*Record, error) {
	root, err := xmltree.ParseFile(path)
	if err != nil {
		return nil, err
	}
	if root.Local != "metadigit" || root.Find("bib") == nil {
		return nil, fmt.Errorf("%s is not a MAG record: its root must be metadigit, with a bib", path)
	}
	return &Record{path: path, root: root}, nil
}

func (r *Record) note(o *object.Object, severity finding.Severity, rule string, at *xmltree.Element, format string, args ...any) {
	o.Findings = append(o.Findings, finding.Finding{Rule: rule, Severity: severity, Path: r.path, Line: at.Line, Message: fmt.Sprintf(format, args...)})
}

func (r *Record) lost(o *object.Object, at *xmltree.Element, format string, args ...any) {
	r.note(o, finding.Warning, "not-carried-over", at, format, args...)
}

// Describe gives the object the record's description. It wins over the
// settings, except that an identifier given there stays the first.
func (r *Record) Describe(o *object.Object) {
	bib := r.root.Find("bib")
	about := dc.Read(bib)
	ids := append(slices.Clone(o.About.Identifier), slices.DeleteFunc(about.Identifier, func(id string) bool {
		return slices.Contains(o.About.Identifier, id)
	})...)
	about.Fill(o.About)
	o.About, o.About.Identifier = about, ids

	s, holdings := &o.Settings, bib.Find("holdings")
	s.Object.Location = cmp.Or(holdings.Find("library").Value(), s.Object.Location)
	s.Object.Inventory = cmp.Or(holdings.Find("inventory_number").Value(), s.Object.Inventory)
	s.Object.Shelfmark = cmp.Or(holdings.Find("shelfmark").Value(), s.Object.Shelfmark)
	s.Object.Collection = cmp.Or(r.root.Find("gen/collection").Value(), s.Object.Collection)
}

// Report lists what the new document will lack. If it does not describe the
// object, but only refers to a catalogue, that is the whole description.
func (r *Record) Report(o *object.Object, described bool) {
	bib := r.root.Find("bib")
	carried := map[*xmltree.Element]bool{}
	for _, e := range bib.All("identifier") {
		carried[e] = described || e.Value() == object.First(o.About.Identifier)
	}
	if described {
		for _, el := range new(dc.Record).Elements() {
			for _, e := range bib.All(el.Name) {
				carried[e] = true
			}
		}
		holdings := bib.Find("holdings")
		for _, e := range []*xmltree.Element{holdings.Find("library"), holdings.Find("inventory_number"), holdings.Find("shelfmark"), r.root.Find("gen/collection")} {
			carried[e] = true
		}
	} else {
		r.lost(o, bib, `the new record only refers to a catalogue: to keep the description, set ecomic.status to "minimum"`)
	}
	if level := bib.Attr("level"); level != "" {
		r.lost(o, bib, "bib/@level (%q) is not carried over", level)
	}
	for _, section := range []*xmltree.Element{r.root.Find("gen"), bib} {
		section.Walk(func(e *xmltree.Element) bool {
			if e != section && len(e.Children) == 0 && !carried[e] && e.Value() != "" {
				r.lost(o, e, "%s/%s (%q) is not carried over", e.Parent.Local, e.Local, shorten(e.Value()))
			}
			return !strings.HasSuffix(e.Local, "_group")
		})
	}
	r.reportUnmeasurable(o)
}

// unmeasurable is what a record says of its files that cannot be read from them again.
var unmeasurable = strings.Fields("side scale target note scanning transcription digitisation source_xdimension source_ydimension dis")

func (r *Record) reportUnmeasurable(o *object.Object) {
	first, count := map[string]*xmltree.Element{}, map[string]int{}
	r.root.Walk(func(e *xmltree.Element) bool {
		if !slices.Contains(unmeasurable, e.Local) {
			return true
		}
		first[e.Local] = cmp.Or(first[e.Local], e)
		count[e.Local]++
		return false
	})
	for _, name := range unmeasurable {
		if e := first[name]; e != nil {
			r.lost(o, e, "%s is not carried over (%d in the record)", name, count[name])
		}
	}
}

func shorten(s string) string {
	if runes := []rune(s); len(runes) > 60 {
		return string(runes[:60]) + "…"
	}
	return s
}
