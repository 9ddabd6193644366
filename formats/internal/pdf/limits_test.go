package pdf_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/techmd/techmd/formats/internal/formattest"
	"github.com/techmd/techmd/formats/internal/pdf"
)

func TestLimitOnRevisions(t *testing.T) {
	revised := func(revisions int) *strings.Reader {
		var b strings.Builder
		b.WriteString(original)
		last := strings.Index(original, "xref")
		for range revisions - 1 {
			at := b.Len()
			fmt.Fprintf(&b, "xref\n0 0\ntrailer\n<</Root 1 0 R/Prev %d>>\nstartxref\n%d\n%%%%EOF\n", last, at)
			last = at
		}
		return strings.NewReader(b.String())
	}
	limit := formattest.Limit{Parse: pdf.Parse, Says: "cross-reference table cannot be read", Reads: 48 << 20}
	limit.Allows(t, revised(4096))
	limit.Refuses(t, revised(4097))
}

func TestLimitOnDecodedStreams(t *testing.T) {
	file := func(size int) *strings.Reader {
		object := "%PDF-1.5\n1 0 obj" + deflated("/Type/XRef/W[1 1 1]/Size 1", strings.Repeat("\x00", size)) + " endobj\n"
		return strings.NewReader(object + "startxref\n9\n%%EOF\n")
	}
	formattest.Limit{Parse: pdf.Parse, Ceiling: 4096, Says: "beyond what techmd reads", Reads: 32 << 10}.Refuses(t, file(4097))
}

func TestLimitOnOneObject(t *testing.T) {
	const table = "xref\n0 0\ntrailer\n<</Title("
	file := formattest.Repeated{Head: []byte("%PDF-1.4\n" + table), Unit: []byte(strings.Repeat("x", 4096)), Count: 1 << 28, Tail: []byte(")>>\nstartxref\n9\n%%EOF\n")}
	formattest.Limit{Parse: pdf.Parse, Ceiling: 64 << 10, Says: "beyond what techmd reads", Reads: 128 << 10}.Refuses(t, file)
}
