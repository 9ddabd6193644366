package formats

import (
	"github.com/techmd/techmd/formats/internal/djvu"
	"github.com/techmd/techmd/formats/internal/pdf"
)

var documentParsers = []parser{
	{match: djvu.Match, parse: djvu.Parse, extensions: []string{"djvu", "djv"}, tolerated: []string{"iff", "djbz", "thumb"}},
	{match: pdf.Match, parse: pdf.Parse, extensions: []string{"pdf"}, tolerated: []string{"ai"}},
}
