package mpegvideo

import "github.com/techmd/techmd/formats/internal/source"

// Report records what the scanner found wrong before the stream's end. Cut is left to the caller.
func (s *Scanner) Report(f *source.File) {
	if s.Unfinished > 0 {
		f.Damage(source.BadStructure, source.NoOffset, "%d pictures end before their last row", s.Unfinished)
	}
	if s.Changed {
		f.Warn(source.Disagreement, source.NoOffset, "the picture size or frame rate changes; the first is described")
	}
}
