package formats

import "github.com/techmd/techmd/formats/internal/text"

// An empty .txt is an ordinary blank page, so that extension promises nothing.
var textParsers = []parser{
	{match: text.MatchHTML, parse: text.ParseHTML, extensions: []string{"hocr"}, tolerated: []string{"xml"}, generic: true},
	{match: text.MatchXML, parse: text.ParseXML, extensions: []string{"xml", "alto", "hocr"}, generic: true},
	{match: text.MatchPlain, parse: text.ParsePlain, generic: true},
}
