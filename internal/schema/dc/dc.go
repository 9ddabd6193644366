// Package dc holds a Dublin Core record. It is also the form in which a
// description passes from one profile to another.
package dc

import (
	"encoding/xml"

	"github.com/techmd/techmd/internal/schema/xmlenc"
	"github.com/techmd/techmd/internal/xmltree"
)

// The namespaces of the fifteen elements, and of the DCMI terms.
const (
	Namespace = "http://purl.org/dc/elements/1.1/"
	Terms     = "http://purl.org/dc/terms/"
)

// Record has the values of each element.
type Record struct {
	Identifier, Title, Creator, Publisher, Subject, Description, Contributor []string
	Date, Type, Format, Source, Language, Relation, Coverage, Rights         []string
}

// Element is one element's name and values.
type Element struct {
	Name   string
	Values *[]string
}

// Elements lists the record's elements in the order that MAG requires.
func (r *Record) Elements() []Element {
	return []Element{
		{"identifier", &r.Identifier}, {"title", &r.Title}, {"creator", &r.Creator}, {"publisher", &r.Publisher},
		{"subject", &r.Subject}, {"description", &r.Description}, {"contributor", &r.Contributor}, {"date", &r.Date},
		{"type", &r.Type}, {"format", &r.Format}, {"source", &r.Source}, {"language", &r.Language},
		{"relation", &r.Relation}, {"coverage", &r.Coverage}, {"rights", &r.Rights},
	}
}

// Read collects the children of parent that have the names of the elements.
func Read(parent *xmltree.Element) Record {
	var r Record
	for _, el := range r.Elements() {
		for _, child := range parent.All(el.Name) {
			if value := child.Value(); value != "" {
				*el.Values = append(*el.Values, value)
			}
		}
	}
	return r
}

// Fill gives each element that has no value those of other.
func (r *Record) Fill(other Record) {
	from := other.Elements()
	for i, el := range r.Elements() {
		if len(*el.Values) == 0 {
			*el.Values = *from[i].Values
		}
	}
}

// Empty reports whether no element has a value.
func (r *Record) Empty() bool {
	for _, el := range r.Elements() {
		if len(*el.Values) > 0 {
			return false
		}
	}
	return true
}

// EncodeXML writes the elements with no wrapper.
func (r *Record) EncodeXML(e *xmlenc.Encoder) {
	for _, el := range r.Elements() {
		for _, value := range *el.Values {
			write(e, Namespace, el.Name, value)
		}
	}
}

// License is the terms of use, as two DCMI terms.
type License struct {
	License, Rights string
}

// EncodeXML writes the terms with no wrapper.
func (l License) EncodeXML(e *xmlenc.Encoder) {
	write(e, Terms, "license", l.License)
	write(e, Terms, "rights", l.Rights)
}

func write(e *xmlenc.Encoder, space, name, value string) {
	if value != "" {
		e.Start(xml.Name{Space: space, Local: name})
		e.Text(value)
		e.End()
	}
}
