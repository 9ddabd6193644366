package media

// Text describes plain or marked-up text.
type Text struct {
	Charset       string `json:"charset,omitempty"`    // an IANA name
	ByteOrder     string `json:"byte_order,omitempty"` // "big" or "little", for UTF-16 and UTF-32
	BOM           bool   `json:"bom,omitempty"`
	LineBreak     string `json:"line_break,omitempty"`   // "LF", "CRLF", "CR" or "mixed"
	MarkupBasis   string `json:"markup_basis,omitempty"` // "XML" or "HTML"
	BasisVersion  string `json:"markup_basis_version,omitempty"`
	Markup        string `json:"markup,omitempty"` // "ALTO", "hOCR", "PAGE", "TEI", or the root's namespace
	MarkupVersion string `json:"markup_version,omitempty"`
	OCRSoftware   string `json:"ocr_software,omitempty"`
	OCRVersion    string `json:"ocr_software_version,omitempty"`
}

// Document describes a PDF or DjVu file.
type Document struct {
	PDFA      string `json:"pdfa,omitempty"` // as declared, such as "2b"; conformance is not checked
	Pages     int    `json:"pages,omitempty"`
	Encrypted bool   `json:"encrypted,omitempty"`
}
