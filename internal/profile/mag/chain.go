package mag

import (
	"cmp"
	"strings"

	"github.com/techmd/techmd/formats/media"
	"github.com/techmd/techmd/internal/profile/object"
	"github.com/techmd/techmd/internal/schema/mag"
	"github.com/techmd/techmd/internal/schema/xsd"
)

// transfer says how a recording was digitized, from the settings.
func (b *builder) transfer(f *object.File) mag.Transfer {
	s := b.Settings
	t := mag.Transfer{Agency: capture(f).Producer, Device: s.Transcription.Device}
	if s.Source.Type != "" {
		t.SourceType = b.required(s.Source.Type)
	}
	for _, d := range s.Transcription.Chain {
		t.Chain = append(t.Chain, mag.Device{
			Description: mag.Description{Type: b.required(d.Type), Text: d.Description},
			Make:        b.required(d.Make),
			Model:       mag.Model{Model: b.required(d.Model), Serial: d.Serial, Text: d.Model},
			Software:    d.Software, Settings: d.Settings,
		})
	}
	return t
}

// transcription is transfer for sound, where a file's own coding history wins over the settings.
func (b *builder) transcription(f *object.File, bext *media.Broadcast) mag.Transfer {
	t := b.transfer(f)
	if bext != nil {
		if chain := b.codingHistory(bext.CodingHistory); chain != nil {
			t.Chain = chain
		}
		t.Agency = cmp.Or(bext.Originator, t.Agency)
		if created := capture(f).Created; xsd.IsDateTime(created) {
			t.Date = created
		}
	}
	if t.SourceType != nil {
		return t
	}
	if t.Chain == nil && t.Device == "" {
		return mag.Transfer{}
	}
	b.Warn("mag-left-out", f.Path, "the transcription's sourcetype is empty: set source.type to the carrier, such as \"Tape (Reel-to-reel)\"")
	t.SourceType = b.required("")
	return t
}

// codingHistory makes a device of each line of EBU R 98, such as "A=ANALOGUE,M=stereo,T=deck and tape".
// Its free text does not mark a make or a model, so those stay empty.
func (b *builder) codingHistory(history string) []mag.Device {
	var chain []mag.Device
	for _, line := range object.List(strings.Split(history, "\n")...) {
		var algorithm string
		var settings []string
		for line != "" && !strings.HasPrefix(line, "T=") {
			field, rest, _ := strings.Cut(line, ",")
			if len(field) < 2 || field[1] != '=' {
				break
			}
			if value, ok := strings.CutPrefix(field, "A="); ok {
				algorithm = value
			} else {
				settings = append(settings, field)
			}
			line = strings.TrimSpace(rest)
		}
		chain = append(chain, mag.Device{
			Description: mag.Description{Type: b.required(algorithm), Text: strings.TrimPrefix(line, "T=")},
			Make:        b.required(""),
			Model:       mag.Model{Model: b.required("")},
			Settings:    strings.Join(settings, ","),
		})
	}
	return chain
}
