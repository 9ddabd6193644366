package formats

import "github.com/techmd/techmd/formats/internal/tiff"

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
}
