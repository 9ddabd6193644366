package matroska

import (
	"github.com/techmd/techmd/formats/internal/essence"
	"github.com/techmd/techmd/formats/media"
)

func (p *parser) report() {
	f := p.f
	f.Info.Duration = p.duration * float64(p.scale) / 1e9
	// A stream that was written without seeking has no length, or only a guess at one.
	if (p.duration == 0 || p.segment.open) && p.firstTime >= 0 {
		f.Info.Duration = max(p.endTime-p.firstTime, 0) / 1e9
	}
	for _, t := range p.tracks {
		switch t.kind {
		case typeVideo:
			t.video.Timecode = p.timecode
			v := essence.Video(f, t.video, t.config, t.frame)
			if t.frameTime == 0 && (v.Codec == "h264" || v.Codec == "hevc") {
				v.FrameRate = 0 // in a stream of variable rate, the bitstream gives only its clock's
			}
			essence.DefaultAspect(&v, t.shown)
			f.AddVideo(v)
		case typeAudio:
			a := essence.Audio(f, t.audio, t.config, t.frame)
			if a.Language = t.language; a.Codec == "mp3" {
				a.BitRate, a.BitRateMode = 0, "" // one block does not tell
			}
			f.AddAudio(a)
		case typeSubtitle:
			f.Info.Other = append(f.Info.Other, media.Track{Kind: "subtitle", Codec: codecName(t.codecID), Language: t.language})
		default:
			f.Info.Other = append(f.Info.Other, media.Track{Kind: "data", Codec: codecName(t.codecID), Language: t.language})
		}
	}
}
