package bagit

import (
	"context"
	"fmt"
	"path"
	"slices"
	"strings"

	"golang.org/x/text/encoding"

	"github.com/techmd/techmd/internal/checklist"
	"github.com/techmd/techmd/internal/finding"
	"github.com/techmd/techmd/internal/names"
	"github.com/techmd/techmd/internal/record"
)

// Status is the verdict on a whole bag.
type Status string

// The statuses.
const (
	Valid   Status = "valid"
	Invalid Status = "invalid"
	// Unchecked is a bag of which something could not be read or understood,
	// or was refused. It may be invalid as well.
	Unchecked Status = "unchecked"
)

// Report is what validation found about a bag, its files' verdicts aside.
type Report struct {
	Version string  `json:"version,omitempty"`
	Status  Status  `json:"status"`
	Files   int64   `json:"files_ok"` // payload and tag files that match
	Faults  []Fault `json:"-"`
}

// String gives "a valid BagIt 1.0 bag" and the like.
func (r Report) String() string {
	kind := strings.Join(strings.Fields("BagIt "+r.Version+" bag"), " ")
	switch r.Status {
	case Valid:
		return "a valid " + kind
	case Invalid:
		return "an invalid " + kind
	}
	return "a " + kind + " that could not be checked in full"
}

// Fault is an error or a warning about a bag's structure.
type Fault struct {
	finding.Finding
	Unchecked bool // it keeps something from being checked
}

// Text returns the message with its line.
func (f Fault) Text() string {
	if f.Line == 0 {
		return f.Message
	}
	return fmt.Sprintf("line %d: %s", f.Line, f.Message)
}

// Bag is a bag whose structure has been read.
type Bag struct {
	report     Report
	tree       *checklist.Tree
	list       *checklist.List
	strict     bool              // the rules of 1.0 apply
	encoding   encoding.Encoding // of the tag files, unless it is Unicode
	manifests  []payloadManifest
	toFetch    map[string]bool
	untidy     map[string]bool // the manifests already warned of
	lostLitter int64
}

// Open reads the tag files of the bag in dir. What is wrong with them is in
// the report of Check; the error is for a folder that cannot be listed.
func Open(ctx context.Context, dir string) (*Bag, error) {
	b, err := open(ctx, dir)
	if err == nil && b.tree.HasFile(unfinishedName) {
		b.invalid(".", 0, "unfinished", `"techmd bag" did not finish this bag; run it again`)
	}
	return b, err
}

func open(ctx context.Context, dir string) (*Bag, error) {
	tree, err := checklist.ReadTree(ctx, dir)
	if err != nil {
		return nil, err
	}
	b := &Bag{
		report: Report{Status: Valid}, tree: tree, list: checklist.NewList(tree),
		toFetch: map[string]bool{}, untidy: map[string]bool{},
	}
	b.readDeclaration()
	if !tree.HasFolder(payloadName) && tree.Obstacle(payloadName) == nil {
		b.invalid(payloadName, 0, "payload", "the bag has no payload folder")
	}
	b.readManifests()
	b.readFetch()
	b.list.Locate()
	b.list.Drop(b.excuse)
	b.checkCoverage()
	b.checkInfo()
	b.list.Ignore = b.needsNoListing
	return b, nil
}

// List returns the files that the bag's manifests name.
func (b *Bag) List() *checklist.List { return b.list }

// Check verifies every checksum. It calls report for each file, in order of path.
func (b *Bag) Check(ctx context.Context, reading checklist.Reading, report func(checklist.Result) error) (Report, error) {
	err := b.list.Check(ctx, reading, func(r checklist.Result) error { return report(b.weigh(r)) })
	if err != nil {
		b.report.Status = Unchecked
	}
	slices.SortStableFunc(b.report.Faults, func(a, b Fault) int { return strings.Compare(a.Path, b.Path) })
	return b.report, err
}

// needsNoListing is true of tag files, unless one of the bag's own cannot be read.
func (b *Bag) needsNoListing(p string) bool {
	own := p == payloadName || p == infoName || p == fetchName || manifestName.MatchString(p)
	return !inPayload(p) && (!own || b.tree.HasFile(p))
}

// weigh lets a file's verdict bear on the bag's.
func (b *Bag) weigh(r checklist.Result) checklist.Result {
	switch r.Verdict {
	case record.VerdictOK:
		b.report.Files++
		return r
	case record.VerdictSkipped:
		r.Verdict, r.Message, r.Warning = record.VerdictUnreadable, r.Warning, ""
		fallthrough
	case record.VerdictUnreadable:
		b.report.Status = Unchecked
	case record.VerdictNew:
		r.Message = "no manifest of the bag lists it"
	case record.VerdictMissing:
		if b.toFetch[r.Path] {
			r.Message = "fetch.txt says where to get it; techmd fetches nothing"
		}
	}
	b.fail()
	return r
}

// excuse reports whether a listed file may be absent with only a warning.
// Copying between systems drops desktop litter and merges spellings of a name.
func (b *Bag) excuse(it *checklist.Item) bool {
	if r, _ := b.list.Unread(it); r.Verdict != record.VerdictMissing {
		return false
	}
	if twin := b.list.Twin(it); twin != nil {
		b.warn(it.Path, 0, "spelling", "it is also listed as %s with the same checksum, and only that file exists", names.Display(twin.Path))
		return true
	}
	if inPayload(it.Path) && slices.Contains([]string{".ds_store", "thumbs.db", "desktop.ini"}, strings.ToLower(path.Base(it.Path))) {
		b.lostLitter++
		b.warn(it.Path, 0, "litter", "this desktop file is listed and gone; stricter tools reject the bag")
		return true
	}
	return false
}

// checkCoverage requires every payload manifest to list every payload file,
// as 1.0 does. Before it, one manifest for each file was enough.
func (b *Bag) checkCoverage() {
	for _, it := range b.list.Items {
		if !inPayload(it.Path) {
			continue
		}
		var lacking []string
		for _, m := range b.manifests {
			if !m.items[it] {
				lacking = append(lacking, m.name)
			}
		}
		if lacking != nil && (b.strict || len(lacking) == len(b.manifests)) {
			b.invalid(it.Path, 0, "coverage", "it is not listed in %s", strings.Join(lacking, " or "))
		}
	}
	b.manifests = nil
}

func (b *Bag) fail() {
	if b.report.Status == Valid {
		b.report.Status = Invalid
	}
}

func (b *Bag) add(severity finding.Severity, file string, line int, rule, message string) {
	f := finding.Finding{Rule: "bag-" + rule, Severity: severity, Path: file, Line: line, Message: message}
	b.report.Faults = append(b.report.Faults, Fault{Finding: f})
}

func (b *Bag) warn(file string, line int, rule, format string, args ...any) {
	b.add(finding.Warning, file, line, rule, fmt.Sprintf(format, args...))
}

func (b *Bag) invalid(file string, line int, rule, format string, args ...any) {
	b.fail()
	b.add(finding.Error, file, line, rule, fmt.Sprintf(format, args...))
}

func (b *Bag) unchecked(file string, line int, rule, format string, args ...any) {
	b.invalid(file, line, rule, format, args...)
	b.report.Status, b.report.Faults[len(b.report.Faults)-1].Unchecked = Unchecked, true
}

func (b *Bag) forbiddenSince1(file string, line int, rule, format string, args ...any) {
	if b.strict {
		b.invalid(file, line, rule, format, args...)
	} else {
		b.warn(file, line, rule, format, args...)
	}
}
