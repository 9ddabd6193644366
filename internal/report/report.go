package report

import (
	"cmp"
	"context"
	"errors"
	"path/filepath"
	"slices"
	"time"

	"github.com/techmd/techmd/internal/audit"
	"github.com/techmd/techmd/internal/ledger"
	"github.com/techmd/techmd/internal/phrase"
	"github.com/techmd/techmd/internal/policy"
	"github.com/techmd/techmd/internal/record"
	"github.com/techmd/techmd/internal/store"
)

const (
	findingsOfARule = 1000 // that are listed; the rest are counted
	findingsUnfold  = 25   // up to which a rule's list starts open
	auditsShown     = 12
)

// Options is what a report says beyond the result of a check.
type Options struct {
	Title        string // the folder's name if empty
	Institution  string
	Reread, Deep bool          // how the check was made
	AuditPeriod  time.Duration // after which a file is overdue
	Thumbnails   int           // the most to make
	Budget       *policy.Budget
}

// Report is all that the report of a folder shows.
type Report struct {
	Options
	policy.Summary
	Folder   string
	Made     time.Time
	Headline phrase.Text
	Mark     policy.Mark
	Groups   []Group
	Sheet    Sheet
	Charts   []Chart
	Audit    Coverage
}

// Group is the findings of one rule.
type Group struct {
	Rule     policy.Rule
	Mark     policy.Mark
	Count    int
	Findings []Row
	Open     bool
}

// Unlisted returns how many findings there was no room for.
func (g Group) Unlisted() int { return g.Count - len(g.Findings) }

// Row is a finding in a table.
type Row struct {
	policy.Finding
	ID   int    // an anchor within the page, or 0
	Link string // to the file's own page, if it has one
}

// Coverage is how much of a folder has been checked against its baseline, and when.
type Coverage struct {
	*audit.Status // nil if nothing is recorded
	Fresh         int64
	Days          int
	Audits        []ledger.Audit
}

// New builds the report of a checked folder, and makes its thumbnails.
func New(ctx context.Context, st *store.Store, result *policy.Result, opts Options) (*Report, error) {
	r := &Report{Options: opts, Summary: result.Summary, Folder: filepath.Base(st.Dir()), Made: record.Now(), Charts: charts(result.Files)}
	r.Title = cmp.Or(r.Title, r.Folder)
	switch {
	case r.Verdict == policy.Fail:
		r.Mark, r.Headline = policy.Failed, phrase.Count(r.Errors, "%s error to correct", "%s errors to correct")
	case r.Matched == 0:
		r.Mark, r.Headline = policy.Unchecked, phrase.New("The policy is for none of these files")
	case r.Verdict == policy.Incomplete:
		r.Mark, r.Headline = policy.Unchecked, phrase.Count(r.NotChecked, "%s file could not be checked", "%s files could not be checked")
	case r.Warnings > 0:
		r.Headline = phrase.Count(r.Warnings, "No errors, and %s warning to look at", "No errors, and %s warnings to look at")
	default:
		r.Headline = phrase.New("No errors and no warnings")
	}
	anchors := r.group(result.Findings)
	r.Sheet = newSheet(result, anchors)
	if err := r.Sheet.illustrate(ctx, st.Dir(), opts.Thumbnails, opts.Budget); err != nil {
		return nil, err
	}
	return r, r.Audit.load(ctx, st, opts.AuditPeriod)
}

// group sorts the findings by rule, and returns the anchor of each path's gravest one.
func (r *Report) group(findings []policy.Finding) map[string]int {
	anchors, id := map[string]int{}, 0
	for _, rule := range policy.Rules() {
		g := Group{Rule: rule}
		for _, f := range findings {
			if f.Kind() != rule {
				continue
			}
			if g.Count, g.Mark = g.Count+1, max(g.Mark, f.Mark()); g.Count <= findingsOfARule {
				id++
				g.Findings = append(g.Findings, Row{Finding: f, ID: id})
				anchors[f.Path] = cmp.Or(anchors[f.Path], id)
			}
		}
		if g.Open = g.Count <= findingsUnfold; g.Count > 0 {
			r.Groups = append(r.Groups, g)
		}
	}
	slices.SortStableFunc(r.Groups, func(a, b Group) int { return cmp.Compare(b.Mark, a.Mark) })
	return anchors
}

func (c *Coverage) load(ctx context.Context, st *store.Store, period time.Duration) error {
	status, err := audit.StatusOf(ctx, st, period)
	if errors.Is(err, audit.ErrNoBaseline) {
		return nil
	} else if err != nil {
		return err
	}
	c.Status, c.Fresh, c.Days = status, status.Files-status.Overdue, int((period+24*time.Hour-1)/(24*time.Hour))
	if st.Ledger != nil {
		c.Audits, err = st.Ledger.Audits(ctx, st.Key("."), auditsShown)
	}
	return err
}
