package rules

import (
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/techmd/techmd/internal/testenv"
)

// largeObject returns a sound ECO-MiC 1.1 document with one page for each of n images.
func largeObject(t testing.TB, n int) string {
	var b strings.Builder
	rest := fixture(t, v11)
	for _, part := range []string{`<techMD.*</techMD>`, `<file .*</file>`, `<div TYPE="FILE".*?</div>`} {
		at := regexp.MustCompile("(?s)" + part).FindStringIndex(rest)
		form := strings.NewReplacer(`"image"`, `"image%[1]d"`, `"page"`, `"page%[1]d"`, `"first"`, `"div%[1]d"`,
			`ORDER="0"`, `ORDER="%[1]d"`, `1.tif`, `%[1]d.tif`).Replace(rest[at[0]:at[1]]) + "\n"
		b.WriteString(rest[:at[0]])
		for i := range n {
			fmt.Fprintf(&b, form, i)
		}
		rest = rest[at[1]:]
	}
	return b.String() + rest
}

func TestAFaultDeepInALargeObjectIsFoundOnItsLine(t *testing.T) {
	text, line := edit(t, largeObject(t, 2500), `FILEID="page2400"`, `FILEID="page9999"`)
	if got := mustCheck(t, text, Options{}).Findings; len(got) != 1 || got[0].Line != line || line < 1<<16 {
		t.Errorf("want one finding on line %d, got %v", line, got)
	}
}

// BenchmarkLargeObject sets the rules beside xmllint's check of the schemas alone.
func BenchmarkLargeObject(b *testing.B) {
	text := largeObject(b, 20_000)
	path := write(b, filepath.Join(b.TempDir(), "doc.xml"), text)
	b.Run("techmd", func(b *testing.B) {
		b.SetBytes(int64(len(text)))
		for b.Loop() {
			if report, err := CheckFile(b.Context(), path, Options{}); err != nil || len(report.Findings) > 0 {
				b.Fatal(report.Findings, err)
			}
		}
	})
	b.Run("xmllint", func(b *testing.B) {
		schemas, xmllint := filepath.Join(testenv.Shared(b), "schemas"), testenv.Tool(b, "xmllint")
		b.SetBytes(int64(len(text)))
		for b.Loop() {
			cmd := exec.Command(xmllint, "--nonet", "--noout", "--schema", filepath.Join(schemas, "mets-all.xsd"), path)
			cmd.Env = append(os.Environ(), "XML_CATALOG_FILES="+filepath.Join(schemas, "catalog.xml"))
			must(b, cmd.Run())
		}
	})
}
