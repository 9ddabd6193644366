package museid

import (
	"cmp"
	"fmt"
	"path"
	"path/filepath"
	"strings"

	"github.com/techmd/techmd/internal/profile/metsdoc"
	"github.com/techmd/techmd/internal/profile/object"
	"github.com/techmd/techmd/internal/record"
	"github.com/techmd/techmd/internal/schema/mets"
	"github.com/techmd/techmd/internal/schema/vra"
	"github.com/techmd/techmd/internal/schema/xsd"
)

const embeddedID = "DMD"

// description is the dmdSecs, and the IDs in them that files and divs point at.
type description struct {
	sections []mets.MDSec
	main     string
	items    map[*object.Item]string
}

func embedsReady(o *object.Object) bool {
	return o.Ready != nil && (o.Ready.Standard == object.VRA || o.Ready.Standard == object.PICO)
}

func describe(o *object.Object) description {
	d := description{items: map[*object.Item]string{}}
	if url := o.Settings.Museid.PicoURL; url != "" {
		ref := mets.MDRef{ID: "PICO", LocType: "URL", MDType: "OTHER", Label: "Metadati in formato PICO", Href: url}
		d.sections = append(d.sections, mets.MDSec{ID: "DMD_PICO", Ref: ref})
	}
	if embedsReady(o) {
		d.embed(o)
		return d
	}
	if o.Ready != nil {
		o.Warn("description", o.Ready.Path, "MuseiD-Italia embeds only VRA or PICO, so this %s record gives its main facts to a VRA one and is itself left out", o.Ready.Standard)
	}
	wrap := mets.MDWrap{MDType: "VRA", MIME: "text/xml", Data: mets.XMLData{Other: d.records(o)}}
	d.sections = append(d.sections, mets.MDSec{ID: embeddedID, Wrap: wrap})
	return d
}

// embed takes a ready record. A vra:image describes the item that its href or refid names.
func (d *description) embed(o *object.Object) {
	d.sections, d.main = append(d.sections, metsdoc.Embedded(embeddedID, o.Ready)), embeddedID
	if o.Ready.Standard != object.VRA {
		return
	}
	d.main = cmp.Or(o.Ready.Main().Attr("id"), embeddedID)
	index := o.Index()
	for _, image := range o.Ready.Elements {
		for _, name := range object.List(image.Attr("refid"), image.Attr("href")) {
			if f, err := index.Find(name, object.AnyFile); err == nil && image.Local == "image" {
				d.items[f.Item] = image.Attr("id")
			}
		}
	}
}

// records describes the work or the collection, and an image for each item, related both ways (dmdSec6).
func (d *description) records(o *object.Object) *vra.Records {
	m := o.Settings.Museid
	main := mainRecord(o)
	records, prefix := &vra.Records{Work: main}, "w_"
	if m.Record == "collection" {
		records, prefix = &vra.Records{Collection: main}, "c_"
	}
	main.ID = prefix + xsd.Name(object.First(o.About.Identifier))
	d.main = main.ID
	if m.Collection != "" {
		main.Relations = []vra.Relation{{Type: "partOf", Href: record.Href(filepath.Base(m.Collection)), Value: o.Settings.Object.Collection}}
	}
	for _, item := range o.Items {
		id := fmt.Sprintf("i_%05d", item.Order)
		d.items[item] = id
		main.Relations = append(main.Relations, vra.Relation{Type: "imageIs", RelIDs: id, Value: item.Label})
		records.Images = append(records.Images, vra.Record{
			ID: id, RefID: path.Base(item.Name),
			Relations: []vra.Relation{{Type: "imageOf", RelIDs: main.ID}},
			Titles:    texts("descriptive", item.Label),
		})
	}
	return records
}

// texts marks the description as Italian, the language of the portal that reads it.
func texts(kind string, values ...string) []vra.Text {
	var list []vra.Text
	for _, value := range object.List(values...) {
		list = append(list, vra.Text{Type: kind, Lang: "it", Value: value})
	}
	return list
}

func mainRecord(o *object.Object) *vra.Record {
	s, m := o.Settings, o.Settings.Museid
	r := &vra.Record{
		RefID: cmp.Or(m.NCT, object.First(o.About.Identifier)), Source: s.Institution.Name,
		Agents: agents(o), Location: location(o),
		Descriptions: texts("", o.About.Description...), Titles: texts("descriptive", o.About.Title...),
		Terms: texts("descriptiveTopic", o.About.Subject...), WorkTypes: texts("", o.About.Type...),
	}
	if r.DateDisplay = dateDisplay(o); r.DateDisplay != "" {
		r.Date.Type = "creation"
		r.Date.Earliest, r.Date.Latest, _ = object.Range(o.About.Date...)
	}
	for _, extent := range o.About.Format {
		r.Measurements = append(r.Measurements, vra.Measurement{Type: "other", Value: extent})
	}
	for _, size := range []vra.Measurement{
		{Type: "height", Unit: "mm", Value: xsd.Decimal(s.Source.HeightMM)},
		{Type: "width", Unit: "mm", Value: xsd.Decimal(s.Source.WidthMM)},
	} {
		if size.Value != "" {
			r.Measurements = append(r.Measurements, size)
		}
	}
	if m.NCT != "" {
		r.Card = vra.Text{Type: "electronic", Source: "ICCD_NCT", RefID: m.NCT, Value: "scheda iccd " + m.Type + ": " + m.NCT}
	}
	for _, uri := range object.List(m.Subjects...) {
		r.Terms = append(r.Terms, vra.Text{Type: "conceptTopic", Source: "PICOThesaurus", RefID: uri})
	}
	if m.DCMIType != "" {
		r.WorkTypes = append(r.WorkTypes, vra.Text{Vocab: "DCMIType", RefID: "http://purl.org/dc/dcmitype/" + m.DCMIType, Lang: "en", Value: m.DCMIType})
	}
	return r
}

func agents(o *object.Object) []vra.Agent {
	var list []vra.Agent
	for _, name := range texts("", o.About.Creator...) {
		list = append(list, vra.Agent{Name: name})
	}
	if s := o.Settings.Object; list != nil {
		if role := texts("", s.CreatorRole); role != nil {
			list[0].Role = role[0]
		}
		if born, died, ok := object.Range(strings.TrimSpace(s.CreatorDates)); ok && born != died {
			list[0].Dates = vra.Dates{Type: "life", Earliest: born, Latest: died}
		}
	}
	return list
}

func location(o *object.Object) vra.Location {
	s := o.Settings
	l := vra.Location{Type: "repository", Names: texts("corporate", s.Institution.Name)}
	if s.Object.Inventory != "" {
		l.RefID = vra.Text{Type: "accession", Value: s.Object.Inventory}
	}
	l.Names = append(append(l.Names, texts("other", s.Object.Location)...), texts("geographic", s.Institution.Address)...)
	for _, city := range texts("geographic", s.Institution.City) {
		if s.Institution.ISTAT != "" {
			city.Source, city.RefID = "ISTAT 2001", s.Institution.ISTAT
		}
		l.Names = append(l.Names, city)
	}
	return l
}
