package policy

import (
	"github.com/techmd/techmd/internal/finding"
	"github.com/techmd/techmd/internal/phrase"
	"github.com/techmd/techmd/internal/pipeline"
)

// Rule is the name of a check.
type Rule string

// The rules. No policy can switch off the first three.
const (
	Unreadable   Rule = "unreadable"
	Fixity       Rule = "fixity"
	NotChecked   Rule = "not-checked"
	Damaged      Rule = "damaged"
	SequenceGap  Rule = "sequence-gap"
	Duplicate    Rule = "duplicate"
	Format       Rule = "format"
	Compression  Rule = "compression"
	Resolution   Rule = "resolution"
	Dimensions   Rule = "dimensions"
	BitDepth     Rule = "bit-depth"
	ColorProfile Rule = "color-profile"
	JPEGQuality  Rule = "jpeg-quality"
	SampleRate   Rule = "sample-rate"
	BitRate      Rule = "bit-rate"
	FrameRate    Rule = "frame-rate"
	Naming       Rule = "naming"
	Pairing      Rule = "pairing"
	Outlier      Rule = "outlier"
)

// Rules lists every rule, the gravest first.
func Rules() []Rule {
	return []Rule{
		Unreadable, Fixity, Damaged, SequenceGap, Duplicate, Format, Compression, Resolution, Dimensions, BitDepth,
		ColorProfile, JPEGQuality, SampleRate, BitRate, FrameRate, Naming, Pairing, NotChecked, Outlier,
	}
}

var titles = map[Rule]phrase.Text{
	Unreadable: phrase.New("Unreadable file"), Fixity: phrase.New("Changed or lost"), NotChecked: phrase.New("Not checked"),
	Damaged: phrase.New("Damaged file"), SequenceGap: phrase.New("Numbering"), Duplicate: phrase.New("Duplicate"),
	Format: phrase.New("Format"), Compression: phrase.New("Compression"), Resolution: phrase.New("Resolution"),
	Dimensions: phrase.New("Dimensions"), BitDepth: phrase.New("Bit depth"), ColorProfile: phrase.New("Colour profile"),
	JPEGQuality: phrase.New("JPEG quality"), SampleRate: phrase.New("Sample rate"), BitRate: phrase.New("Bit rate"),
	FrameRate: phrase.New("Frame rate"), Naming: phrase.New("File name"), Pairing: phrase.New("Master and derivative"),
	Outlier: phrase.New("Unlike its neighbours"),
}

// Title returns the rule's name for people.
func (r Rule) Title() phrase.Text { return titles[r] }

// Finding is one broken rule, with the value found and the value wanted.
type Finding struct {
	finding.Finding
	PathEncoded string      `json:"path_encoded,omitempty"` // where JSON cannot hold the path's bytes
	Found       phrase.Text `json:"found"`
	Wanted      phrase.Text `json:"wanted"`
	// Detail is the words of a parser, a decoder or the system, which are only in English.
	Detail string `json:"-"`
	// Gap is the numbers that are missing just before the file. The file itself is not at fault.
	Gap phrase.Text `json:"missing,omitzero"`
}

// Kind returns the finding's rule.
func (f Finding) Kind() Rule { return Rule(f.Rule) }

func newFinding(rule Rule, path string, found, wanted phrase.Text) Finding {
	f := Finding{PathEncoded: pipeline.Encoded(path), Found: found, Wanted: wanted}
	f.Finding = finding.Finding{Rule: string(rule), Severity: finding.Error, Path: path, Message: "found " + found.String() + "; wanted " + wanted.String()}
	if rule == Outlier || rule == NotChecked {
		f.Severity = finding.Warning
	}
	return f
}

func (f Finding) because(detail string) Finding {
	if f.Detail = detail; detail != "" {
		f.Message += ": " + detail
	}
	return f
}

func (f Finding) asWarning() Finding {
	f.Severity = finding.Warning
	return f
}

// Mark is how one file fares. A higher mark is worse.
type Mark int

// The marks.
const (
	Passed    Mark = iota
	Uncovered      // the policy has requirements, and none is for this file
	Warned
	Unchecked
	Failed
)

// Mark returns what the finding makes of its file.
func (f Finding) Mark() Mark {
	switch {
	case f.Severity == finding.Error:
		return Failed
	case f.Kind() == NotChecked:
		return Unchecked
	}
	return Warned
}

var notStated = phrase.New("no stated value")

// stated returns a value that comes from a file.
func stated(text string) phrase.Text {
	if text == "" {
		return notStated
	}
	return phrase.Literal(text)
}

func measured[N int | int64 | float64](n N, unit string) phrase.Text {
	if n == 0 {
		return notStated
	}
	return phrase.Measure(n, unit)
}

func either(names []string) phrase.Text {
	texts := make([]phrase.Text, len(names))
	for i, name := range names {
		texts[i] = phrase.Literal(name)
	}
	return phrase.Either(texts...)
}
