package grammar

import (
	"fmt"
	"maps"
	"math/rand/v2"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/techmd/techmd/internal/testenv"
	"github.com/techmd/techmd/internal/xmltree"
)

func faultsOf(g *Grammar, root *xmltree.Element) (faults []string) {
	Checker{Fault: func(_ Kind, line int, message string) {
		faults = append(faults, fmt.Sprintf("%d: %s", line, message))
	}}.Check(g, root, root)
	return faults
}

func TestFaultsSayWhatAndWhere(t *testing.T) {
	const space = "http://www.loc.gov/VMD/"
	for body, want := range map[string]string{
		"<sound>Yes</sound>\n<sampling/>":                   "2: <sampling> must come before <sound>",
		"<sound>yes</sound>":                                `1: <sound> is "yes", but must be one of Yes | No`,
		"<byte_order> 01 </byte_order>":                     "",
		"<checksum><checksum_type/></checksum>":             "1: <checksum> lacks <checksum_datetime>|1: <checksum> lacks <checksum_value>",
		"<sampling><b/></sampling>":                         "1: <sampling> holds only text, not <b>",
		"<sampling/>loose":                                  `1: <file_data> cannot hold the text "loose"`,
		`<compression id="a"/>`:                             "1: <compression> cannot have the attribute id (it takes ID)",
		`<compression xmlns=""><codec_name/></compression>`: "1: <compression> is in no namespace, but belongs in " + space,
	} {
		root, err := xmltree.Parse(strings.NewReader(`<file_data xmlns="` + space + `">` + body + "</file_data>"))
		if err != nil {
			t.Fatal(err)
		}
		if got := strings.Join(faultsOf(All()[space], root), "|"); got != want {
			t.Errorf("%s: got %q, want %q", body, got, want)
		}
	}
}

// generator makes random documents from a grammar.
type generator struct {
	*rand.Rand
	serial int
}

var samples = []string{"7", "0.5", "true", "2024-02-29T23:59:59+01:00", "00:03:45.5", "2024-02", "(20050123)24:23", "3:2:1", "ita", "audio"}

func (r *generator) text(t *simple, local string) string {
	if t.values != nil {
		return t.values[r.IntN(len(t.values))]
	}
	if local == "lang" {
		return "it"
	}
	if r.serial++; t.valid == nil {
		return fmt.Sprintf("a%031d", r.serial) // at once an ID, a URI, Base64 and an MD5
	}
	fitting := slices.DeleteFunc(slices.Clone(samples), func(s string) bool { return !t.accepts(s) })
	return fitting[r.IntN(len(fitting))]
}

var prefixes = map[string]string{"": "", xmltree.XML: "xml"}

func (r *generator) element(p particle, depth int) *xmltree.Element {
	e := &xmltree.Element{Name: &xmltree.Name{Space: p.space, Local: p.local}}
	declare := func(prefix, local, space string) {
		e.Attrs = append(e.Attrs, xmltree.Attr{Name: &xmltree.Name{Space: xmltree.XMLNS, Prefix: prefix, Local: local}, Value: space})
	}
	declare("", "xmlns", p.space)
	for _, a := range p.model.attributes {
		if !a.required && r.IntN(2) == 0 {
			continue
		}
		prefix, fixed := prefixes[a.space]
		if !fixed {
			prefix = "x" + a.local
			declare("xmlns", prefix, a.space)
		}
		e.Attrs = append(e.Attrs, xmltree.Attr{Name: &xmltree.Name{Space: a.space, Local: a.local, Prefix: prefix}, Value: r.text(a.model.text, a.local)})
	}
	if p.model.text != nil {
		e.Text = r.text(p.model.text, p.local)
		return e
	}
	for _, child := range p.model.choices[r.IntN(len(p.model.choices))] {
		if !child.model.unchecked && (child.required || depth < 7 && r.IntN(3) > 0) {
			e.Children = append(e.Children, r.element(child, depth+1))
		}
		if child.twice {
			e.Children = append(e.Children, r.element(child, depth+1))
		}
	}
	return e
}

