package policy

import (
	"cmp"
	"path"
	"slices"

	"github.com/techmd/techmd/formats/media"
	"github.com/techmd/techmd/internal/finding"
	"github.com/techmd/techmd/internal/names"
	"github.com/techmd/techmd/internal/phrase"
	"github.com/techmd/techmd/internal/use"
)

// Verdict is how a folder fares.
type Verdict string

// The verdicts.
const (
	Pass Verdict = "pass"
	Fail Verdict = "fail"
	// Incomplete says that nothing failed, but that something, or everything, was not checked.
	Incomplete Verdict = "incomplete"
)

// Summary counts a result.
type Summary struct {
	Verdict  Verdict `json:"verdict"`
	Policy   string  `json:"policy"`
	Files    int     `json:"files"`
	Bytes    int64   `json:"bytes"`
	Errors   int     `json:"errors"`
	Warnings int     `json:"warnings"`
	// Matched counts the files that some requirement was for, and Uncovered the pages that none was for.
	Matched   int `json:"matched"`
	Uncovered int `json:"uncovered"`
	// NotChecked counts the files that could not be read, followed or decoded.
	NotChecked int `json:"not_checked"`
}

// IsComplete reports whether every file could be checked, and the policy was for at least one.
func (s Summary) IsComplete() bool { return s.NotChecked == 0 && s.Matched > 0 }

// Result is a policy's judgement of a folder.
type Result struct {
	Summary
	Files    []File    // in natural order
	Findings []Finding // in the order of their files
}

// Evaluate applies every rule to a finished folder.
func (p *Policy) Evaluate(files []File) *Result { return p.evaluate(files, true) }

// EvaluateSoFar applies the rules to a folder that is still being filled, where
// it is no fault that a master has no derivative yet, or the reverse.
func (p *Policy) EvaluateSoFar(files []File) *Result { return p.evaluate(files, false) }

func (p *Policy) evaluate(files []File, finished bool) *Result {
	r := &Result{Summary: Summary{Policy: p.Name}, Files: slices.Clone(files)}
	slices.SortFunc(r.Files, func(a, b File) int { return use.Compare(a.Path, b.Path) })
	assignKinds(r.Files)
	var pages []*File
	for i := range r.Files {
		f := &r.Files[i]
		r.examine(p, f)
		if f.IsPage() && !f.Gone {
			pages = append(pages, f)
		}
	}
	for _, shelf := range groupBy(pages, shelfOf) {
		if p.rules.SequenceGap {
			r.Findings = append(r.Findings, sequenceFindings(shelf, p.limitsOf(shelf[0]).FirstNumber)...)
		}
		if p.rules.Outlier {
			r.Findings = append(r.Findings, outliers(shelf)...)
		}
	}
	if p.rules.Duplicate {
		r.Findings = append(r.Findings, duplicates(pages)...)
	}
	r.Findings = append(r.Findings, p.pairing(r.Files, finished)...)
	r.conclude()
	return r
}

func (f *File) isDamaged() bool { return f.Info != nil && f.Info.Status == media.Damaged }

// examine applies the rules that need only the file.
func (r *Result) examine(p *Policy, f *File) {
	f.Mark = Passed
	for _, fault := range f.faults {
		if fault.Kind() != Damaged || p.rules.Damaged {
			r.Findings = append(r.Findings, fault)
		}
	}
	if f.Info == nil {
		return
	}
	r.Summary.Files++
	r.Bytes += f.Size
	e := exam{limits: p.limitsOf(f), file: f}
	e.run()
	if f.isDamaged() && p.rules.Damaged {
		// What a broken file fails to state would only bury the one finding that matters.
		e.findings = []Finding{newFinding(Damaged, f.Path, phrase.New("a file that is cut short or broken"), phrase.New("a whole file")).because(messages(f.Info.Problems, media.Error))}
	}
	r.Findings = append(r.Findings, e.findings...)
	structural := e.Derivatives != nil || e.AdvisedDerivatives != nil || e.FirstNumber != nil
	switch {
	case e.applied, f.IsPage() && (structural || !p.requires):
		r.Matched++
	case f.IsPage():
		r.Uncovered++
		f.Mark = Uncovered
	}
}

