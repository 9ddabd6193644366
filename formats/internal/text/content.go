package text

import (
	"bytes"
	"io"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"

	"github.com/techmd/techmd/formats/internal/source"
)

// A signature is a start of file that proves a Unicode encoding.
type signature struct {
	prefix  string
	bom     bool
	charset string
	order   string
	unit    int64             // bytes in a code unit
	wide    encoding.Encoding // nil for UTF-8
}

// Without a mark, only an XML declaration shows UTF-16 (XML 1.0, appendix F).
var signatures = []signature{
	{"\xEF\xBB\xBF", true, "UTF-8", "", 1, nil},
	{"\xFF\xFE\x00\x00", true, "UTF-32", "little", 4, utf32.UTF32(utf32.LittleEndian, utf32.IgnoreBOM)},
	{"\x00\x00\xFE\xFF", true, "UTF-32", "big", 4, utf32.UTF32(utf32.BigEndian, utf32.IgnoreBOM)},
	{"\xFF\xFE", true, "UTF-16", "little", 2, unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM)},
	{"\xFE\xFF", true, "UTF-16", "big", 2, unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM)},
	{"<\x00?\x00x\x00", false, "UTF-16LE", "little", 2, unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM)},
	{"\x00<\x00?\x00x", false, "UTF-16BE", "big", 2, unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM)},
}

// content is a file's text after any byte order mark, with UTF-16 and UTF-32 turned to UTF-8.
type content struct {
	signature
	f     *source.File
	start int64
	head  []byte
}

func newContent(f *source.File, head []byte) content {
	c := content{f: f, head: head}
	for _, s := range signatures {
		if !bytes.HasPrefix(head, []byte(s.prefix)) {
			continue
		}
		if c.signature = s; s.bom {
			c.start = int64(len(s.prefix))
		}
		if c.head = head[c.start:]; s.wide != nil {
			c.head, _ = s.wide.NewDecoder().Bytes(c.head) // it replaces what it cannot read
		}
		break
	}
	return c
}

// open reads the text from its start.
func (c content) open() io.Reader {
	if c.f.Size <= source.HeadSize {
		return bytes.NewReader(c.head)
	}
	r := &fileReader{f: c.f, at: c.start}
	if c.wide != nil {
		return c.wide.NewDecoder().Reader(r)
	}
	return r
}

// bufferSize suits the file, so that a small one costs little.
func (c content) bufferSize() int { return int(min(c.f.Size+16, 32<<10)) }

// endsInsideCharacter reports whether UTF-16 or UTF-32 stops within a code unit or a surrogate pair.
func (c content) endsInsideCharacter() bool {
	if c.wide == nil || c.f.Size%c.unit != 0 {
		return c.wide != nil
	}
	high := c.f.Size - 1
	if c.order == "big" {
		high--
	}
	b := c.f.UpTo(high, 1)
	return c.unit == 2 && len(b) == 1 && b[0]&0xFC == 0xD8
}

// fileReader reads on through a file. It ends early at an I/O error, which the file keeps.
type fileReader struct {
	f  *source.File
	at int64
}

func (r *fileReader) Read(p []byte) (int, error) {
	n := min(int64(len(p)), r.f.Size-r.at)
	if r.at == r.f.Size || !r.f.Fill(p[:n], r.at) {
		return 0, io.EOF
	}
	r.at += n
	return int(n), nil
}
