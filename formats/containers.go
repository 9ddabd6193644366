package formats

import (
	"github.com/techmd/techmd/formats/internal/avi"
	"github.com/techmd/techmd/formats/internal/dv"
	"github.com/techmd/techmd/formats/internal/matroska"
	"github.com/techmd/techmd/formats/internal/mp4"
	"github.com/techmd/techmd/formats/internal/mpegts"
)

var containerParsers = []parser{
	{
		match: mp4.Match, parse: mp4.Parse,
		extensions: []string{"mp4", "m4a", "m4b", "m4v", "mov", "3gp", "3g2"},
		tolerated:  []string{"m4p", "m4r", "qt", "3gpp", "f4v", "f4a", "ismv", "isma", "mqv", "lrv"},
	},
	{match: avi.Match, parse: avi.Parse, extensions: []string{"avi"}, tolerated: []string{"divx"}},
	{match: matroska.Match, parse: matroska.Parse, extensions: []string{"mkv", "mka", "webm"}, tolerated: []string{"mks", "mk3d", "weba"}},
	// Microscopes also write .dv files, but an archive's are video, and a blank one must not pass.
	{match: dv.Match, parse: dv.Parse, extensions: []string{"dv"}, tolerated: []string{"dif"}},
	{
		match: mpegts.Match, parse: mpegts.Parse,
		extensions: []string{"m2ts", "m2t"},
		tolerated:  []string{"ts", "mts", "tod", "trp", "tp", "tsv", "tsa", "mpg", "mpeg"},
	},
}
