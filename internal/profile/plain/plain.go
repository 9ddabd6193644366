// Package plain writes METS 1.12 that follows no profile and needs no settings.
package plain

import (
	"cmp"
	"io"

	"github.com/techmd/techmd/internal/profile/metsdoc"
	"github.com/techmd/techmd/internal/profile/object"
	"github.com/techmd/techmd/internal/record"
	"github.com/techmd/techmd/internal/schema/mets"
	"github.com/techmd/techmd/internal/schema/premis"
	"github.com/techmd/techmd/internal/schema/xmlenc"
)

// Write writes the object's document.
func Write(w io.Writer, o *object.Object) error {
	doc := mets.Document{ObjID: object.First(o.About.Identifier), Label: object.First(o.About.Title), Header: metsdoc.Header(o)}
	switch {
	case o.Ready != nil:
		doc.DmdSecs = []mets.MDSec{metsdoc.Embedded("DMD", o.Ready)}
	case !o.About.Empty():
		doc.DmdSecs = []mets.MDSec{{ID: "DMD", Wrap: mets.MDWrap{MDType: "DC", MIME: "text/xml", Data: mets.XMLData{Other: &o.About}}}}
	}
	files := metsdoc.ByUse(o)
	techMD := func(f *object.File) []mets.MDSec { return append(metsdoc.TechMD(o, f), digests(f)) }
	amd := mets.AmdSec{MoreTech: metsdoc.Sections{Name: "techMD", Files: files, Of: techMD}}
	if rights := o.Settings.Rights; rights.License != "" || rights.Statement != "" {
		amd.RightsMD = []mets.MDSec{metsdoc.License("RIGHTS", o)}
	}
	for _, f := range files {
		metsdoc.Add(metsdoc.Group(&doc.FileGroups, cmp.Or(string(f.Use), "other")), metsdoc.File(f, techMD(f)))
	}
	doc.AmdSecs = []mets.AmdSec{amd}

	top := mets.Div{Type: "object", Label: doc.Label, DmdID: metsdoc.IDs(doc.DmdSecs), AdmID: metsdoc.IDs(amd.RightsMD)}
	physical, logical := top, top
	for _, item := range o.Items {
		physical.Divs = append(physical.Divs, mets.Div{Type: divType(item), Order: item.Order, Label: item.Label, Files: metsdoc.Pointers(item, nil)})
	}
	doc.StructMaps = []mets.StructMap{{Type: "PHYSICAL", Div: &physical}}
	if outline, structured := o.Outline(object.AllParts); structured {
		logical.Divs = metsdoc.Divs(outline, func(div *mets.Div, node *object.Node) { div.Type = divType(node.Item) })
		doc.StructMaps = append(doc.StructMaps, mets.StructMap{Type: "LOGICAL", Div: &logical})
	}
	e := xmlenc.NewEncoder(w)
	e.Encode(&doc, xmlenc.XLink)
	return e.Close()
}

func divType(item *object.Item) string {
	if item == nil {
		return "section"
	}
	return cmp.Or(string(item.Kind), "file")
}

// digests holds all of a file's digests, where its file element has room for one.
func digests(f *object.File) mets.MDSec {
	c := premis.Characteristics{Size: &f.Size, FormatName: metsdoc.MIME(f), FormatVersion: f.Info.Version}
	for _, a := range f.Digests.Algorithms().List() {
		c.Fixity = append(c.Fixity, premis.Fixity{Algorithm: a.Label(), Digest: f.Digests.Get(a)})
	}
	payload := &premis.Object{Type: premis.FileType, IdentifierType: "local", Identifier: record.Href(f.Path), Characteristics: c}
	return mets.MDSec{ID: "PREMIS_" + f.ID, Wrap: mets.MDWrap{MDType: "PREMIS:OBJECT", Data: mets.XMLData{Object: payload}}}
}
