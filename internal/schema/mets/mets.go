// Package mets holds METS 1.12 as types. Fields stand in the schema's order.
package mets

import (
	"encoding/xml"

	"github.com/techmd/techmd/internal/schema/premis"
	"github.com/techmd/techmd/internal/schema/xmlenc"
)

// Namespace is that of METS 1.
const Namespace = "http://www.loc.gov/METS/"

// Document is a METS document.
type Document struct {
	XMLName    xml.Name    `xml:"http://www.loc.gov/METS/ mets"`
	ObjID      string      `xml:"OBJID,attr"`
	Label      string      `xml:"LABEL,attr"`
	Type       string      `xml:"TYPE,attr"`
	Profile    string      `xml:"PROFILE,attr"`
	Header     Header      `xml:"metsHdr"`
	DmdSecs    []MDSec     `xml:"dmdSec"`
	AmdSecs    []AmdSec    `xml:"amdSec"`
	FileGroups []FileGroup `xml:"fileSec>fileGrp"`
	StructMaps []StructMap `xml:"structMap"`
}

// Header is metsHdr.
type Header struct {
	Created string  `xml:"CREATEDATE,attr"`
	Agents  []Agent `xml:"agent"`
}

// Agent is a person, body or program with a part in the document.
type Agent struct {
	Role      string   `xml:"ROLE,attr"`
	Type      string   `xml:"TYPE,attr"`
	OtherType string   `xml:"OTHERTYPE,attr"`
	Name      string   `xml:"name"`
	Notes     []string `xml:"note"`
}

// AmdSec groups administrative metadata. MoreTech and MoreEvents write sections too many to hold in memory.
type AmdSec struct {
	ID         string  `xml:"ID,attr"`
	TechMD     []MDSec `xml:"techMD"`
	MoreTech   xmlenc.Marshaler
	RightsMD   []MDSec `xml:"rightsMD"`
	SourceMD   []MDSec `xml:"sourceMD"`
	DigiprovMD []MDSec `xml:"digiprovMD"`
	MoreEvents xmlenc.Marshaler
}

// MDSec is a dmdSec, techMD, rightsMD, sourceMD or digiprovMD.
type MDSec struct {
	ID      string `xml:"ID,attr"`
	AdmID   string `xml:"ADMID,attr"`
	Created string `xml:"CREATED,attr"`
	Status  string `xml:"STATUS,attr"`
	Ref     MDRef  `xml:"mdRef"`
	Wrap    MDWrap `xml:"mdWrap"`
}

// MDRef points at metadata kept elsewhere.
type MDRef struct {
	ID      string `xml:"ID,attr"`
	LocType string `xml:"LOCTYPE,attr"`
	MDType  string `xml:"MDTYPE,attr"`
	Label   string `xml:"LABEL,attr"`
	Href    string `xml:"http://www.w3.org/1999/xlink href,attr"`
}

// MDWrap embeds metadata.
type MDWrap struct {
	MDType      string  `xml:"MDTYPE,attr"`
	OtherMDType string  `xml:"OTHERMDTYPE,attr"`
	Label       string  `xml:"LABEL,attr"`
	MIME        string  `xml:"MIMETYPE,attr"`
	Data        XMLData `xml:"xmlData"`
}

// XMLData holds one payload. Only PREMIS is read back.
type XMLData struct {
	Object *premis.Object `xml:"http://www.loc.gov/premis/v3 object"`
	Event  *premis.Event  `xml:"http://www.loc.gov/premis/v3 event"`
	// Other is any other schema's root: a struct with an XMLName, or an xmlenc.Marshaler.
	Other any `xml:",any"`
}

// FileGroup is fileGrp.
type FileGroup struct {
	ID     string      `xml:"ID,attr"`
	Use    string      `xml:"USE,attr"`
	AdmID  string      `xml:"ADMID,attr"`
	Groups []FileGroup `xml:"fileGrp"`
	Files  []File      `xml:"file"`
}

// File is one entry of the fileSec.
type File struct {
	ID           string   `xml:"ID,attr"`
	MIME         string   `xml:"MIMETYPE,attr"`
	Size         *int64   `xml:"SIZE,attr"`
	Created      string   `xml:"CREATED,attr"`
	Checksum     string   `xml:"CHECKSUM,attr"`
	ChecksumType string   `xml:"CHECKSUMTYPE,attr"`
	AdmID        string   `xml:"ADMID,attr"`
	DmdID        string   `xml:"DMDID,attr"`
	GroupID      string   `xml:"GROUPID,attr"`
	Seq          int      `xml:"SEQ,attr"`
	Location     Location `xml:"FLocat"`
}

// Location is an FLocat or an mptr.
type Location struct {
	Type string `xml:"LOCTYPE,attr"`
	Href string `xml:"http://www.w3.org/1999/xlink href,attr"`
}

// StructMap is a structural map.
type StructMap struct {
	Type string `xml:"TYPE,attr"`
	Div  *Div   `xml:"div"`
}

// Div is a division of a structural map.
type Div struct {
	ID       string        `xml:"ID,attr"`
	Type     string        `xml:"TYPE,attr"`
	Order    int           `xml:"ORDER,attr"`
	Label    string        `xml:"LABEL,attr"`
	DmdID    string        `xml:"DMDID,attr"`
	AdmID    string        `xml:"ADMID,attr"`
	Pointers []Location    `xml:"mptr"`
	Files    []FilePointer `xml:"fptr"`
	Divs     []Div         `xml:"div"`
}

// FilePointer is fptr.
type FilePointer struct {
	FileID string `xml:"FILEID,attr"`
	Area   *Area  `xml:"area"`
}

// Area is part of a file: a rectangle, or a range of time or bytes.
type Area struct {
	FileID string `xml:"FILEID,attr"`
	Shape  string `xml:"SHAPE,attr"`
	Coords string `xml:"COORDS,attr"`
	Begin  string `xml:"BEGIN,attr"`
	End    string `xml:"END,attr"`
	Unit   string `xml:"BETYPE,attr"`
}
