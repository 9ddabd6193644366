// Package finding is the result of a failed rule, as check and validate print it.
package finding

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"
	"strings"
	"unicode"
)

// Severity tells a requirement from a recommendation.
type Severity string

// The severities. Only an Error fails a run.
const (
	Error   Severity = "error"
	Warning Severity = "warning"
)

// Finding is one place where one rule is broken.
type Finding struct {
	Rule     string   `json:"rule"`
	Severity Severity `json:"severity"`
	Path     string   `json:"path"`
	Line     int      `json:"line,omitempty"`
	Message  string   `json:"message"` // what is wrong, and what to change
}

// String returns the finding as one line, "path:line: severity: message [rule]".
// Control characters are escaped, so that a file's text cannot steer a terminal.
func (f Finding) String() string {
	place := f.Path
	if f.Line > 0 {
		place += ":" + strconv.Itoa(f.Line)
	}
	var b strings.Builder
	for _, r := range fmt.Sprintf("%s: %s: %s [%s]", place, f.Severity, f.Message, f.Rule) {
		if unicode.IsControl(r) {
			b.WriteString(strings.Trim(strconv.QuoteRune(r), "'"))
		} else {
			b.WriteRune(r)
		}
	}
	return b.String()
}

// Sort puts findings in order of path, line, rule and message.
func Sort(list []Finding) {
	slices.SortFunc(list, func(a, b Finding) int {
		return cmp.Or(cmp.Compare(a.Path, b.Path), cmp.Compare(a.Line, b.Line), cmp.Compare(a.Rule, b.Rule), cmp.Compare(a.Message, b.Message))
	})
}

// Count returns how many of the findings are errors and how many are warnings.
func Count(list []Finding) (errors, warnings int) {
	for _, f := range list {
		if f.Severity == Error {
			errors++
		}
	}
	return errors, len(list) - errors
}
