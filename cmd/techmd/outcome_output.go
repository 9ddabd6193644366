package main

import (
	"strings"

	"github.com/techmd/techmd/internal/audit"
	"github.com/techmd/techmd/internal/names"
)

// outcomeSummary is the last line of JSON from accept and repair.
type outcomeSummary struct {
	Actions  map[audit.Action]int64 `json:"actions"`
	Complete bool                   `json:"complete"`
}

// outcomePrinter writes what accept and repair do, and sets the exit status.
type outcomePrinter struct {
	*app
	summary outcomeSummary
	bar     *progress
}

var actionStatus = map[audit.Action]int{audit.ActionPlanned: exitFinding, audit.ActionLeft: exitFinding, audit.ActionFailed: exitFailure}

func newOutcomePrinter(a *app) *outcomePrinter {
	return &outcomePrinter{app: a, summary: outcomeSummary{Actions: map[audit.Action]int64{}}, bar: &progress{}}
}

func (p *outcomePrinter) print(o *audit.Outcome) error {
	p.summary.Actions[o.Action]++
	p.raise(actionStatus[o.Action])
	if p.flags.json {
		return p.json.Encode(o)
	}
	if p.flags.quiet && actionStatus[o.Action] == exitOK {
		return nil
	}
	line := names.Display(o.Path)
	if o.To != "" {
		line += " -> " + names.Display(o.To)
	}
	var notes []string
	if len(o.From) > 0 {
		notes = append(notes, "from "+strings.Join(o.From, " and "))
	}
	if o.Message != "" {
		notes = append(notes, o.Message)
	}
	if o.Quarantine != "" {
		notes = append(notes, "the old file is kept as "+names.Display(o.Quarantine))
	}
	if line += " (" + string(o.Verdict) + ")"; len(notes) > 0 {
		line += ": " + strings.Join(notes, "; ")
	}
	p.bar.println(p.app, string(o.Action)+strings.Repeat(" ", 10-len(o.Action))+line)
	return nil
}

func (p *outcomePrinter) end(err error) error {
	if p.summary.Complete = err == nil && p.status < exitFailure; p.flags.json {
		return printSummary(p.app, p.summary)
	}
	return nil
}
