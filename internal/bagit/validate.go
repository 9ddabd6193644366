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
	Version  string // empty if the bag does not declare one
	Status   Status
	Findings []finding.Finding
}

type validation struct {
	Report
	tree       *checklist.Tree
	list       *checklist.List
	strict     bool              // the rules of 1.0 apply
	encoding   encoding.Encoding // of the tag files, unless it is Unicode
	manifests  []payloadManifest
	toFetch    map[string]bool
	untidy     map[string]bool // the manifests already warned of
	lostLitter int64
}

// Validate checks the structure of the bag in dir and every checksum in it. It
// calls report for each file, in order of path.
func Validate(ctx context.Context, dir string, reading checklist.Reading, report func(checklist.Result)) (Report, error) {
	v, err := validate(ctx, dir, reading, report)
	if err != nil {
		return Report{Status: Unchecked}, err
	}
	if v.tree.HasFile(unfinishedName) {
		v.invalid(".", 0, "unfinished", `"techmd bag" did not finish this bag; run it again`)
	}
	finding.Sort(v.Findings)
	return v.Report, nil
}

func validate(ctx context.Context, dir string, reading checklist.Reading, report func(checklist.Result)) (*validation, error) {
	tree, err := checklist.ReadTree(ctx, dir)
	if err != nil {
		return nil, err
	}
	v := &validation{
		Report: Report{Status: Valid}, tree: tree, list: checklist.NewList(tree),
		toFetch: map[string]bool{}, untidy: map[string]bool{},
	}
	v.readDeclaration()
	if !tree.HasFolder(payloadName) && tree.Obstacle(payloadName) == nil {
		v.invalid(payloadName, 0, "payload", "the bag has no payload folder")
	}
	v.readManifests()
	v.readFetch()
	v.list.Locate()
	v.list.Items = slices.DeleteFunc(v.list.Items, v.excuse)
	v.checkCoverage()
	v.checkInfo()

	opts := checklist.Options{Reading: reading, Ignore: v.needsNoListing}
	return v, v.list.Check(ctx, opts, func(r checklist.Result) { report(v.weigh(r)) })
}

// needsNoListing is true of tag files, unless one of the bag's own cannot be read.
func (v *validation) needsNoListing(p string) bool {
	own := p == payloadName || p == infoName || p == fetchName || manifestName.MatchString(p)
	return !inPayload(p) && (!own || v.tree.HasFile(p))
}

// weigh lets a file's verdict bear on the bag's.
func (v *validation) weigh(r checklist.Result) checklist.Result {
	switch r.Verdict {
	case checklist.OK:
		return r
	case checklist.Unreadable, checklist.Offline:
		v.Status = Unchecked
	case checklist.New:
		r.Message = "no manifest of the bag lists it"
	case checklist.Missing:
		if v.toFetch[r.Path] {
			r.Message = "fetch.txt says where to get it; techmd fetches nothing"
		}
	}
	v.fail()
	return r
}

// excuse reports whether a listed file may be absent with only a warning.
// Copying between systems drops desktop litter and merges spellings of a name.
func (v *validation) excuse(it *checklist.Item) bool {
	if r, _ := v.list.Settled(it); r.Verdict != checklist.Missing {
		return false
	}
	if twin := v.list.Twin(it); twin != nil {
		v.warn(it.Path, 0, "spelling", "it is also listed as %s with the same checksum, and only that file exists", names.Display(twin.Path))
		return true
	}
	if inPayload(it.Path) && slices.Contains([]string{".ds_store", "thumbs.db", "desktop.ini"}, strings.ToLower(path.Base(it.Path))) {
		v.lostLitter++
		v.warn(it.Path, 0, "litter", "this desktop file is listed and gone; stricter tools reject the bag")
		return true
	}
	return false
}

// checkCoverage requires every payload manifest to list every payload file,
// as 1.0 does. Before it, one manifest for each file was enough.
func (v *validation) checkCoverage() {
	for _, it := range v.list.Items {
		if !inPayload(it.Path) {
			continue
		}
		var lacking []string
		for _, m := range v.manifests {
			if !m.items[it] {
				lacking = append(lacking, m.name)
			}
		}
		if lacking != nil && (v.strict || len(lacking) == len(v.manifests)) {
			v.invalid(it.Path, 0, "coverage", "it is not listed in %s", strings.Join(lacking, " or "))
		}
	}
	v.manifests = nil
}

func (v *validation) fail() {
	if v.Status == Valid {
		v.Status = Invalid
	}
}

func (v *validation) add(severity finding.Severity, file string, line int, rule, message string) {
	v.Findings = append(v.Findings, finding.Finding{Rule: "bag-" + rule, Severity: severity, Path: file, Line: line, Message: message})
}

func (v *validation) warn(file string, line int, rule, format string, args ...any) {
	v.add(finding.Warning, file, line, rule, fmt.Sprintf(format, args...))
}

func (v *validation) invalid(file string, line int, rule, format string, args ...any) {
	v.fail()
	v.add(finding.Error, file, line, rule, fmt.Sprintf(format, args...))
}

func (v *validation) unchecked(file string, line int, rule, format string, args ...any) {
	v.Status = Unchecked
	v.invalid(file, line, rule, format, args...)
}

func (v *validation) forbiddenSince1(file string, line int, rule, format string, args ...any) {
	if v.strict {
		v.invalid(file, line, rule, format, args...)
	} else {
		v.warn(file, line, rule, format, args...)
	}
}
