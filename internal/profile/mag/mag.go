// Package mag writes MAG 2.0.1, the older standard of Italy's libraries.
//
// Its closed lists lack many formats in use today. An optional block that
// cannot be true is left out with a warning; no nearest value is taken.
package mag

import (
	"cmp"
	"fmt"
	"io"
	"slices"
	"strings"
	"time"

	"github.com/techmd/techmd/internal/config"
	"github.com/techmd/techmd/internal/profile/object"
	"github.com/techmd/techmd/internal/schema/dc"
	"github.com/techmd/techmd/internal/schema/mag"
	"github.com/techmd/techmd/internal/schema/xmlenc"
	"github.com/techmd/techmd/internal/use"
)

var usages = map[use.Use]string{
	use.Raw: "1", use.Master: "1", use.High: "2", use.Medium: "3", use.Low: "3", use.Service: "3", use.Preview: "4",
}

// entry is an item's place in one of the sections.
type entry struct {
	resource string
	sequence int
}

type builder struct {
	*object.Object
	doc         mag.Document
	entries     map[*object.Item]entry // the first that each item has
	ofFile      map[*object.File]entry // of sound and video
	imgGroups   map[mag.Imaging]string
	trackGroups map[mag.Coding]string
	texts       map[string]*string // so that equal texts make equal groups
	divisions   int
}

// Write writes the object's document. The object must have passed Check, and every file must have an MD5.
func Write(w io.Writer, o *object.Object) error {
	b := builder{
		Object: o, entries: map[*object.Item]entry{}, ofFile: map[*object.File]entry{},
		imgGroups: map[mag.Imaging]string{}, trackGroups: map[mag.Coding]string{}, texts: map[string]*string{},
	}
	b.describe()
	for _, item := range o.Items {
		b.add(item)
	}
	b.structure()
	e := xmlenc.NewEncoder(w)
	e.Encode(&b.doc, dc.Namespace, mag.NISO, mag.XLink)
	return e.Close()
}

func (b *builder) describe() {
	s, m := b.Settings, b.Settings.Mag
	now := b.Created.UTC().Format(time.RFC3339)
	b.doc.Version = "2.0.1"
	b.doc.Gen = mag.Gen{
		Creation: now, LastUpdate: now, Project: m.Project, Collection: m.Collection,
		Agency: agency(s), AccessRights: m.AccessRights, Completeness: m.Completeness,
	}
	about := b.About
	about.Date = append(slices.Clone(about.Date), object.List(s.Object.DateText)...)
	about.Format = append(object.List(s.Object.Form), about.Format...)
	about.Relation = append(object.List(s.Object.Collection), about.Relation...)
	about.Fill(dc.Record{Rights: object.List(s.Rights.License, s.Rights.Statement)})
	b.doc.Bib = mag.Bib{
		Level: m.Level, About: &about,
		Holdings: mag.Holdings{Library: s.Institution.Name, Inventory: s.Object.Inventory, Shelfmark: s.Object.Shelfmark},
		Piece:    mag.Piece{Year: m.Piece.Year, Issue: m.Piece.Issue, PartNumber: m.Piece.PartNumber, PartName: m.Piece.PartName},
	}
	if m.Piece.Year != "" {
		b.doc.Bib.Piece.SerialCode = m.Piece.Code
	} else {
		b.doc.Bib.Piece.VolumeCode = m.Piece.Code
	}
	if b.Ready != nil && (b.Ready.Standard != object.DC || slices.ContainsFunc(b.Ready.Elements, unlisted)) {
		b.Warn("description", b.Ready.Path, "bib holds only the fifteen Dublin Core elements, so the rest of this %s record is left out", b.Ready.Standard)
	}
}

// agency follows UNIMARC 801 where it can: the ISIL code IT-VE0049 is IT:VE0049.
func agency(s config.Description) string {
	if country, code, ok := strings.Cut(s.Institution.ID, "-"); ok && len(country) == 2 && s.Institution.Authority == "ISIL" {
		return cmp.Or(s.Mag.Agency, country+":"+code)
	}
	return cmp.Or(s.Mag.Agency, s.Institution.Name, s.Institution.ID)
}

// add puts each of an item's files in the section that its content belongs in.
func (b *builder) add(item *object.Item) {
	var images, sounds, videos, texts []*object.File
	for _, f := range item.Files {
		switch img := f.Info.Image; {
		case f.Content == use.Image && img != nil && img.Width > 0 && img.Height > 0:
			images = append(images, f)
		case f.Content == use.Audio && duration(f) != "":
			sounds = append(sounds, f)
		case f.Content == use.Video && duration(f) != "":
			videos = append(videos, f)
		default:
			texts = append(texts, f)
		}
		b.offer(f)
	}
	note := func(kind use.Kind, e entry) {
		if _, has := b.entries[item]; !has || kind == item.Kind {
			b.entries[item] = e
		}
	}
	if images != nil {
		note(use.Image, b.addImages(item, images))
	}
	if sounds != nil {
		note(use.Audio, b.addTrack("audio", &b.doc.Audio, sounds, b.sound))
	}
	if videos != nil {
		note(use.Video, b.addTrack("video", &b.doc.Video, videos, b.video))
	}
	for i, f := range texts {
		if e := b.addText(f, images); i == 0 {
			note(use.Text, e)
		}
	}
}

// offer lists what is meant for the public in dis.
func (b *builder) offer(f *object.File) {
	item := mag.DisItem{File: link(f)}
	switch {
	case f.Use == use.Preview && f.Content == use.Image:
		item.Preview = "thumbnail"
	case f.Use == use.Preview:
		item.Preview = "sample"
	case b.Settings.Mag.Available != "" && f.Use != use.Master && f.Use != use.Raw:
		item.Available = b.Settings.Mag.Available
	default:
		return
	}
	b.doc.Dis = append(b.doc.Dis, item)
}

func link(f *object.File) mag.Link { return mag.Link{Location: "URL", Href: f.Href()} }

func (b *builder) usage(f *object.File) []string {
	return object.List(usages[f.Use], b.Settings.Mag.Usage)
}

func (b *builder) leftOut(f *object.File, block, format string, args ...any) {
	b.Warn("mag-left-out", f.Path, "%s is left out: MAG has no value for %s", block, fmt.Sprintf(format, args...))
}

func (b *builder) required(text string) *string {
	if b.texts[text] == nil {
		b.texts[text] = &text
	}
	return b.texts[text]
}