// mutate makes one change that a careless program might.
func (r *generator) mutate(root *xmltree.Element) string {
	var parents []*xmltree.Element
	root.Walk(func(e *xmltree.Element) bool {
		if len(e.Children) > 0 {
			parents = append(parents, e)
		}
		return true
	})
	if len(parents) == 0 {
		return "nothing"
	}
	e := parents[r.IntN(len(parents))]
	i := r.IntN(len(e.Children))
	child, kind := e.Children[i], r.IntN(5)
	switch {
	case kind == 0:
		e.Children = slices.Delete(e.Children, i, i+1)
		return "removed " + child.Local
	case kind == 1 && !strings.Contains(child.Markup(), "ID="):
		e.Children = slices.Insert(e.Children, i, child)
		return "repeated " + child.Local
	case kind == 2 && len(child.Attrs) > 1:
		last := len(child.Attrs) - 1
		name := child.Attrs[last].Local
		child.Attrs = child.Attrs[:last]
		return "removed the attribute " + name
	case kind == 3 && child.Text != "" && len(child.Text) != 32:
		child.Text = []string{"", "x", "-1", "1,5", "2023-02-29T00:00:00", child.Text + "x"}[r.IntN(6)]
		return fmt.Sprintf("set %s to %q", child.Local, child.Text)
	case i > 0:
		e.Children[i-1], e.Children[i] = child, e.Children[i-1]
		return "moved " + child.Local
	}
	return "nothing"
}

// TestVerdictsAreThoseOfTheSchemas holds each table to its official XML Schema.
func TestVerdictsAreThoseOfTheSchemas(t *testing.T) {
	schemas, xmllint := filepath.Join(testenv.Shared(t), "schemas"), testenv.Tool(t, "xmllint")
	for _, space := range slices.Sorted(maps.Keys(All())) {
		g, dir := All()[space], t.TempDir()
		r := generator{Rand: rand.New(rand.NewPCG(1, 2))}
		schema := "mets-all.xsd"
		if g.roots[0].local == "metadigit" {
			schema = "mag/metadigit.xsd"
		}
		args := []string{"--nonet", "--noout", "--schema", filepath.Join(schemas, schema)}
		var changes []string
		var faults [][]string
		for i := range 200 {
			root := r.element(g.roots[i%len(g.roots)], 0)
			changes = append(changes, r.mutate(root))
			markup := root.Markup()
			root, err := xmltree.Parse(strings.NewReader(markup))
			if err == nil {
				args = append(args, fmt.Sprintf("%d.xml", i))
				err = os.WriteFile(filepath.Join(dir, args[len(args)-1]), []byte(markup), 0o600)
			}
			if err != nil {
				t.Fatal(err)
			}
			faults = append(faults, faultsOf(g, root))
		}
		cmd := exec.Command(xmllint, args...)
		cmd.Dir, cmd.Env = dir, append(os.Environ(), "XML_CATALOG_FILES="+filepath.Join(schemas, "catalog.xml"))
		raw, _ := cmd.CombinedOutput() // it fails for the invalid ones
		out, invalid := "\n"+string(raw), 0
		for i, ours := range faults {
			if len(ours) > 0 {
				invalid++
			}
			if valid := strings.Contains(out, fmt.Sprintf("\n%d.xml validates", i)); valid != (len(ours) == 0) {
				_, theirs, _ := strings.Cut(out, fmt.Sprintf("\n%d.xml:", i))
				t.Errorf("%s, %s: we say %q, xmllint %.300q", space, changes[i], ours, theirs)
			}
		}
		if invalid < 20 || invalid > 180 {
			t.Errorf("%s: %d of %d documents are invalid, which tests only one side", space, invalid, len(faults))
		}
	}
}
