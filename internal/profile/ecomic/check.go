package ecomic

import (
	"cmp"
	"fmt"
	"strings"

	"github.com/techmd/techmd/internal/profile/object"
	"github.com/techmd/techmd/internal/schema/dc"
)

var statuses = []string{"referenced", "minimum", "complete"}

func keeperID(o *object.Object) string {
	return cmp.Or(strings.TrimSpace(o.Settings.Institution.ID), o.Ready.Identifier("conservativeId"))
}

func hasMODS(o *object.Object) bool { return o.Ready != nil && o.Ready.Standard == object.MODS }

// status is the one that the settings give, else "minimum" if the description is enough for it.
func (v Version) status(o *object.Object) string {
	if s := o.Settings.Ecomic.Status; s != "" {
		return s
	}
	if v.lacks(o, "minimum") != nil {
		return "referenced"
	}
	return "minimum"
}

// Check returns every setting that the document needs and lacks, or cannot use.
func (v Version) Check(o *object.Object) object.Faults {
	var faults object.Faults
	s := o.Settings
	faults.Need("object.id", object.First(o.About.Identifier), "the identifier of the catalogue record (logicalId)")
	faults.Need("institution.id", keeperID(o), "the keeper's identifier, such as its ISIL code (conservativeId)")
	faults.Need("institution.name", s.Institution.Name, "the keeper and rights holder")
	faults.Need("rights.label", s.Rights.Label, `the short name of the licence, such as "BCS"`)
	faults.Need("rights.license", s.Rights.License, "the address of the licence")
	faults.Need("rights.statement", s.Rights.Statement, "the address of the rights statement")
	for i, h := range s.Rights.Holders {
		faults.Need(fmt.Sprintf("rights.holders[%d].id", i+1), h.ID, "the holder's identifier")
		faults.Need(fmt.Sprintf("rights.holders[%d].name", i+1), h.Name, "the holder's name")
	}
	for _, key := range [...][3]string{{"object.id", "logicalId", s.Object.ID}, {"institution.id", "conservativeId", s.Institution.ID}} {
		if stated := o.Ready.Identifier(key[1]); stated != "" && key[2] != "" && stated != strings.TrimSpace(key[2]) {
			faults.Add("%s is %q, but %s gives the %s %q: make them agree", key[0], key[2], o.Ready.Path, key[1], stated)
		}
	}
	e := s.Ecomic
	faults.OneOf("ecomic.status", e.Status, statuses...)
	faults.OneOf("ecomic.relation", e.Relation, "representation", "documents", "digitalBorn")
	if e.Context.ID != "" || e.Context.Type != "" {
		faults.Need("ecomic.context.id", e.Context.ID, "a context has an id and a type")
		faults.Need("ecomic.context.type", e.Context.Type, "a context has an id and a type")
	}
	faults.URI("ecomic.manifest", e.Manifest)
	faults.URI("ecomic.viewer", e.Viewer)
	faults.URI("ecomic.preview_url", e.PreviewURL)
	if e.Manifest != "" && e.Viewer != "" {
		faults.Add("ecomic.manifest and ecomic.viewer are both set: an EXTERNAL package has one link")
	}
	if !hasMODS(o) { // a ready record is judged by the rules, once it is in the document
		faults = append(faults, v.lacks(o, e.Status)...)
	}
	return append(faults, v.checkConstituents(o)...)
}

func (v Version) lacks(o *object.Object, status string) object.Faults {
	faults := lacksDescription("object", o.About, status)
	if v == V11 && (status == "minimum" || status == "complete") {
		faults.Need("object.form", o.Settings.Object.Form, "the physical form, which 1.1 requires of a "+status+" record")
		faults.Need("object.collection", o.Settings.Object.Collection, "the collection's title, which 1.1 requires of a "+status+" record")
	}
	return faults
}

func lacksDescription(table string, about dc.Record, status string) object.Faults {
	var faults object.Faults
	if status == "minimum" || status == "complete" {
		why := "a " + status + " record requires it"
		faults.Need(table+".type", object.First(about.Type), why)
		faults.Need(table+".title", object.First(about.Title), why)
		faults.Need(table+".date", object.First(about.Date), why)
		faults.Need(table+".extent", object.First(about.Format), why)
	}
	return faults
}

func (v Version) checkConstituents(o *object.Object) object.Faults {
	var faults object.Faults
	list := o.Settings.Ecomic.Constituents
	if v == V11 && len(list) > 0 {
		faults.Add("ecomic.constituents needs the profile ecomic-1.2")
	}
	seen := map[string]bool{}
	for i, c := range list {
		table := fmt.Sprintf("ecomic.constituents[%d]", i+1)
		faults.Need(table+".id", c.ID, "the identifier of its catalogue record")
		faults.OneOf(table+".status", c.Status, statuses...)
		faults = append(faults, lacksDescription(table, aboutConstituent(c), c.Status)...)
		if c.ID != "" && seen[c.ID] {
			faults.Add("%s.id repeats %q", table, c.ID)
		}
		seen[c.ID] = true
	}
	return faults
}
