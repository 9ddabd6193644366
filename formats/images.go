package formats

import (
	"github.com/techmd/techmd/formats/internal/gif"
	"github.com/techmd/techmd/formats/internal/jp2"
	"github.com/techmd/techmd/formats/internal/jpeg"
	"github.com/techmd/techmd/formats/internal/png"
	"github.com/techmd/techmd/formats/internal/tiff"
)

// DNG and camera raw files have TIFF's header, so they come before it.
var imageParsers = []parser{
	{match: tiff.MatchDNG, parse: tiff.ParseDNG, extensions: []string{"dng"}},
	{
		match: tiff.MatchRaw, parse: tiff.ParseRaw,
		extensions: []string{"cr2", "nef", "nrw", "arw", "rw2"},
		tolerated:  []string{"orf", "pef", "raw", "rwl", "sr2", "srf", "srw", "3fr", "fff", "iiq", "erf", "mef", "mos", "dcr", "kdc", "k25"},
	},
	{
		match: tiff.Match, parse: tiff.Parse,
		extensions: []string{"tif", "tiff"},
		tolerated:  []string{"btf", "tf8", "tf2", "ptif", "gtif", "svs", "fff"},
	},
	{
		match: jpeg.Match, parse: jpeg.Parse,
		extensions: []string{"jpg", "jpeg", "jpe", "jfif"},
		tolerated:  []string{"jif", "jfi", "mpo", "thm", "jls", "ljpg", "mjpg", "mjpeg"},
	},
	{match: png.Match, parse: png.Parse, extensions: []string{"png", "apng"}},
	{match: jp2.Match, parse: jp2.Parse, extensions: []string{"jp2", "jpf", "jph"}, tolerated: []string{"jpx"}},
	{match: jp2.MatchCodestream, parse: jp2.ParseCodestream, extensions: []string{"j2k", "j2c"}, tolerated: []string{"jpc", "jhc"}},
	{match: gif.Match, parse: gif.Parse, extensions: []string{"gif"}},
}
