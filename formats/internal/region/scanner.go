package region

import "github.com/techmd/techmd/formats/internal/source"

const scanBuffer = 64 << 10

// Scanner goes through a file with one buffer, for formats whose payload has to be read.
type Scanner struct {
	f      *source.File
	buf    []byte
	bufOff int64
}

// NewScanner returns a Scanner that has read nothing yet.
func NewScanner(f *source.File) *Scanner { return &Scanner{f: f} }

// At returns the bytes from off on that are at hand: at least need of them,
// which must be a few, or else nil. They are valid until the next call.
func (s *Scanner) At(off, need int64) []byte {
	if at := off - s.bufOff; at >= 0 && at <= int64(len(s.buf))-need {
		return s.buf[at:]
	}
	if !s.f.Has(off, need) {
		return nil
	}
	n := min(scanBuffer, s.f.Size-off)
	if int64(cap(s.buf)) < n {
		s.buf = make([]byte, n)
	}
	if s.buf, s.bufOff = s.buf[:n], off; !s.f.Fill(s.buf, off) {
		s.buf = nil
	}
	return s.buf
}

// IsZero reports whether b holds only zeros.
func IsZero(b []byte) bool {
	for _, c := range b {
		if c != 0 {
			return false
		}
	}
	return true
}
