package rules

import (
	"fmt"
	"regexp"
	"strconv"
	"strings"
)

// extent is how far an area reaches into its file. Zero is not stated.
type extent struct {
	seconds, bytes, x, y float64
}

// readArea returns an area's extent, or what is wrong with it.
func readArea(area *element) (reach extent, fault string) {
	shape, coords := area.Attr("SHAPE"), area.Attr("COORDS")
	if shape != "" || coords != "" {
		if reach.x, reach.y, fault = readShape(shape, coords); fault != "" {
			return extent{}, fault
		}
	}
	begin, end, kind := area.Attr("BEGIN"), area.Attr("END"), area.Attr("BETYPE")
	switch {
	case area.Attr("EXTENT") != "" && area.Attr("EXTTYPE") == "":
		return extent{}, "EXTENT has no EXTTYPE"
	case begin == "" && end == "":
		return reach, ""
	case kind == "":
		return extent{}, "BEGIN and END have no BETYPE"
	case begin == "":
		return extent{}, "END has no BEGIN"
	case kind != "TIME" && kind != "BYTE":
		return reach, ""
	}
	if end == "" {
		end = begin
	}
	read, form, last := readClock, "a time such as 00:03:45", &reach.seconds
	if kind == "BYTE" {
		read, form, last = readCount, "a number of bytes", &reach.bytes
	}
	from, okFrom := read(begin)
	to, okTo := read(end)
	switch {
	case !okFrom || !okTo:
		return extent{}, fmt.Sprintf("BEGIN %.40q and END %.40q must each be %s", begin, end, form)
	case to < from:
		return extent{}, fmt.Sprintf("END %s comes before BEGIN %s", end, begin)
	}
	*last = to
	return reach, ""
}

// readShape returns the corner of a rectangle that is farthest from the origin.
func readShape(shape, coords string) (x, y float64, fault string) {
	var n []float64
	for field := range strings.FieldsFuncSeq(coords, func(r rune) bool { return r == ',' || r == ' ' }) {
		value, ok := readCount(field)
		if !ok {
			return 0, 0, fmt.Sprintf("COORDS %.80q is not a list of whole numbers", coords)
		}
		n = append(n, value)
	}
	switch {
	case shape == "":
		return 0, 0, "COORDS has no SHAPE"
	case shape == "RECT" && len(n) == 4 && n[0] < n[2] && n[1] < n[3]:
		return n[2], n[3], ""
	case shape == "RECT":
		return 0, 0, fmt.Sprintf("COORDS %.80q is not the left, top, right and bottom of a rectangle", coords)
	case shape == "CIRCLE" && len(n) != 3, shape == "POLY" && (len(n) < 6 || len(n)%2 != 0):
		return 0, 0, fmt.Sprintf("COORDS has %d numbers, which make no %s", len(n), shape)
	}
	return 0, 0, ""
}

func readCount(s string) (float64, bool) {
	n, ok := integer(s)
	return float64(n), ok && n >= 0
}

var clock = regexp.MustCompile(`^(\d{1,9}):([0-5]\d):([0-5]\d(?:\.\d+)?)$`)

// readClock reads HH:MM:SS, with or without a fraction, as seconds.
func readClock(s string) (seconds float64, ok bool) {
	m := clock.FindStringSubmatch(s)
	if m == nil {
		return 0, false
	}
	for _, part := range m[1:] {
		n, _ := strconv.ParseFloat(part, 64)
		seconds = 60*seconds + n
	}
	return seconds, true
}
