// Package vra holds the part of VRA Core 4 that MuseiD-Italia uses. Fields
// stand in the schema's order. A set may not hold its display text alone.
package vra

import (
	"github.com/techmd/techmd/internal/schema/xmlenc"
)

// Namespace is that of VRA Core 4.
const Namespace = "http://www.vraweb.org/vracore4.htm"

// Records are a work or a collection, and its images.
type Records struct {
	Work       *Record  `xml:"http://www.vraweb.org/vracore4.htm work"`
	Collection *Record  `xml:"http://www.vraweb.org/vracore4.htm collection"`
	Images     []Record `xml:"http://www.vraweb.org/vracore4.htm image"`
}

// EncodeXML writes the records with no wrapper, as the profile's example has them.
func (r *Records) EncodeXML(e *xmlenc.Encoder) { e.Fields(r) }

// Record describes a work, a collection or an image.
type Record struct {
	ID           string        `xml:"id,attr"`
	RefID        string        `xml:"refid,attr"`
	Source       string        `xml:"source,attr"`
	Agents       []Agent       `xml:"agentSet>agent"`
	DateDisplay  string        `xml:"dateSet>display"`
	Date         Dates         `xml:"dateSet>date"`
	Descriptions []Text        `xml:"descriptionSet>description"`
	Location     Location      `xml:"locationSet>location"`
	Measurements []Measurement `xml:"measurementsSet>measurements"`
	Relations    []Relation    `xml:"relationSet>relation"`
	Card         Text          `xml:"sourceSet>source>name"`
	Terms        []Text        `xml:"subjectSet>subject>term"`
	Titles       []Text        `xml:"titleSet>title"`
	WorkTypes    []Text        `xml:"worktypeSet>worktype"`
}

// Text is an element with VRA's global attributes.
type Text struct {
	Type   string `xml:"type,attr"`
	Source string `xml:"source,attr"`
	Vocab  string `xml:"vocab,attr"`
	RefID  string `xml:"refid,attr"`
	Lang   string `xml:"http://www.w3.org/XML/1998/namespace lang,attr"`
	Value  string `xml:",chardata"`
}

// Agent is a maker.
type Agent struct {
	Dates Dates `xml:"dates"`
	Name  Text  `xml:"name"`
	Role  Text  `xml:"role"`
}

// Dates is a range of ISO 8601 dates.
type Dates struct {
	Type     string `xml:"type,attr"`
	Earliest string `xml:"earliestDate"`
	Latest   string `xml:"latestDate"`
}

// Location is where a work is kept.
type Location struct {
	Type  string `xml:"type,attr"`
	RefID Text   `xml:"refid"`
	Names []Text `xml:"name"`
}

// Measurement is one dimension.
type Measurement struct {
	Type  string `xml:"type,attr"`
	Unit  string `xml:"unit,attr"`
	Value string `xml:",chardata"`
}

// Relation points at a record in this document, or at a file that holds one.
type Relation struct {
	Type   string `xml:"type,attr"`
	RelIDs string `xml:"relids,attr"`
	Href   string `xml:"href,attr"`
	Value  string `xml:",chardata"`
}
