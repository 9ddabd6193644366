package museid

import (
	"cmp"
	"fmt"
	"strings"
	"time"

	"github.com/techmd/techmd/internal/profile/metsdoc"
	"github.com/techmd/techmd/internal/profile/object"
	"github.com/techmd/techmd/internal/record"
	"github.com/techmd/techmd/internal/schema/audiomd"
	"github.com/techmd/techmd/internal/schema/avmd"
	"github.com/techmd/techmd/internal/schema/mets"
	"github.com/techmd/techmd/internal/schema/mix"
	"github.com/techmd/techmd/internal/schema/premis"
	"github.com/techmd/techmd/internal/schema/premis2"
	"github.com/techmd/techmd/internal/schema/videomd"
)

// techMD returns a file's sections in the profile's schemas. Every file has one (fileSec7), and each names the file's events.
func techMD(o *object.Object, f *object.File) []mets.MDSec {
	sections := metsdoc.TechMD(o, f)
	if sections == nil {
		payload := &premis2.Object{
			Type: premis.FileType, IdentifierType: "local", Identifier: record.Href(f.Path),
			Composition: "0", Size: &f.Size, Format: metsdoc.MIME(f),
		}
		sections = []mets.MDSec{{ID: "PREMIS_" + f.ID, Wrap: mets.MDWrap{MDType: "PREMIS:OBJECT", Data: mets.XMLData{Other: payload}}}}
	}
	carrier := cmp.Or(o.Settings.Source.Type, object.First(o.About.Type))
	for i := range sections {
		s := &sections[i]
		switch md := s.Wrap.Data.Other.(type) {
		case *mix.Mix:
			source := &md.Capture.Source
			source.Type = carrier
			if inventory := o.Settings.Object.Inventory; source.ID.Value == "" && inventory != "" {
				source.ID = mix.SourceID{Type: "inventario", Value: inventory}
			}
		case *audiomd.AudioMD:
			s.Wrap = mets.MDWrap{MDType: "OTHER", OtherMDType: "AMD", Label: "AMD", Data: mets.XMLData{Other: avmd.FromAudio(md, o.Settings.Source.Type)}}
		case *videomd.VideoMD:
			s.Wrap = mets.MDWrap{MDType: "OTHER", OtherMDType: "VMD", Label: "VMD", Data: mets.XMLData{Other: avmd.FromVideo(md, o.Settings.Source.Type)}}
		}
		for n := range f.History {
			s.AdmID = strings.TrimSpace(s.AdmID + " " + eventID(f, n))
		}
	}
	return sections
}

func rights(o *object.Object) mets.MDSec {
	s := o.Settings.Rights
	payload := &premis2.Rights{}
	if s.Copyright != "" {
		payload.Statements = append(payload.Statements, premis2.Statement{
			IdentifierType: "local", Identifier: "copyright", Basis: "copyright",
			Status: s.Copyright, Jurisdiction: s.Jurisdiction, CopyrightNote: s.Statement,
		})
	}
	if s.License != "" {
		payload.Statements = append(payload.Statements, premis2.Statement{
			IdentifierType: "local", Identifier: cmp.Or(s.Label, "license"), Basis: "license",
			LicenseType: "URI", License: s.License, LicenseNote: s.Statement,
		})
	}
	return mets.MDSec{ID: rightsID, Wrap: mets.MDWrap{MDType: "PREMIS:RIGHTS", Data: mets.XMLData{Other: payload}}}
}

func eventID(f *object.File, n int) string { return fmt.Sprintf("EVENT%d_%s", n+1, f.ID) }

func provenance(f *object.File) []mets.MDSec {
	var sections []mets.MDSec
	for n, ev := range f.History {
		id := eventID(f, n)
		payload := &premis2.Event{
			IdentifierType: "local", Identifier: id, Type: ev.Kind.Term(), DateTime: ev.Time.UTC().Format(time.RFC3339),
			Detail: ev.Reason, Outcome: cmp.Or(ev.Outcome, "success"), ObjectType: "local", Object: record.Href(f.Path),
		}
		if ev.Agent != "" {
			payload.AgentType, payload.Agent = "local", ev.Agent
		}
		sections = append(sections, mets.MDSec{ID: id, Wrap: mets.MDWrap{MDType: "PREMIS:EVENT", Data: mets.XMLData{Other: payload}}})
	}
	return sections
}
