// Package premis holds the PREMIS 3 object and event as types.
package premis

import (
	"encoding/xml"

	"github.com/techmd/techmd/internal/schema/xmlenc"
)

// Namespace is that of PREMIS 3.
const Namespace = "http://www.loc.gov/premis/v3"

// FileType is the xsi:type of an object that is a file.
const FileType = "premis:file"

// Object describes one file.
type Object struct {
	XMLName         xml.Name        `xml:"http://www.loc.gov/premis/v3 object"`
	Type            string          `xml:"http://www.w3.org/2001/XMLSchema-instance type,attr"`
	IdentifierType  string          `xml:"objectIdentifier>objectIdentifierType"`
	Identifier      string          `xml:"objectIdentifier>objectIdentifierValue"`
	Characteristics Characteristics `xml:"objectCharacteristics"`
}

// Characteristics is objectCharacteristics.
type Characteristics struct {
	Fixity        []Fixity  `xml:"fixity"`
	Size          *int64    `xml:"size"`
	FormatName    string    `xml:"format>formatDesignation>formatName"`
	FormatVersion string    `xml:"format>formatDesignation>formatVersion"`
	Extension     Extension `xml:"objectCharacteristicsExtension"`
}

// Fixity is one digest.
type Fixity struct {
	Algorithm string `xml:"messageDigestAlgorithm"`
	Digest    string `xml:"messageDigest"`
}

// Extension holds elements of another namespace.
type Extension struct {
	Nodes []xmlenc.Node `xml:",any"`
}

// Event is something done to an object.
type Event struct {
	XMLName        xml.Name    `xml:"http://www.loc.gov/premis/v3 event"`
	IdentifierType string      `xml:"eventIdentifier>eventIdentifierType"`
	Identifier     string      `xml:"eventIdentifier>eventIdentifierValue"`
	Type           string      `xml:"eventType"`
	DateTime       string      `xml:"eventDateTime"`
	Detail         string      `xml:"eventDetailInformation>eventDetail"`
	Extension      Extension   `xml:"eventDetailInformation>eventDetailExtension"`
	Outcome        string      `xml:"eventOutcomeInformation>eventOutcome"`
	OutcomeNote    string      `xml:"eventOutcomeInformation>eventOutcomeDetail>eventOutcomeDetailNote"`
	Agents         []AgentLink `xml:"linkingAgentIdentifier"`
	ObjectType     string      `xml:"linkingObjectIdentifier>linkingObjectIdentifierType"`
	Object         string      `xml:"linkingObjectIdentifier>linkingObjectIdentifierValue"`
}

// AgentLink names who or what did an event.
type AgentLink struct {
	Type  string `xml:"linkingAgentIdentifierType"`
	Value string `xml:"linkingAgentIdentifierValue"`
}
