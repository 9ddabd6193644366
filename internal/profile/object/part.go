package object

import (
	"cmp"
	"errors"
	"fmt"
	"regexp"
	"strconv"
	"strings"
	"time"

	"github.com/techmd/techmd/internal/schema/xsd"
	"github.com/techmd/techmd/internal/textfile"
	"github.com/techmd/techmd/internal/use"
)

// partOf returns the part that a row marks, if any, and a test of the files that can have it.
func partOf(row textfile.Row) (*Part, func(*File) bool, error) {
	begin, end, region, bytes := row.Get("begin"), row.Get("end"), row.Get("region"), row.Get("bytes")
	switch {
	case len(List(begin+end, region, bytes)) > 1:
		return nil, nil, errors.New("a row marks one part: give times, a region or bytes, not several")
	case begin != "" || end != "":
		from, errFrom := ParseClock(cmp.Or(begin, "0:00:00"))
		to, errTo := ParseClock(cmp.Or(end, "0:00:00"))
		if end != "" && errTo == nil && to <= from {
			errTo = errors.New("the end does not come after the beginning")
		}
		return &Part{Timed: true, Begin: from, End: to}, Plays, cmp.Or(errFrom, errTo)
	case region != "":
		n, err := numbers(region, 4, "left, top, right and bottom in pixels")
		return &Part{Rectangle: n}, func(f *File) bool { return f.Content == use.Image }, err
	case bytes != "":
		n, err := numbers(bytes, 2, "the first and the last byte, as in 0-1023")
		return &Part{Bytes: n}, AnyFile, err
	}
	return nil, AnyFile, nil
}

// Plays reports whether a file is sound or video.
func Plays(f *File) bool { return f.Content == use.Audio || f.Content == use.Video }

// Italian spreadsheets may write 0.03.43,5. Two fields could be hours or minutes, and are refused.
var clock = regexp.MustCompile(`^(\d{1,4})[:.]([0-5]?\d)[:.]([0-5]?\d)(?:[.,](\d{1,9}))?$`)

// ParseClock reads a time within a recording.
func ParseClock(text string) (time.Duration, error) {
	m := clock.FindStringSubmatch(text)
	if m == nil {
		return 0, fmt.Errorf("%q is not a time: write hours, minutes and seconds, as in 00:03:43 or 00:03:43.5", text)
	}
	return time.ParseDuration(m[1] + "h" + m[2] + "m" + m[3] + "." + m[4] + "0s")
}

// Clock writes a time within a recording as HH:MM:SS, with milliseconds if it has any.
func Clock(d time.Duration) string {
	return strings.TrimSuffix(cmp.Or(xsd.Clock(d.Seconds()), "00:00:00"), ".000")
}

var numberSeparator = regexp.MustCompile(`\s*[,;–-]\s*|\s+`)

func numbers(text string, count int, meaning string) ([]int64, error) {
	var list []int64
	for _, field := range numberSeparator.Split(text, -1) {
		n, err := strconv.ParseInt(field, 10, 64)
		if err != nil {
			list = nil
			break
		}
		list = append(list, n)
	}
	if len(list) != count {
		return nil, fmt.Errorf("%q is not %d whole numbers: give %s", text, count, meaning)
	}
	return list, nil
}

// Check reports a part that is empty or lies outside its file.
func (p *Part) Check() error {
	info := &p.File.Info
	switch r := p.Rectangle; {
	case p.Timed:
		// A second's grace, because people round the last end up.
		if length := info.Duration; length > 0 && (p.Begin.Seconds() >= length || p.End.Seconds() > length+1) {
			return fmt.Errorf("the part lies outside %s, which lasts %s", p.File.Path, xsd.Clock(length))
		}
	case r != nil:
		if r[0] >= r[2] || r[1] >= r[3] {
			return errors.New("the region is empty: give left, top, right and bottom in pixels")
		}
		if img := info.Image; img != nil && img.Width > 0 && (r[2] > img.Width || r[3] > img.Height) {
			return fmt.Errorf("the region lies outside %s, which has %d by %d pixels", p.File.Path, img.Width, img.Height)
		}
	case p.Bytes[0] > p.Bytes[1] || p.Bytes[1] >= p.File.Size:
		return fmt.Errorf("the bytes lie outside %s, which has %d", p.File.Path, p.File.Size)
	}
	return nil
}
