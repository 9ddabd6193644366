package main

import (
	"fmt"
	"path"
	"path/filepath"
	"time"

	"github.com/techmd/techmd/internal/audit"
	"github.com/techmd/techmd/internal/names"
	"github.com/techmd/techmd/internal/record"
)

// auditPrinter writes verdicts as they come, and sets the exit status.
type auditPrinter struct {
	*app
	strict   bool
	manyDirs bool
	total    audit.Summary
	warnings int
}

// auditLine is a verdict in JSON. Dir tells apart the verdicts of several folders.
type auditLine struct {
	Dir string `json:"dir,omitempty"`
	*audit.Result
}

func (p *auditPrinter) print(dir string, r *audit.Result, bar *progress) error {
	status := exitOK
	if r.Verdict.IsFailure() {
		status = exitFailure
	} else if r.Verdict.IsFinding() || r.Verdict == record.VerdictNew && p.strict {
		status = exitFinding
	}
	p.raise(status)
	p.total.Add(r)
	if !p.manyDirs {
		dir = ""
	}
	if p.flags.json {
		return p.json.Encode(auditLine{dir, r})
	}
	shown := names.Display(path.Join(filepath.ToSlash(dir), r.Path))
	switch {
	case r.To != "":
		bar.println(p.app, fmt.Sprintf("%-10s %s -> %s", r.Verdict, shown, names.Display(r.To)))
	case len(r.Ranges) > 0:
		bar.println(p.app, fmt.Sprintf("%-10s %s: %s; %s", r.Verdict, shown, audit.DescribeRanges(r.Ranges), r.Message))
	case status != exitOK || r.Verdict == record.VerdictNew && !p.flags.quiet:
		bar.println(p.app, fmt.Sprintf("%-10s %s: %s", r.Verdict, shown, r.Message))
	}
	if r.Warning != "" && !p.flags.quiet {
		if p.warnings++; p.warnings <= mostWarnings {
			bar.println(p.app, fmt.Sprintf("%-10s %s: %s", "warning", shown, r.Warning))
		}
	}
	return nil
}

func (p *auditPrinter) endFolder(dir string, s audit.Summary, err error) {
	p.total.NotDue, p.total.Remaining = p.total.NotDue+s.NotDue, p.total.Remaining+s.Remaining
	if p.total.Complete = p.total.Complete && s.Complete && err == nil; !s.Resumed.IsZero() {
		p.total.Resumed = s.Resumed
	}
	if p.flags.json || p.flags.quiet || s.Files+s.NotDue+s.Remaining == 0 && err != nil {
		return
	}
	if p.warnings > mostWarnings {
		p.printf("%s more, which --json lists\n", count(int64(p.warnings-mostWarnings), "warning"))
	}
	p.warnings = 0
	if s.Files == 0 {
		p.printf("%s: no file was checked\n", names.Display(dir))
	} else {
		p.printf("%s: %s (%s read)\n", names.Display(dir), describeCounts(s.Verdicts), size(s.Bytes))
	}
	switch {
	case !s.Resumed.IsZero():
		p.printf("This continues the audit begun %s, which had passed %s; --restart checks them all.\n",
			s.Resumed.Local().Format(time.DateTime), count(s.NotDue, "file"))
	case s.NotDue > 0:
		p.printf("Not due yet: %s.\n", count(s.NotDue, "file"))
	}
	if s.Remaining > 0 {
		p.printf("Left for the next run: %s.\n", count(s.Remaining, "file"))
	}
}

func (p *auditPrinter) end() error {
	if !p.flags.json {
		return nil
	}
	return printSummary(p.app, p.total)
}
