// Package phrase is text that can be shown in English or Italian.
//
// The English wording is the key of its translation. What comes from a user's
// files enters a phrase only as an argument, and is never translated or read as a format.
package phrase

import (
	"fmt"
	"math"
	"strconv"
	"strings"

	"golang.org/x/text/language"
)

// Language is the code of a language that every phrase has. Its pointer is a flag value.
type Language string

// The languages.
const (
	English Language = "en"
	Italian Language = "it"
)

// Set reads a code such as "it", "it-IT" or "it_IT.UTF-8".
func (l *Language) Set(text string) error {
	code, _, _ := strings.Cut(strings.ToLower(strings.ReplaceAll(text, "_", "-")), "-")
	if Language(code) != English && Language(code) != Italian {
		return fmt.Errorf("%q is not a language of the pages: choose en or it", text)
	}
	*l = Language(code)
	return nil
}

func (l Language) String() string { return string(l) }

// Type names the value in a flag's help.
func (Language) Type() string { return "language" }

// Preferred returns the first language of an Accept-Language header that there is, or English.
func Preferred(header string) Language {
	tags, _, _ := language.ParseAcceptLanguage(header) // a broken header states no preference
	l := English
	for _, tag := range tags {
		if l.Set(tag.String()) == nil {
			break
		}
	}
	return l
}

type form uint8

const (
	literal form = iota
	wording
	number
	list // the text is what joins the arguments
)

// Text is a phrase in no language yet. Its zero value is empty.
type Text struct {
	form form
	text string
	args []Text
}

// New returns English wording in which each %s stands for an argument.
func New(english string, args ...Text) Text { return Text{wording, english, args} }

// Literal returns text that is the same in every language, such as a name or a tag's value.
func Literal(text string) Text { return Text{text: text} }

// Number returns a number, to at most three decimals.
func Number[N int | int64 | uint64 | float64](n N) Text {
	return Text{form: number, text: strconv.FormatFloat(math.Round(float64(n)*1000)/1000, 'f', -1, 64)}
}

// Measure returns a number with a unit that is the same in every language.
func Measure[N int | int64 | float64](n N, unit string) Text {
	return Join(" ", Number(n), Literal(unit))
}

// Count returns the wording for one, or that for several, with the number in it.
func Count[N int | int64](n N, one, several string) Text {
	if n == 1 {
		return New(one, Number(n))
	}
	return New(several, Number(n))
}

// Join puts a separator between those of the texts that are not empty.
func Join(separator string, texts ...Text) Text {
	joined := Text{form: list, text: separator}
	for _, t := range texts {
		if !t.IsZero() {
			joined.args = append(joined.args, t)
		}
	}
	if joined.args == nil {
		return Text{}
	}
	return joined
}

// Either returns "a, b or c".
func Either(texts ...Text) Text {
	if len(texts) < 2 {
		return Join("", texts...)
	}
	return New("%s or %s", Join(", ", texts[:len(texts)-1]...), texts[len(texts)-1])
}

// IsZero reports whether the text is empty.
func (t Text) IsZero() bool { return t.text == "" && t.args == nil }

// In returns the text in a language.
func (t Text) In(l Language) string {
	args := make([]string, len(t.args))
	for i, arg := range t.args {
		args[i] = arg.In(l)
	}
	switch t.form {
	case number:
		return spell(t.text, l)
	case list:
		return strings.Join(args, t.text)
	case wording:
		text := t.text
		if translated, ok := italian[text]; ok && l == Italian {
			text = translated
		}
		var b strings.Builder
		for i, part := range strings.SplitN(text, "%s", len(args)+1) {
			if b.WriteString(part); i < len(args) {
				b.WriteString(args[i])
			}
		}
		return b.String()
	}
	return t.text
}

// spell groups the thousands of a number that has five digits or more.
func spell(digits string, l Language) string {
	thousands, point := ",", "."
	if l == Italian {
		thousands, point = point, thousands
	}
	whole, fraction, hasFraction := strings.Cut(digits, ".")
	if len(whole) > 4 {
		for i := len(whole) - 3; i > 0 && whole[i-1] != '-'; i -= 3 {
			whole = whole[:i] + thousands + whole[i:]
		}
	}
	if hasFraction {
		return whole + point + fraction
	}
	return whole
}

func (t Text) String() string { return t.In(English) }

// MarshalText gives the English, for JSON.
func (t Text) MarshalText() ([]byte, error) { return []byte(t.String()), nil }
