package main

import (
	"encoding/xml"
	"strings"

	"github.com/techmd/techmd/formats/media"
	"github.com/techmd/techmd/internal/names"
	"github.com/techmd/techmd/internal/pipeline"
	"github.com/techmd/techmd/internal/schema/xmlenc"
)

// printFacts lists a file's facts under their JSON names.
func printFacts(a *app, r *pipeline.Result) {
	if a.flags.quiet {
		for _, p := range r.Problems {
			if p.Severity == media.Error {
				a.printf("%s: %s\n", names.Display(r.Path), describeProblem(p))
			}
		}
		return
	}
	a.printf("%s\n", names.Display(r.Path))
	facts := *r
	facts.Path, facts.PathEncoded, facts.Problems = "", "", nil
	printNode(a, xmlenc.NodeOf(xml.Name{}, &facts), "  ")
	for _, p := range r.Problems {
		a.printf("  %s %s\n", p.Severity, describeProblem(p))
	}
}

func printNode(a *app, node xmlenc.Node, indent string) {
	const valueColumn = 24
	for _, attr := range node.Attrs {
		value := strings.ReplaceAll(attr.Value, "\n", "\n"+strings.Repeat(" ", valueColumn+1))
		a.printf("%-*s %s\n", valueColumn, indent+attr.Name.Local, value)
	}
	for _, child := range node.Children {
		a.printf("%s%s\n", indent, child.XMLName.Local)
		printNode(a, child, indent+"  ")
	}
}
