package main

import (
	"cmp"
	"fmt"
	"maps"
	"path/filepath"
	"slices"
	"strings"

	"github.com/dustin/go-humanize"

	"github.com/techmd/techmd/formats/media"
	"github.com/techmd/techmd/internal/names"
	"github.com/techmd/techmd/internal/pipeline"
)

// mostWarnings is how many warnings a summary lists. It lists every error.
const mostWarnings = 20

// scanSummary is the last line of JSON.
type scanSummary struct {
	Files     int64                    `json:"files"`
	Bytes     int64                    `json:"bytes"`
	BytesRead int64                    `json:"bytes_read"`
	States    map[pipeline.State]int64 `json:"states,omitempty"`
	Damaged   int64                    `json:"damaged"`
	Findings  int64                    `json:"findings"`
	Failures  int64                    `json:"failures"`
	Complete  bool                     `json:"complete"`
}

func (s *scanSummary) add(r *pipeline.Result) {
	if s.States == nil {
		s.States = map[pipeline.State]int64{}
	}
	s.States[r.State]++
	if r.Size != nil {
		s.Files, s.Bytes = s.Files+1, s.Bytes+*r.Size
	}
	if r.Status == media.Damaged {
		s.Damaged++
	}
	if r.Failed() {
		s.Failures++
	} else if r.IsFinding() {
		s.Findings++
	}
}

// scanTally is the summary for people: by format, with the problems.
type scanTally struct {
	scanSummary
	formats          map[string]*scanSummary
	errors, warnings []string
	bags             []*pipeline.Result
	moreWarnings     int64
}

func newScanTally() *scanTally { return &scanTally{formats: map[string]*scanSummary{}} }

func (t *scanTally) add(r *pipeline.Result) {
	if t.scanSummary.add(r); r.Bag != nil {
		t.bags = append(t.bags, r)
	}
	if r.Size != nil {
		format := cmp.Or(r.Format, "other")
		if t.formats[format] == nil {
			t.formats[format] = &scanSummary{}
		}
		t.formats[format].add(r)
	}
	for _, p := range r.Problems {
		line := names.Display(r.Path) + ": " + describeProblem(p)
		switch {
		case p.Severity == media.Error:
			t.errors = append(t.errors, line)
		case len(t.warnings) < mostWarnings:
			t.warnings = append(t.warnings, line)
		default:
			t.moreWarnings++
		}
	}
}

func describeProblem(p media.Problem) string {
	if p.Offset != nil && *p.Offset > 0 {
		return fmt.Sprintf("%s: %s (at byte %d)", p.Code, p.Message, *p.Offset)
	}
	return p.Code + ": " + p.Message
}

func (t *scanTally) print(a *app, dir string, finished bool) {
	if a.flags.quiet {
		for _, line := range t.errors {
			a.printf("%s\n", line)
		}
		return
	}
	if len(t.States) == 0 {
		return
	}
	if t.Files > 0 || t.bags == nil {
		a.printf("%s: %s, %s (%s)\n", names.Display(dir), count(t.Files, "file"), size(t.Bytes), describeCounts(t.States))
	}
	for _, format := range slices.Sorted(maps.Keys(t.formats)) {
		f := t.formats[format]
		printFormatRow(a, 10, format, f.Files, f.Bytes, f.Damaged)
	}
	for _, r := range t.bags {
		a.printf("%s is %s (%s verified).\n", names.Display(filepath.Join(dir, r.Path)), r.Bag, count(r.Bag.Files, "file"))
	}
	if t.moreWarnings > 0 {
		t.warnings = append(t.warnings, fmt.Sprintf("and %s more, which --json lists", humanize.Comma(t.moreWarnings)))
	}
	printList(a, "Warnings:", t.warnings)
	printList(a, "Problems:", t.errors)
	if t.States[pipeline.StateAdopted] > 0 {
		a.printf("Adopted sidecars are taken on trust where size and time match; techmd audit checks the content.\n")
	}
	if len(t.errors) == 0 && finished {
		a.printf("No problems.\n")
	}
}

// describeCounts gives "12 new, 3 unchanged", the commonest first.
func describeCounts[K ~string](counts map[K]int64) string {
	keys := slices.SortedFunc(maps.Keys(counts), func(x, y K) int { return cmp.Or(cmp.Compare(counts[y], counts[x]), cmp.Compare(x, y)) })
	parts := make([]string, len(keys))
	for i, key := range keys {
		parts[i] = humanize.Comma(counts[key]) + " " + string(key)
	}
	return strings.Join(parts, ", ")
}

func printList(a *app, title string, lines []string) {
	if len(lines) > 0 {
		a.printf("%s\n", title)
	}
	for _, line := range lines {
		a.printf("  %s\n", line)
	}
}

func printFormatRow(a *app, width int, format string, files, bytes, damaged int64) {
	a.printf("  %-*s %9s %10s", width, format, humanize.Comma(files), size(bytes))
	if damaged > 0 {
		a.printf("  %s damaged", humanize.Comma(damaged))
	}
	a.printf("\n")
}