func (r *Result) conclude() {
	rules := Rules()
	slices.SortStableFunc(r.Findings, func(a, b Finding) int {
		return cmp.Or(use.Compare(a.Path, b.Path), slices.Index(rules, a.Kind())-slices.Index(rules, b.Kind()))
	})
	for _, f := range r.Findings {
		if f.Severity == finding.Error {
			r.Errors++
		}
		if f.Kind() == NotChecked || f.Kind() == Unreadable {
			r.NotChecked++
		}
		if file := r.File(f.Path); file != nil && f.Gap.IsZero() {
			file.Mark = max(file.Mark, f.Mark())
		}
	}
	switch r.Warnings = len(r.Findings) - r.Errors; {
	case r.Errors > 0:
		r.Verdict = Fail
	case !r.IsComplete():
		r.Verdict = Incomplete
	default:
		r.Verdict = Pass
	}
}

// File returns the file at a path, or nil.
func (r *Result) File(path string) *File {
	if i, ok := slices.BinarySearchFunc(r.Files, path, func(f File, path string) int { return use.Compare(f.Path, path) }); ok {
		return &r.Files[i]
	}
	return nil
}

// FindingsOf returns the findings about one path.
func (r *Result) FindingsOf(path string) []Finding {
	from, _ := slices.BinarySearchFunc(r.Findings, path, func(f Finding, path string) int { return use.Compare(f.Path, path) })
	to := from
	for to < len(r.Findings) && r.Findings[to].Path == path {
		to++
	}
	return r.Findings[from:to:to]
}

// A shelf is the files of one folder that have the same use and kind.
type shelf struct {
	dir string
	scope
}

func shelfOf(f *File) shelf { return shelf{path.Dir(f.Path), scope{f.Use, f.Content}} }

// groupBy keeps the order of the list, between the groups and within each.
func groupBy[T any, K comparable](list []T, key func(T) K) (groups [][]T) {
	index := map[K]int{}
	for _, item := range list {
		k := key(item)
		i, ok := index[k]
		if !ok {
			i, index[k], groups = len(groups), len(groups), append(groups, nil)
		}
		groups[i] = append(groups[i], item)
	}
	return groups
}

// nameBeside returns how a finding about f names another file: without the folder, if they share it.
func nameBeside(f, other *File) phrase.Text {
	if path.Dir(f.Path) == path.Dir(other.Path) {
		return phrase.Literal(names.Display(path.Base(other.Path)))
	}
	return phrase.Literal(names.Display(other.Path))
}

// duplicates finds each later copy of a picture, sound or video within one use.
func duplicates(pages []*File) (findings []Finding) {
	type content struct {
		use    use.Use
		size   int64
		digest string
		pixels [16]byte
	}
	first := map[content]*File{}
	wanted := phrase.New("each capture once")
	for _, f := range pages {
		if f.Info == nil || !f.IsMedia() || f.Digest == "" || f.Size == 0 {
			continue
		}
		bytes, pixels := content{use: f.Use, size: f.Size, digest: f.Digest}, content{use: f.Use, pixels: f.pixels}
		if other := first[bytes]; other != nil {
			findings = append(findings, newFinding(Duplicate, f.Path, phrase.New("the same bytes as %s", nameBeside(f, other)), wanted))
			continue
		}
		first[bytes] = f
		if other := first[pixels]; other != nil {
			findings = append(findings, newFinding(Duplicate, f.Path, phrase.New("the same pixels as %s", nameBeside(f, other)), wanted))
		} else if f.pixels != [16]byte{} {
			first[pixels] = f
		}
	}
	return findings
}
