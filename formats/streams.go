package formats

import (
	"github.com/techmd/techmd/formats/internal/aiff"
	"github.com/techmd/techmd/formats/internal/flac"
	"github.com/techmd/techmd/formats/internal/mp3"
	"github.com/techmd/techmd/formats/internal/mpeges"
	"github.com/techmd/techmd/formats/internal/mpegps"
	"github.com/techmd/techmd/formats/internal/wav"
)

var streamParsers = []parser{
	{match: wav.Match, parse: wav.Parse, extensions: []string{"wav", "wave", "bwf", "rf64", "bw64"}},
	{match: aiff.Match, parse: aiff.Parse, extensions: []string{"aif", "aiff", "aifc"}},
	{match: flac.Match, parse: flac.Parse, extensions: []string{"flac"}, tolerated: []string{"fla"}},
	{
		match: mpegps.Match, parse: mpegps.Parse, extensions: []string{"mpg", "mpeg", "vob"},
		tolerated: []string{"ps", "mpe", "m1p", "m2p", "mp2", "mpv", "mod", "vro", "dat", "evo"},
	},
	{match: mpeges.Match, parse: mpeges.Parse, extensions: []string{"m1v", "m2v"}, tolerated: []string{"mpg", "mpeg", "mpe", "mpv", "mp2v", "es"}},
	// Last, since its signature is the weakest.
	{match: mp3.Match, parse: mp3.Parse, extensions: []string{"mp3", "mp2", "mp1"}, tolerated: []string{"mpa", "mpga", "m1a", "m2a"}},
}
