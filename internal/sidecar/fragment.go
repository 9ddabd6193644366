package sidecar

import (
	"bytes"
	"encoding/xml"

	"github.com/techmd/techmd/internal/record"
	"github.com/techmd/techmd/internal/schema/mets"
	"github.com/techmd/techmd/internal/schema/xmlenc"
)

// EncodeTechMD returns a record's techMD elements, each declaring the namespaces that it uses.
func EncodeTechMD(rec *record.Record) []byte {
	sections, _ := fragments(rec)
	var out []byte
	for _, section := range sections {
		out = append(out, fragment(struct {
			XMLName xml.Name `xml:"http://www.loc.gov/METS/ techMD"`
			mets.MDSec
		}{MDSec: section})...)
	}
	return out
}

// EncodeFile returns a record's entry for a fileSec.
func EncodeFile(rec *record.Record) []byte {
	_, file := fragments(rec)
	return fragment(struct {
		XMLName xml.Name `xml:"http://www.loc.gov/METS/ file"`
		mets.File
	}{File: file})
}

// fragment leaves out the XML declaration, so that the element can be pasted into a document.
func fragment[T any](element T) []byte {
	_, body, _ := bytes.Cut(xmlenc.Marshal(element), []byte("\n"))
	return body
}
