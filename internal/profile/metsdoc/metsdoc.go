// Package metsdoc makes the parts of a METS document that its profiles share.
package metsdoc

import (
	"cmp"
	"encoding/xml"
	"fmt"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/techmd/techmd/internal/profile/object"
	"github.com/techmd/techmd/internal/record"
	"github.com/techmd/techmd/internal/schema/dc"
	"github.com/techmd/techmd/internal/schema/mets"
	"github.com/techmd/techmd/internal/schema/mix"
	"github.com/techmd/techmd/internal/schema/xmlenc"
	"github.com/techmd/techmd/internal/schema/xsd"
	"github.com/techmd/techmd/internal/sidecar"
	"github.com/techmd/techmd/internal/version"
)

// Header names who made the document, who holds the rights, who keeps the original, and this program.
func Header(o *object.Object) mets.Header {
	s := o.Settings
	h := mets.Header{Created: o.Created.UTC().Format(time.RFC3339)}
	add := func(role, name string) {
		if name != "" {
			h.Agents = append(h.Agents, mets.Agent{Role: role, Type: "ORGANIZATION", Name: name})
		}
	}
	add("CREATOR", cmp.Or(s.Capture.Producer, s.Institution.Name))
	add("IPOWNER", s.Institution.Name)
	for _, holder := range s.Rights.Holders {
		add("IPOWNER", holder.Name)
	}
	add("CUSTODIAN", s.Institution.Name)
	h.Agents = append(h.Agents, mets.Agent{Role: "OTHER", Type: "OTHER", OtherType: "SOFTWARE", Name: "techmd " + version.Number})
	return h
}

// TechMD returns a file's technical sections, with what the settings say of the original in its MIX.
func TechMD(o *object.Object, f *object.File) []mets.MDSec {
	sections := sidecar.TechMD(f.Record, f.ID)
	for _, section := range sections {
		if m, ok := section.Wrap.Data.Other.(*mix.Mix); ok {
			m.Capture.Source = source(o)
		}
	}
	return sections
}

func source(o *object.Object) mix.Source {
	s := o.Settings.Source
	src := mix.Source{Type: s.Type}
	if s.ID != "" {
		src.ID = mix.SourceID{Type: "local", Value: s.ID}
	}
	if width := xsd.Float(s.WidthMM); width != "" {
		src.Size.X = mix.SourceWidth{Value: width, Unit: "mm"}
	}
	if height := xsd.Float(s.HeightMM); height != "" {
		src.Size.Y = mix.SourceHeight{Value: height, Unit: "mm"}
	}
	return src
}

// Sections writes elements of one name for each file in turn. They are made as
// they are written, being most of a large document.
type Sections struct {
	Name  string
	Files []*object.File
	Of    func(*object.File) []mets.MDSec
}

// EncodeXML writes the sections.
func (s Sections) EncodeXML(e *xmlenc.Encoder) {
	for _, f := range s.Files {
		sections := s.Of(f)
		for i := range sections {
			e.Start(xml.Name{Local: s.Name})
			e.Fields(&sections[i])
			e.End()
		}
	}
}

// IDs returns the sections' IDs as an IDREFS value.
func IDs(sections []mets.MDSec) string {
	ids := make([]string, len(sections))
	for i, s := range sections {
		ids[i] = s.ID
	}
	return strings.Join(ids, " ")
}

// File returns a file's entry, which names its technical sections.
func File(f *object.File, techMD []mets.MDSec) mets.File {
	algorithm, sum := record.Checksum(f.Digests)
	return mets.File{
		ID: f.ID, MIME: MIME(f), Size: &f.Size, Created: f.Created(),
		Checksum: sum, ChecksumType: algorithm.Label(),
		AdmID: IDs(techMD), GroupID: fmt.Sprintf("ITEM_%05d", f.Item.Order),
		Location: mets.Location{Type: "URL", Href: f.Href()},
	}
}

// MIME returns a file's type, or the one that stands for any bytes.
func MIME(f *object.File) string { return cmp.Or(f.Info.MIME, "application/octet-stream") }

// ByUse returns the object's files from the masters down, each use in reading order.
func ByUse(o *object.Object) []*object.File {
	files := o.Files()
	slices.SortStableFunc(files, func(a, b *object.File) int { return cmp.Compare(a.Use.Rank(), b.Use.Rank()) })
	return files
}

// Group returns the group with this USE, which it adds if there is none.
func Group(groups *[]mets.FileGroup, use string) *mets.FileGroup {
	i := slices.IndexFunc(*groups, func(g mets.FileGroup) bool { return g.Use == use })
	if i < 0 {
		i, *groups = len(*groups), append(*groups, mets.FileGroup{Use: use})
	}
	return &(*groups)[i]
}

// Add appends a file to a group, and numbers it there.
func Add(group *mets.FileGroup, file mets.File) {
	file.Seq = len(group.Files) + 1
	group.Files = append(group.Files, file)
}

// Embedded wraps a ready record.
func Embedded(id string, ready *object.Ready) mets.MDSec {
	wrap := mets.MDWrap{MDType: string(ready.Standard), MIME: "text/xml", Data: mets.XMLData{Other: ready.Elements}}
	if ready.Standard == object.PICO {
		wrap.MDType, wrap.OtherMDType = "OTHER", "PICO"
	}
	return mets.MDSec{ID: id, Wrap: wrap}
}

// License wraps the licence and the rights statement as DCMI terms.
func License(id string, o *object.Object) mets.MDSec {
	terms := dc.License{License: o.Settings.Rights.License, Rights: o.Settings.Rights.Statement}
	return mets.MDSec{ID: id, Wrap: mets.MDWrap{MDType: "DC", Label: "DCT Rights Metadata", MIME: "text/xml", Data: mets.XMLData{Other: terms}}}
}

// Pointers returns an fptr for each version of an item, or one for a part of it.
func Pointers(item *object.Item, part *object.Part) []mets.FilePointer {
	if part != nil {
		return []mets.FilePointer{{Area: area(part)}}
	}
	pointers := make([]mets.FilePointer, len(item.Files))
	for i, f := range item.Files {
		pointers[i].FileID = f.ID
	}
	return pointers
}

func area(p *object.Part) *mets.Area {
	a := &mets.Area{FileID: p.File.ID}
	switch r := p.Rectangle; {
	case p.Timed:
		a.Unit, a.Begin = "TIME", object.Clock(p.Begin)
		if p.End > 0 {
			a.End = object.Clock(p.End)
		} else {
			a.End = strings.TrimSuffix(xsd.Clock(p.File.Info.Duration), ".000")
		}
	case r != nil:
		a.Shape, a.Coords = "RECT", fmt.Sprintf("%d,%d,%d,%d", r[0], r[1], r[2], r[3])
	default:
		a.Unit, a.Begin, a.End = "BYTE", strconv.FormatInt(p.Bytes[0], 10), strconv.FormatInt(p.Bytes[1], 10)
	}
	return a
}

// Divs returns a div for each child of a node, and for theirs. finish sees each div before its children are made.
func Divs(node *object.Node, finish func(*mets.Div, *object.Node)) []mets.Div {
	divs := make([]mets.Div, len(node.Children))
	for i, child := range node.Children {
		divs[i] = mets.Div{Order: i + 1, Label: child.Label}
		if child.Item != nil {
			divs[i].Files = Pointers(child.Item, child.Part)
		}
		finish(&divs[i], child)
		divs[i].Divs = Divs(child, finish)
	}
	return divs
}
