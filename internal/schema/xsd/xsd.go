// Package xsd writes numbers, dates and durations in the forms that XML
// Schema accepts. A value that has no such form comes back as the zero value,
// which the encoder leaves out.
package xsd

import (
	"fmt"
	"math"
	"regexp"
	"strconv"
	"strings"
	"time"
)

// maxDecimal keeps a decimal within the 18 digits that every validator must support.
const maxDecimal = 1e12

// Positive returns n, or 0 if it is negative.
func Positive[T ~int | ~int64](n T) T { return max(n, 0) }

// Int returns n if it is a positive xsd:int.
func Int[T ~int | ~int64](n T) int {
	if n < 0 || int64(n) > math.MaxInt32 {
		return 0
	}
	return int(n)
}

// Decimal returns a positive number as an xsd:decimal of at most six places.
func Decimal(f float64) string {
	if !(f >= 5e-7 && f < maxDecimal) {
		return ""
	}
	s := strings.TrimSuffix(strings.TrimRight(strconv.FormatFloat(f, 'f', 6, 64), "0"), ".")
	if s == "0" {
		return ""
	}
	return s
}

// Float returns a positive number as an xsd:float.
func Float(f float64) string {
	if !(f >= math.SmallestNonzeroFloat32 && f <= math.MaxFloat32) {
		return ""
	}
	return strconv.FormatFloat(f, 'g', -1, 32)
}

// Clock returns a positive number of seconds as HH:MM:SS.mmm. The hours may pass 24.
func Clock(seconds float64) string {
	if !(seconds > 0 && seconds < maxDecimal) {
		return ""
	}
	ms := int64(math.Round(seconds * 1000))
	return fmt.Sprintf("%02d:%02d:%02d.%03d", ms/3600000, ms/60000%60, ms/1000%60, ms%1000)
}

var timeOfDay = regexp.MustCompile(`^T([01]\d|2[0-3]):[0-5]\d:[0-5]\d(\.\d{1,9})?(Z|[+-]((0\d|1[0-3]):[0-5]\d|14:00))?$`)

// IsDate reports whether s is an xsd:date with no zone.
func IsDate(s string) bool {
	day, err := time.Parse(time.DateOnly, s)
	return err == nil && day.Year() > 0
}

// IsDateTime reports whether s is an xsd:dateTime.
func IsDateTime(s string) bool {
	n := len(time.DateOnly)
	return len(s) > n && IsDate(s[:n]) && timeOfDay.MatchString(s[n:])
}
