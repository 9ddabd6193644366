package sidecar

import (
	"fmt"
	"strings"

	"github.com/techmd/techmd/internal/record"
	"github.com/techmd/techmd/internal/schema/audiomd"
	"github.com/techmd/techmd/internal/schema/mets"
	"github.com/techmd/techmd/internal/schema/mix"
	"github.com/techmd/techmd/internal/schema/textmd"
	"github.com/techmd/techmd/internal/schema/videomd"
)

// TechMD returns a record's MIX, videoMD, audioMD and textMD sections, with
// IDs that end in key. Picture and sound name each other in ADMID.
func TechMD(rec *record.Record, key string) []mets.MDSec {
	var sections []mets.MDSec
	add := func(id, links string, wrap mets.MDWrap) {
		sections = append(sections, mets.MDSec{ID: id, AdmID: links, Created: rec.Created(), Wrap: wrap})
	}
	if m := mix.From(rec); m != nil {
		add("MIX_"+key, "", mets.MDWrap{MDType: "NISOIMG", Data: mets.XMLData{Other: m}})
	}
	videos, audios := rec.Info.VideoStreams(), rec.Info.AudioStreams()
	videoIDs, audioIDs := streamIDs("VIDEOMD", key, len(videos)), streamIDs("AUDIOMD", key, len(audios))
	for i, v := range videos {
		add(videoIDs[i], strings.Join(audioIDs, " "), mets.MDWrap{
			MDType: "OTHER", OtherMDType: "VIDEOMD", Label: "VIDEOMD", Data: mets.XMLData{Other: videomd.From(rec, v)},
		})
	}
	for i, a := range audios {
		add(audioIDs[i], strings.Join(videoIDs, " "), mets.MDWrap{
			MDType: "OTHER", OtherMDType: "AUDIOMD", Label: "AUDIOMD", Data: mets.XMLData{Other: audiomd.From(rec, a)},
		})
	}
	if t := textmd.From(rec); t != nil {
		add("TEXTMD_"+key, "", mets.MDWrap{MDType: "TEXTMD", Data: mets.XMLData{Other: t}})
	}
	return sections
}

func streamIDs(kind, key string, n int) []string {
	ids := make([]string, n)
	for i := range ids {
		ids[i] = fmt.Sprintf("%s%d_%s", kind, i+1, key)
	}
	return ids
}
