package object

import (
	"fmt"
	"strings"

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
