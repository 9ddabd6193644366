package mag

import (
	"strings"

	"github.com/techmd/techmd/internal/profile/object"
	"github.com/techmd/techmd/internal/schema/mag"
	"github.com/techmd/techmd/internal/use"
)

var textFormats = map[string]mag.Format{
	"text/plain":         {Name: "TXT", MIME: "text/plain", Compression: "Uncompressed"},
	"text/xml":           {Name: "XML", MIME: "text/xml", Compression: "Uncompressed"},
	"application/xml":    {Name: "XML", MIME: "text/xml", Compression: "Uncompressed"},
	"text/html":          {Name: "HTML", MIME: "text/html", Compression: "Uncompressed"},
	"text/rtf":           {Name: "RTF", MIME: "text/rtf", Compression: "Uncompressed"},
	"application/rtf":    {Name: "RTF", MIME: "text/rtf", Compression: "Uncompressed"},
	"application/msword": {Name: "DOC", MIME: "application/msword", Compression: "Uncompressed"},
	"application/pdf":    {Name: "PDF", MIME: "application/pdf", Compression: "Uncompressed"},
}

// addText adds an ocr or a doc. A doc asks for nothing but a checksum, so it
// also keeps a file that lacks what its own section requires.
func (b *builder) addText(f *object.File, images []*object.File) entry {
	mime := f.Info.MIME
	if strings.HasSuffix(mime, "+xml") {
		mime = "text/xml"
	}
	t := mag.Text{
		Label: f.Item.Label, Usage: b.usage(f), File: link(f), MD5: f.Digests.MD5, Size: f.Size,
		Format: textFormats[mime], Created: f.Created(),
	}
	switch {
	case f.Content == use.Image:
		b.Fail("mag-required", f.Path, "img requires a size in pixels, which could not be read from this file, so it is listed under doc")
	case object.Plays(f):
		b.Fail("mag-required", f.Path, "%s requires a known duration of less than 24 hours, which this file lacks, so it is listed under doc", f.Content)
	case f.Kind == use.OCR && images != nil && t.Format.MIME != "":
		t.Sequence, t.Source = len(b.doc.OCR)+1, link(images[0])
		if text := f.Info.Text; text != nil && text.OCRSoftware != "" {
			t.Software = strings.TrimSpace(text.OCRSoftware + " " + text.OCRVersion)
		}
		b.doc.OCR = append(b.doc.OCR, t)
		return entry{"ocr", t.Sequence}
	case f.Kind == use.OCR:
		b.Warn("mag-left-out", f.Path, "ocr requires a source image and a format from its list, so this file is listed under doc")
	case t.Format.MIME == "":
		b.leftOut(f, "format", "%s", f.Info.MIME)
	}
	t.Sequence = len(b.doc.Doc) + 1
	b.doc.Doc = append(b.doc.Doc, t)
	return entry{"doc", t.Sequence}
}
