package text

import (
	"bytes"
	"cmp"
	"io"
	"regexp"

	"github.com/techmd/techmd/formats/internal/source"
)

// htmlHead is how much of a page is searched for its meta elements and its first OCR page.
const htmlHead = 32 << 10

var (
	htmlStart     = regexp.MustCompile(`(?is)^\s*(?:<!--.*?-->\s*)*<(?:!doctype\s+html|html|head|body)[\s>]`)
	htmlDoctype   = regexp.MustCompile(`(?i)<!doctype\s+html\s*(?:(>)|public\s+["'][^"']*DTD HTML (\d\.\d+))`)
	htmlTag       = regexp.MustCompile(`(?is)<!--.*?-->|<(meta|div|body)\s((?:[^>"']|"[^"]*"|'[^']*')*)>`)
	htmlAttribute = regexp.MustCompile(`([\w-]+)\s*=\s*("[^"]*"|'[^']*'|[^\s"']+)`)
	htmlCharset   = regexp.MustCompile(`(?i)charset\s*=\s*["']?([\w.:-]+)`)
)

// MatchHTML reports whether head begins a web page with no XML declaration.
func MatchHTML(f *source.File, head []byte) bool {
	text := bytes.TrimLeft(newContent(f, head).head, blanks)
	return bytes.HasPrefix(text, []byte("<")) && htmlStart.Match(text)
}

// ParseHTML describes a web page. Any text is some HTML, so only hOCR, which a
// program writes and always closes, can be shown to be cut.
func ParseHTML(f *source.File) {
	f.Info.MIME, f.Info.Format = "text/html", "HTML"
	c := newContent(f, f.UpTo(0, source.HeadSize))
	head, _ := io.ReadAll(io.LimitReader(c.open(), htmlHead)) // an I/O error is kept by f
	v, label := readHTMLHead(head)
	n := takeCensus(c)
	t, _ := describe(c, n, label)
	t.MarkupBasis = "HTML"
	if m := htmlDoctype.FindSubmatch(head[:min(len(head), source.HeadSize)]); m != nil {
		t.BasisVersion = cmp.Or(string(m[2]), "5")
	}
	f.Info.Version = t.BasisVersion
	v.apply(f)
	if n.hasZeros() {
		f.Damage(source.BadStructure, source.NoOffset, "the page holds zero bytes")
	}
	// Dropping zeros lets the same search serve UTF-16 and UTF-32.
	end := bytes.ToLower(bytes.ReplaceAll(f.UpTo(max(f.Size-source.HeadSize, 0), source.HeadSize), []byte{0}, nil))
	if v.markup == "hOCR" && !bytes.Contains(end, []byte("</html>")) && !bytes.HasSuffix(bytes.TrimSpace(end), []byte("</body>")) {
		f.Damage(source.Truncated, f.Size, "the hOCR file ends before its closing tags")
	}
}

func readHTMLHead(head []byte) (v *vocabulary, charset string) {
	v = &vocabulary{root: "html"}
	for _, m := range htmlTag.FindAllSubmatch(head, -1) {
		t := tag{name: bytes.ToLower(m[1])}
		for _, a := range htmlAttribute.FindAllSubmatch(m[2], keptAttributes) {
			t.attributes = append(t.attributes, attribute{bytes.ToLower(a[1]), bytes.Trim(a[2], `"'`)})
		}
		if v.start(&t); string(t.name) == "meta" && (t.get("charset") != "" || t.get("http-equiv") != "") {
			charset = cmp.Or(charset, submatch(htmlCharset, m[2]))
		}
	}
	return v, charset
}
