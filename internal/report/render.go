// Package report makes techmd's pages: the report of a folder, and the daemon's live page.
//
// The templates, style and script in web are embedded. All that comes from a
// user's files reaches a page as a string, which html/template keeps as text.
package report

import (
	"embed"
	"html/template"
	"io"
	"path"
	"strings"
	"time"

	"github.com/techmd/techmd/internal/names"
	"github.com/techmd/techmd/internal/phrase"
	"github.com/techmd/techmd/internal/policy"
	"github.com/techmd/techmd/internal/version"
)

//go:embed web
var web embed.FS

// Script is the live page's JavaScript.
//
//go:embed web/live.js
var Script string

//go:embed web/style.css
var style string

// Pages renders pages in one language. It is safe for concurrent use.
type Pages struct{ templates *template.Template }

// NewPages returns the pages of a language.
func NewPages(lang phrase.Language) *Pages {
	layout := "2 Jan 2006, 15:04"
	if lang == phrase.Italian {
		layout = "02/01/2006, 15:04"
	}
	funcs := template.FuncMap{
		"t":       func(english string, args ...phrase.Text) string { return phrase.New(english, args...).In(lang) },
		"say":     func(t phrase.Text) string { return t.In(lang) },
		"n":       phrase.Number[int],
		"n64":     phrase.Number[int64],
		"literal": phrase.Literal,
		"size":    Size,
		"name":    names.Display,
		"base":    func(p string) string { return names.Display(path.Base(p)) },
		"text":    func(s string) string { return strings.ToValidUTF8(s, "\uFFFD") },
		"look":    func(m policy.Mark) look { return looks[m] },
		"date":    func(t time.Time) string { return t.Local().Format(layout + " MST") },
		"clock":   func(t time.Time) string { return t.Local().Format(time.TimeOnly) },
		"lang":    lang.String,
		"version": func() string { return version.Number },
		"style":   func() template.CSS { return template.CSS(style) },
	}
	return &Pages{template.Must(template.New("").Funcs(funcs).ParseFS(web, "web/*.html"))}
}

// Report writes the report of a folder.
func (p *Pages) Report(w io.Writer, r *Report) error {
	return p.templates.ExecuteTemplate(w, "report", r)
}

// Live writes the live page, or only its part that changes.
func (p *Pages) Live(w io.Writer, l *Live, part bool) error {
	if part {
		return p.templates.ExecuteTemplate(w, "roots", l)
	}
	return p.templates.ExecuteTemplate(w, "live", l)
}

// File writes the page of one file.
func (p *Pages) File(w io.Writer, f *FilePage) error {
	return p.templates.ExecuteTemplate(w, "file", f)
}

// A look shows a mark by a sign and a word, as well as by colour.
type look struct {
	Class, Sign string
	Word        phrase.Text
}

var looks = map[policy.Mark]look{
	policy.Passed:    {"pass", "✓", phrase.New("Pass")},
	policy.Uncovered: {"idle", "–", phrase.New("No requirement")},
	policy.Warned:    {"warn", "!", phrase.New("Warning")},
	policy.Unchecked: {"idle", "?", phrase.New("Not checked")},
	policy.Failed:    {"fail", "✕", phrase.New("Fail")},
}

// Size returns a count of bytes in decimal units.
func Size(bytes int64) phrase.Text {
	n, units := float64(bytes), []string{"B", "kB", "MB", "GB", "TB", "PB"}
	for n >= 999.95 && len(units) > 1 {
		n, units = n/1000, units[1:]
	}
	return phrase.Measure(float64(int64(n*10+0.5))/10, units[0])
}
