package grammar

import (
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/techmd/techmd/internal/schema/xsd"
	"github.com/techmd/techmd/internal/xmltree"
)

// simple is a type of text.
type simple struct {
	want    string // completes "it must be …"
	valid   func(string) bool
	exact   bool // space around the value counts
	numeric bool
	values  []string // of a closed list
}

func (t *simple) accepts(value string) bool {
	if t.valid == nil {
		return true
	}
	if !t.exact {
		value = xmltree.Trim(value)
	}
	return t.valid(value)
}

const (
	clockForm = `(?:(?:[01]\d|2[0-3]):[0-5]\d:[0-5]\d(?:\.\d+)?|24:00:00(?:\.0+)?)`
	zoneForm  = `(?:Z|[+-](?:(?:0\d|1[0-3]):[0-5]\d|14:00))?$`
)

var (
	isTime    = regexp.MustCompile(`^` + clockForm + zoneForm).MatchString
	isZone    = regexp.MustCompile(`^` + zoneForm).MatchString
	isMonth   = regexp.MustCompile(`^\d{4}(?:-(?:0[1-9]|1[0-2]))?` + zoneForm).MatchString
	isDecimal = regexp.MustCompile(`^[+-]?(?:\d+\.?\d*|\.\d+)$`).MatchString
	isFloat   = regexp.MustCompile(`^(?:[+-]?(?:\d+\.?\d*|\.\d+)(?:[eE][+-]?\d+)?|-?INF|NaN)$`).MatchString
)

// builtins are XML Schema's types, under short names. IDs, references and URIs
// are plain text here: the rules check them, and can say more about a fault.
var builtins = map[string]*simple{
	"string":   {exact: true},
	"token":    {},
	"integer":  {want: "a whole number", valid: isInteger, numeric: true},
	"int":      {want: "a whole number below 2^31", valid: fits(32), numeric: true},
	"long":     {want: "a whole number", valid: fits(64), numeric: true},
	"positive": {want: "a whole number above 0", valid: func(s string) bool { return isInteger(s) && s[0] != '-' && !isZero(s) }},
	"natural":  {want: "a whole number, 0 or more", valid: func(s string) bool { return isInteger(s) && (s[0] != '-' || isZero(s)) }},
	"decimal":  {want: "a number with a decimal point, not a comma", valid: isDecimal, numeric: true},
	"float":    {want: "a number with a decimal point, not a comma", valid: isFloat, numeric: true},
	"boolean":  {want: "true or false", valid: func(s string) bool { return s == "true" || s == "false" || s == "1" || s == "0" }},
	"amount":   {want: "a number, 0 or more, with a decimal point, not a comma", valid: func(s string) bool { return isFloat(s) && (s[0] != '-' || isZero(strings.ReplaceAll(s, ".", ""))) }},
	"time":     {want: "a time such as 00:03:45, below 24 hours", valid: isTime},
	"dateTime": {want: "a date and time such as 2025-02-13T15:12:48", valid: isDateTime},
	"anyDate": {want: "a date such as 2025, 2025-02-13 or 2025-02-13T15:12:48", valid: func(s string) bool {
		return isDateTime(s) || isMonth(s) || len(s) >= 10 && xsd.IsDate(s[:10]) && isZone(s[10:])
	}},
}

func isInteger(s string) bool {
	if s != "" && (s[0] == '+' || s[0] == '-') {
		s = s[1:]
	}
	return s != "" && !strings.ContainsFunc(s, func(r rune) bool { return r < '0' || r > '9' })
}

func isZero(s string) bool { return strings.TrimLeft(s, "+-0") == "" }

func fits(bits int) func(string) bool {
	return func(s string) bool {
		_, err := strconv.ParseInt(s, 10, bits)
		return err == nil
	}
}

func isDateTime(s string) bool {
	day, clock, _ := strings.Cut(s, "T")
	return xsd.IsDate(day) && isTime(clock)
}

// closedList restricts a type to some values. Numbers are compared as numbers.
func closedList(base *simple, values []string) *simple {
	t := &simple{want: "one of " + strings.Join(values, " | "), exact: base.exact, values: values}
	t.valid = func(s string) bool {
		if slices.Contains(values, s) {
			return true
		}
		if !base.numeric || !base.valid(s) {
			return false
		}
		n, _ := strconv.ParseFloat(s, 64)
		return slices.Contains(values, strconv.FormatFloat(n, 'f', -1, 64))
	}
	return t
}
