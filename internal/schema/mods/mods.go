// Package mods holds the part of MODS 3 that METS ECO-MiC uses.
package mods

import "encoding/xml"

// Namespace is that of MODS 3.
const Namespace = "http://www.loc.gov/mods/v3"

// Record is the root element.
type Record struct {
	XMLName     xml.Name   `xml:"http://www.loc.gov/mods/v3 mods"`
	Identifiers []Typed    `xml:"identifier"`
	Source      string     `xml:"recordInfo>recordContentSource"`
	Types       []string   `xml:"typeOfResource"`
	Titles      []Title    `xml:"titleInfo"`
	Abstract    string     `xml:"abstract"`
	Names       []Name     `xml:"name"`
	Languages   []Language `xml:"language"`
	Origin      Origin     `xml:"originInfo"`
	Form        string     `xml:"physicalDescription>form"`
	Extent      string     `xml:"physicalDescription>extent"`
	Subjects    []Subject  `xml:"subject"`
	Notes       []Typed    `xml:"note"`
	Location    Typed      `xml:"location>physicalLocation"`
	Shelfmark   string     `xml:"location>shelfLocator"`
	Access      Typed      `xml:"accessCondition"`
	Related     []Related  `xml:"relatedItem"`
}

// Typed is text with a type attribute.
type Typed struct {
	Type  string `xml:"type,attr"`
	Value string `xml:",chardata"`
}

// TypedIf returns the text with its type, or nothing to write if there is no text.
func TypedIf(kind, value string) Typed {
	if value == "" {
		return Typed{}
	}
	return Typed{Type: kind, Value: value}
}

// Title is titleInfo.
type Title struct {
	Title string `xml:"title"`
}

// Name is a person or a body, and their part in the object.
type Name struct {
	Parts []Typed `xml:"namePart"`
	Role  Typed   `xml:"role>roleTerm"`
}

// Language is that of the content.
type Language struct {
	Term string `xml:"languageTerm"`
}

// Origin is originInfo.
type Origin struct {
	Publishers []string `xml:"publisher"`
	Issued     []Date   `xml:"dateIssued"`
	Created    []Date   `xml:"dateCreated"`
	Display    []string `xml:"displayDate"`
}

// Date is a date, or the "start" or "end" of a range.
type Date struct {
	Point string `xml:"point,attr"`
	Value string `xml:",chardata"`
}

// Subject is one topic.
type Subject struct {
	Topic string `xml:"topic"`
}

// Related is a relatedItem, known by its title.
type Related struct {
	OtherType string `xml:"otherType,attr"`
	Title     string `xml:"titleInfo>title"`
}
