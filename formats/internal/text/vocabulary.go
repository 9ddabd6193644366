package text

import (
	"bytes"
	"cmp"
	"regexp"
	"strings"

	"github.com/techmd/techmd/formats/internal/source"
)

var (
	altoSchema    = regexp.MustCompile(`(?i)alto[-_]?v?(\d+)[-._](\d+)\.xsd`)
	altoNamespace = regexp.MustCompile(`/alto/ns-v(\d+)`)
	// nameAndVersion splits "tesseract 5.3.0".
	nameAndVersion = regexp.MustCompile(`^(.*?\S)\s+v?(\d\S*)$`)
)

const (
	pageNamespace = "http://schema.primaresearch.org/PAGE/gts/pagecontent/"
	teiNamespace  = "http://www.tei-c.org/ns/1.0"
)

type software struct{ name, version []byte }

// vocabulary learns from a document's elements what language it is in and what program read the page.
type vocabulary struct {
	root            string
	markup, version string
	system          string // hOCR's ocr-system

	// ALTO names the OCR program in an ocrProcessingStep or, from version 4, in one of any number of Processing elements.
	ocr, firstProcess, process software
	step                       *software
	category                   []byte
	into                       *[]byte // where the text being read goes
}

func (v *vocabulary) start(t *tag) {
	name := localName(t.name)
	switch {
	case v.root == "":
		v.readRoot(t)
	case v.markup == "ALTO":
		v.startALTO(name)
	case v.root != "html":
	case string(name) == "meta":
		switch strings.ToLower(t.get("name")) {
		case "ocr-system":
			v.markup, v.system = "hOCR", cmp.Or(v.system, t.get("content"))
		case "ocr-capabilities":
			v.markup = "hOCR"
		}
	case v.markup != "hOCR" && strings.Contains(" "+t.get("class")+" ", " ocr_page "):
		v.markup = "hOCR"
	}
}

func (v *vocabulary) readRoot(t *tag) {
	v.root = string(localName(t.name))
	declares := "xmlns"
	if prefix, _, ok := bytes.Cut(t.name, []byte(":")); ok {
		declares += ":" + string(prefix)
	}
	switch namespace := t.get(declares); {
	case v.root == "alto":
		v.markup, v.version = "ALTO", t.get("SCHEMAVERSION")
		if m := altoSchema.FindStringSubmatch(t.get("schemaLocation") + t.get("noNamespaceSchemaLocation")); m != nil {
			v.version = cmp.Or(v.version, m[1]+"."+m[2])
		}
		v.version = cmp.Or(v.version, submatch(altoNamespace, []byte(namespace)))
	case strings.HasPrefix(namespace, pageNamespace):
		v.markup, v.version = "PAGE", strings.TrimPrefix(namespace, pageNamespace)
	case namespace == teiNamespace:
		v.markup, v.version = "TEI", t.get("version")
	default:
		v.markup = namespace
	}
}

func (v *vocabulary) startALTO(name []byte) {
	switch string(name) {
	case "ocrProcessingStep", "Processing":
		v.process, v.category, v.step = software{}, nil, &v.process
	case "processingCategory":
		v.into = &v.category
	case "softwareName":
		if v.step != nil {
			v.into = &v.step.name
		}
	case "softwareVersion":
		if v.step != nil {
			v.into = &v.step.version
		}
	}
}

func (v *vocabulary) wantsText() bool { return v.into != nil }

func (v *vocabulary) text(b []byte) {
	if v.into != nil && len(*v.into) < keptValue {
		*v.into = append(*v.into, b...)
	}
}

func (v *vocabulary) end(name []byte) {
	if v.into = nil; v.step == nil {
		return
	}
	switch name := string(localName(name)); {
	case name != "ocrProcessingStep" && name != "Processing":
		return
	case v.ocr.name == nil && (name == "ocrProcessingStep" || bytes.Contains(v.category, []byte("contentGeneration"))):
		v.ocr = v.process
	case v.firstProcess.name == nil && v.category == nil:
		v.firstProcess = v.process
	}
	v.step = nil
}

// apply adds what was learnt to a file whose Text is set.
func (v *vocabulary) apply(f *source.File) {
	t := f.Info.Text
	t.Markup, t.MarkupVersion = v.markup, v.version
	if v.ocr.name == nil {
		v.ocr = v.firstProcess
	}
	t.OCRSoftware, t.OCRVersion = cmp.Or(readable(v.ocr.name), v.system), readable(v.ocr.version)
	if m := nameAndVersion.FindStringSubmatch(t.OCRSoftware); m != nil && t.OCRVersion == "" {
		t.OCRSoftware, t.OCRVersion = m[1], m[2]
	}
	if v.markup == "ALTO" || v.markup == "hOCR" || v.markup == "PAGE" {
		f.Info.Format, f.Info.Version = v.markup, v.version
	}
}
