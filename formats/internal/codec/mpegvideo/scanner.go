// Package mpegvideo reads the headers of MPEG-1 and MPEG-2 video (ISO/IEC
// 11172-2 and 13818-2) from a file or any container's payload.
package mpegvideo

import (
	"bytes"

	"github.com/techmd/techmd/formats/media"
)

// The last byte of each start code.
const (
	codePicture   = 0x00
	codeLastSlice = 0xAF
	codeSequence  = 0xB3
	codeExtension = 0xB5
	codeEnd       = 0xB7
	codeGroup     = 0xB8
)

// headerRoom is the most bytes that are read of any header, start code included.
const headerRoom = 12

var startCodePrefix = []byte{0, 0, 1}

// Describe reads a stretch of a stream that holds a sequence header, such as a
// container's first samples or its codec data. It gives no frame count or duration.
func Describe(payload []byte) (media.Video, bool) {
	var s Scanner
	s.Feed(payload)
	s.Flush()
	return s.Video()
}

// Scanner follows a stream that is fed in pieces of any size. The zero value is ready.
type Scanner struct {
	// Changed says that a later sequence has another size or rate than the first.
	Changed bool
	// Unfinished counts the pictures that end before their last row of
	// macroblocks. In MPEG-1, where a slice may span rows, that is only those with no slice.
	Unfinished int64
	// Cut says that the stream ends inside a picture, or before the picture
	// that its last headers announce. Flush sets it.
	Cut bool

	carry     []byte
	first     sequence // the first that a picture followed
	current   sequence
	timecode  string
	assumed   bool // current comes from another stretch
	announced bool // headers have come and their picture has not

	picture     picture
	inPicture   bool
	halfFrames  int64
	fields      int64   // shown since the rate last changed
	earlier     float64 // seconds before that
	rate        float64
	interlaced  *picture // the first picture that is
	pictures    int64
	variableVBV bool
	spansRows   bool // some picture has no slice that starts in the frame's last row
}

// Assume makes s read a stretch from the middle of the stream whose start other has seen.
func (s *Scanner) Assume(other *Scanner) { s.current, s.assumed = other.sequence(), true }

// Feed scans the next bytes of the stream.
func (s *Scanner) Feed(p []byte) {
	if len(s.carry) > 0 {
		held := len(s.carry)
		s.carry = append(s.carry, p[:min(len(p), headerRoom)]...)
		if len(p) <= headerRoom {
			p = s.carry
		} else {
			s.scan(s.carry, held)
		}
	}
	limit := max(len(p)-headerRoom, 0)
	s.scan(p, limit)
	s.carry = append(s.carry[:0], p[limit:]...)
}

// Flush ends the stream.
func (s *Scanner) Flush() {
	s.scan(s.carry, len(s.carry))
	s.carry = s.carry[:0]
	before := s.Unfinished
	// Many MPEG-1 encoders do start a slice in every row, and the pictures so far show it.
	const enoughToShow = 3
	breaksHabit := s.inPicture && s.pictures >= enoughToShow && !s.spansRows && s.picture.lastRow < s.current.rows()
	s.endPicture()
	s.Cut = s.announced || s.Unfinished > before || breaksHabit
	s.Unfinished = before
}

// scan handles the start codes that begin before limit.
func (s *Scanner) scan(b []byte, limit int) {
	for at := 0; at < limit; at += len(startCodePrefix) {
		i := bytes.Index(b[at:], startCodePrefix)
		if at += i; i < 0 || at >= limit || at+4 > len(b) {
			return
		}
		s.header(b[at+3], b[at+4:min(at+headerRoom, len(b))])
	}
}

func (s *Scanner) header(code byte, body []byte) {
	switch {
	case code == codePicture:
		s.endPicture()
		s.beginPicture(body)
	case code <= codeLastSlice:
		s.picture.lastRow = max(s.picture.lastRow, int(code))
	case code == codeSequence:
		s.endPicture()
		s.announced = true
		if seq, ok := parseSequence(body); ok {
			if s.assumed && (seq.width != s.current.width || seq.height != s.current.height) {
				s.Unfinished = 0 // they were held to the wrong size
			}
			s.current, s.assumed = seq, false
		}
	case code == codeExtension && s.inPicture:
		s.picture.readExtension(body)
	case code == codeExtension && s.announced:
		s.current.readExtension(body)
	case code == codeGroup:
		s.endPicture()
		s.announced = true
		if s.pictures == 0 {
			s.timecode = parseTimecode(body)
		}
	case code == codeEnd:
		s.endPicture()
	}
}

func (s *Scanner) beginPicture(body []byte) {
	s.announced = false
	if !s.current.valid() { // nothing can be decoded before a sequence header
		return
	}
	if !s.first.valid() {
		s.first = s.current
	}
	s.Changed = s.Changed || !s.first.sameShape(s.current)
	s.picture, s.inPicture = parsePicture(body), true
}

func (s *Scanner) endPicture() {
	if !s.inPicture {
		return
	}
	p := s.picture
	s.inPicture = false
	s.pictures++
	s.spansRows = s.spansRows || p.lastRow != s.current.rows() || s.current.mpeg2
	if p.lastRow < s.current.lastSliceRow(p.structure != framePicture) {
		s.Unfinished++
	}
	if rate := s.current.frameRate(); rate != s.rate {
		s.earlier, s.fields, s.rate = s.Seconds(), 0, rate
	}
	s.fields += p.fieldsShown(s.current.progressive)
	s.halfFrames++
	if p.structure == framePicture {
		s.halfFrames++
	}
	s.variableVBV = s.variableVBV || p.variableRate
	if !p.progressive && !s.current.progressive && s.interlaced == nil {
		first := p
		s.interlaced = &first
	}
}

// Frames returns how many frames have ended; a pair of field pictures is one.
func (s *Scanner) Frames() int64 { return s.halfFrames / 2 }

// Seconds returns how long the pictures that have ended are shown, repeated fields included.
func (s *Scanner) Seconds() float64 {
	if s.rate == 0 {
		return s.earlier
	}
	return s.earlier + float64(s.fields)/(2*s.rate)
}

func (s *Scanner) sequence() sequence {
	if s.first.valid() {
		return s.first
	}
	return s.current
}

// Video describes the stream by its first sequence, or returns false if there
// was none. It has a bit rate only where that is constant, and no length.
func (s *Scanner) Video() (media.Video, bool) {
	seq := s.sequence()
	if !seq.valid() {
		return media.Video{}, false
	}
	v := seq.video()
	v.Timecode = s.timecode
	if seq.progressive || s.pictures > 0 {
		v.Interlaced = new(s.interlaced != nil)
	}
	if s.interlaced != nil {
		v.FieldOrder = s.interlaced.fieldOrder()
	}
	switch {
	case s.variableVBV || seq.bitRate == unstatedBitRate:
		v.BitRateMode = "variable"
	case s.pictures > 0 && seq.bitRate > 0:
		v.BitRate, v.BitRateMode = seq.bitRate*400, "constant"
	}
	return v, true
}
