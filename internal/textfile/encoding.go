package textfile

import (
	"bufio"
	"bytes"
	"errors"
	"io"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"
)

const bom = "\ufeff"

// unicodeReader turns UTF-16 and UTF-32 into UTF-8 and passes on anything else.
type unicodeReader struct {
	source  io.Reader
	decoded io.Reader
	failed  error // a line that a failure cut short is not a line
}

func (u *unicodeReader) Read(p []byte) (int, error) {
	if u.decoded == nil {
		buffered := bufio.NewReader(u.source)
		head, err := buffered.Peek(1024)
		if err != nil && !errors.Is(err, io.EOF) {
			u.failed = err
			return 0, err
		}
		u.decoded = buffered
		if wide := wideEncoding(head); wide != nil {
			u.decoded = wide.NewDecoder().Reader(&evenReader{source: buffered})
		}
	}
	n, err := u.decoded.Read(p)
	if err != nil && !errors.Is(err, io.EOF) {
		u.failed = err
	}
	return n, err
}

// wideEncoding recognizes UTF-16 and UTF-32 from a text's first bytes.
func wideEncoding(head []byte) encoding.Encoding {
	little := unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM)
	big := unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM)
	switch {
	case bytes.HasPrefix(head, []byte("\xff\xfe\x00\x00")):
		return utf32.UTF32(utf32.LittleEndian, utf32.IgnoreBOM)
	case bytes.HasPrefix(head, []byte("\x00\x00\xfe\xff")):
		return utf32.UTF32(utf32.BigEndian, utf32.IgnoreBOM)
	case bytes.HasPrefix(head, []byte("\xff\xfe")):
		return little
	case bytes.HasPrefix(head, []byte("\xfe\xff")):
		return big
	}
	// With no mark, ASCII characters give it away: every other byte is zero.
	var zeros [2]int
	for i, c := range head {
		if c == 0 {
			zeros[i%2]++
		}
	}
	switch enough := len(head) / 16; {
	case zeros[1] > enough && zeros[1] > 4*zeros[0]:
		return little
	case zeros[0] > enough && zeros[0] > 4*zeros[1]:
		return big
	}
	return nil
}

// evenReader fails on a stream of odd length, which the decoders would end
// with a replacement character.
type evenReader struct {
	source io.Reader
	total  int64
}

func (e *evenReader) Read(p []byte) (int, error) {
	n, err := e.source.Read(p)
	if e.total += int64(n); errors.Is(err, io.EOF) && e.total%2 != 0 {
		err = errors.New("the UTF-16 text ends in half a character: the file is cut short, or mixes encodings")
	}
	return n, err
}
