package rules

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/techmd/techmd/internal/testenv"
)

// Only the schema of MODS knows that it has no such element.
var schemaBreakage = breaks("schema", v12, `<typeOfResource>`, `<colour/>$0`)

func write(t testing.TB, path, content string) string {
	t.Helper()
	if err := os.MkdirAll(filepath.Dir(path), 0o700); err != nil {
		t.Fatal(err)
	}
	if err := os.WriteFile(path, []byte(content), 0o600); err != nil {
		t.Fatal(err)
	}
	return path
}

func TestSchemasFindWhatTheRulesLeaveToThem(t *testing.T) {
	testenv.Tool(t, "xmllint")
	opts := Options{Schemas: filepath.Join(testenv.Shared(t), "schemas")}
	for name, schema := range map[string]string{v12: "mets-all.xsd", museum: "mets-museid.xsd", record: "mag/metadigit.xsd"} {
		if report, err := CheckFile(t.Context(), filepath.Join("testdata", name+".xml"), opts); err != nil || len(report.Findings) > 0 || report.Schema != schema {
			t.Errorf("%s: %+v, %v", name, report, err)
		}
	}
	text, line := edit(t, fixture(t, schemaBreakage.document), schemaBreakage.edits...)
	report, err := CheckFile(t.Context(), write(t, filepath.Join(t.TempDir(), "--a b%.xml"), text), opts)
	if err != nil || rulesIn(report.Findings) != schemaBreakage.rule || report.Findings[0].Line != line {
		t.Errorf("want it alone, on line %d; got %v, %v", line, report.Findings, err)
	}
}

func TestSchemasThatCannotBeAppliedAreNoPass(t *testing.T) {
	testenv.Tool(t, "xmllint")
	const head = `<schema xmlns="http://www.w3.org/2001/XMLSchema" targetNamespace="http://www.loc.gov/METS/">`
	for cause, schema := range map[string]string{
		"holds none of":   "",
		"could not apply": head + `<element name="mets" type="nothing"/></schema>`,
		"needs a schema":  head + `<import namespace="urn:lost" schemaLocation="lost.xsd"/><element name="mets"/></schema>`,
	} {
		dir := filepath.Join(t.TempDir(), "my schemas")
		if schema != "" {
			write(t, filepath.Join(dir, "mets.xsd"), schema)
		}
		report, err := CheckFile(t.Context(), "testdata/mets.xml", Options{Schemas: dir})
		if err == nil || !strings.Contains(err.Error(), cause) || report.Schema != "" {
			t.Errorf("%s: got %v", cause, err)
		}
	}
}

func TestSchemasNeedXmllint(t *testing.T) {
	dir := t.TempDir()
	write(t, filepath.Join(dir, "mets.xsd"), "")
	t.Setenv("PATH", dir)
	if _, err := CheckFile(t.Context(), "testdata/mets.xml", Options{Schemas: dir}); err == nil || !strings.Contains(err.Error(), "needs xmllint") {
		t.Errorf("got %v", err)
	}
}
