package object

import (
	"fmt"
	"regexp"
	"strings"
	"unicode/utf8"

	"github.com/techmd/techmd/internal/finding"
	"github.com/techmd/techmd/internal/textfile"
)

// UnreadColumns warns of each heading that is none of the columns, so that a misspelt one is not lost in silence.
func UnreadColumns(path string, table *textfile.CSVReader, columns []textfile.Column) []finding.Finding {
	read := map[int]bool{}
	for _, c := range columns {
		read[table.Index(c.Name)] = true
	}
	var list []finding.Finding
	for i, heading := range table.Header {
		if !read[i] && strings.TrimSpace(heading) != "" {
			list = append(list, finding.Finding{
				Rule: "unread-column", Severity: finding.Warning, Path: path, Line: table.HeaderLine,
				Message: fmt.Sprintf("the column %q is not read: rename it if it should be", heading),
			})
		}
	}
	return list
}

// formulaError is what a spreadsheet shows, in English or Italian, for a formula that failed.
var formulaError = regexp.MustCompile(`^#(N/[AD]|R[EI]F!|VALUE!|VALORE!|N[AO]ME\?|DIV/0!|NUM!)$`)

// DoubtfulCells warns of a row's cells that are read, but most likely not as their author meant.
func DoubtfulCells(path string, row textfile.Row, columns []textfile.Column) []finding.Finding {
	var list []finding.Finding
	for _, c := range columns {
		text, message := row.Get(c.Name), ""
		switch raw := strings.TrimSpace(row.Raw(c.Name)); {
		case formulaError.MatchString(text):
			message = "it is a formula's error: correct the cell"
		case raw != text && unlikeWindows1252(raw):
			message = "it is read as Windows-1252, but seems to be in another encoding or in two: save the table as UTF-8"
		default:
			continue
		}
		list = append(list, finding.Finding{
			Rule: "doubtful-cell", Severity: finding.Warning, Path: path, Line: row.Line, Message: fmt.Sprintf("%s is %q; %s", c.Name, text, message),
		})
	}
	return list
}

// unlikeWindows1252 reports whether bytes hold a UTF-8 letter, or a longer run outside ASCII than western words have.
func unlikeWindows1252(raw string) bool {
	run := 0
	for _, r := range raw {
		if run++; r < utf8.RuneSelf {
			run = 0
		} else if r != utf8.RuneError || run == 4 {
			return true
		}
	}
	return false
}
