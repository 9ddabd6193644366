package textfile

import (
	"bufio"
	"io"
	"strings"
	"unicode"
)

// CSVWriter writes a table for Excel: UTF-8 with a byte-order mark, commas and
// CRLF. A cell that could be taken for a formula gets an apostrophe before it,
// which CSVReader removes.
type CSVWriter struct{ w *bufio.Writer }

// NewCSVWriter returns a writer to w. Call Flush after the last row.
func NewCSVWriter(w io.Writer) *CSVWriter {
	c := &CSVWriter{w: bufio.NewWriter(w)}
	_, _ = c.w.WriteString(bom) // a bufio.Writer keeps its error for Write and Flush
	return c
}

// Write writes one row. Bytes that are not UTF-8, and NULs, become U+FFFD.
func (c *CSVWriter) Write(cells ...string) error {
	written := make([]string, len(cells))
	for i, cell := range cells {
		cell = strings.ReplaceAll(strings.ToValidUTF8(cell, "\ufffd"), "\x00", "\ufffd")
		if looksLikeFormula(cell) {
			cell = "'" + cell
		}
		// Semicolons and tabs are quoted too: they separate cells in other locales.
		if strings.ContainsAny(cell, "\",;\t\r\n"+bom) || cell != strings.TrimSpace(cell) {
			cell = `"` + strings.ReplaceAll(cell, `"`, `""`) + `"`
		}
		written[i] = cell
	}
	_, err := c.w.WriteString(strings.Join(written, ",") + "\r\n")
	return err
}

// Flush writes what is buffered and returns the first error of any write.
func (c *CSVWriter) Flush() error { return c.w.Flush() }

// looksLikeFormula looks past apostrophes, so that a cell that really begins
// with one gets another and is read back unchanged.
func looksLikeFormula(cell string) bool {
	cell = strings.TrimLeftFunc(cell, func(r rune) bool { return r == '\'' || unicode.IsSpace(r) })
	return strings.IndexAny(cell, "=+-@＝＋－＠") == 0
}

func unguard(cell string) string {
	if looksLikeFormula(cell) {
		return strings.TrimPrefix(cell, "'")
	}
	return cell
}
