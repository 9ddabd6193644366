// Package metsrights holds a METSRights declaration.
package metsrights

import "encoding/xml"

// Namespace is that of METSRights.
const Namespace = "http://cosimo.stanford.edu/sdr/metsrights/"

// Declaration is the root element.
type Declaration struct {
	XMLName xml.Name `xml:"http://cosimo.stanford.edu/sdr/metsrights/ RightsDeclarationMD"`
	Holders []Holder `xml:"RightsHolder"`
	Context Context  `xml:"Context"`
}

// Holder is a holder of rights. Its ID is an xsd:ID.
type Holder struct {
	ID      string `xml:"RIGHTSHOLDERID,attr"`
	Name    string `xml:"RightsHolderName"`
	Address string `xml:"RightsHolderContact>RightsHolderContactAddress"`
	Email   string `xml:"RightsHolderContact>RightsHolderContactEmail"`
}

// Context is a class of users. Its ID is an xsd:ID.
type Context struct {
	Class     string `xml:"CONTEXTCLASS,attr"`
	OtherType string `xml:"OTHERCONTEXTTYPE,attr"`
	ID        string `xml:"CONTEXTID,attr"`
	User      string `xml:"UserName"`
}
