package rules

import (
	"regexp"
	"slices"
	"strings"

	"github.com/techmd/techmd/internal/xmltree"
)

var dcmiTypes = strings.Fields("collection dataset event image interactiveresource movingimage physicalobject service software sound stillimage text")

func isDCMIType(e *element) bool {
	term := e.Value()
	return slices.Contains(dcmiTypes, letters(term[strings.LastIndexByte(term, '/')+1:]))
}

func (c *checker) checkMuseiDDescription() {
	var embedded []*section
	for _, s := range c.mets.sections {
		if s.Local != "dmdSec" {
			continue
		}
		if s.wrapped {
			embedded = append(embedded, s)
		}
		if link := s.Find("mdRef"); link != nil && hrefOf(link) == "" {
			c.fail(dmdSec2, link.Line, "the mdRef has no link")
		}
	}
	if len(embedded) == 0 {
		c.fail(dmdSec1, c.mets.root.Line, "no dmdSec embeds a description")
	} else if len(embedded) > 1 {
		c.fail(dmdSec1, embedded[1].Line, "%d dmdSec embed a description", len(embedded))
	}
	for _, s := range embedded {
		if s.holds(vra) == s.holds(pico) {
			c.fail(dmdSec1, s.Line, "the dmdSec holds neither VRA nor PICO, or both")
		}
		var records []*element
		for i, record := range s.records() {
			switch f := s.payloads[i].family; {
			case f == pico:
				c.checkPICO(record)
			case f == vra && record.Local == "vra":
				records = append(records, record.Children...)
			case f == vra:
				records = append(records, record)
			}
		}
		if s.holds(vra) {
			c.checkVRA(s, records)
		}
	}
}

func (c *checker) checkVRA(s *section, records []*element) {
	counts := map[string]int{}
	for _, record := range records {
		counts[record.Local]++
		c.checkVRARecord(record)
	}
	works, collections, images := counts["work"], counts["collection"], counts["image"]
	if works+collections > 1 || works+images == 0 {
		c.fail(dmdSec3, s.Line, "the dmdSec holds %d works, %d collections and %d images", works, collections, images)
	}
	if len(records) < 2 {
		return
	}
	// A relation in one direction is enough to join two records.
	related := map[string]bool{}
	for _, record := range records {
		for _, relation := range record.All("relationSet/relation") {
			for id := range strings.FieldsSeq(relation.Attr("relids")) {
				if id != record.Attr("id") && c.ids[id].section == s {
					related[id], related[record.Attr("id")] = true, true
				}
			}
		}
	}
	for _, record := range where(records, hasAttr("id")) {
		if !related[record.Attr("id")] {
			c.fail(dmdSec6, record.Line, "the %s %s is related to no other record here", record.Local, record.Attr("id"))
		}
	}
}

func (c *checker) checkVRARecord(record *element) {
	subject := "the " + record.Local
	needs := append(attrs(record, "id"), texts(record, "titleSet/title")...)
	if record.Local == "work" {
		needs = append(needs,
			need{`a relation with type="partOf" and the collection's href`, has(record, "relationSet/relation", attrIn("type", "partOf"), hasAttr("href"))},
			need{`a subject term with type="conceptTopic", source="PICOThesaurus" and a refid`,
				has(record, "subjectSet/subject/term", attrIn("type", "conceptTopic"), attrIn("source", "PICOThesaurus"), hasAttr("refid"))},
			need{`a worktype with vocab="DCMIType", a refid and a DCMI term`,
				has(record, "worktypeSet/worktype", attrIn("vocab", "DCMIType"), hasAttr("refid"), isDCMIType)})
	}
	c.lacks(dmdSec4, record.Line, subject, needs...)
	if record.Local != "image" { // the recommended elements are about the object, not its pictures
		keeper := func(kind string) bool {
			return has(record, "locationSet/location", attrIn("type", "repository"), func(e *element) bool { return has(e, "name", attrIn("type", kind), filled) })
		}
		c.lacks(dmdSec5, record.Line, subject,
			need{"an agent's name", has(record, "agentSet/agent/name", filled)},
			need{"a date of creation", has(record, "dateSet/date", attrIn("type", "creation"))},
			need{"the repository's corporate name", keeper("corporate")},
			need{"the repository's geographic name", keeper("geographic")},
			need{"a relation", record.Local == "work" || has(record, "relationSet/relation")},
			need{"a subject term", record.Local == "work" || has(record, "subjectSet/subject/term")},
			need{"a worktype", record.Local == "work" || has(record, "worktypeSet/worktype")})
	}
	c.checkLanguage(record.All("titleSet/title"))
	for _, place := range record.All("locationSet/location") {
		// A street is geographic too, so one coded name is enough.
		if names := where(place.All("name"), attrIn("type", "geographic")); len(names) > 0 && !some(names, attrIn("source", "ISTAT 2001", "ISTAT 1991")) {
			c.fail(museidPlace, names[0].Line, "the place %.80q has no ISTAT code", names[0].Value())
		}
	}
	record.Walk(c.checkVRAElement)
}

// vraTypes are the values of "type" in the restricted schema, as it spells them, by parent and element.
var vraTypes = map[[2]string]string{
	{"agent", "name"}:                   "personal corporate family other",
	{"agent", "dates"}:                  "life activity other",
	{"dateSet", "date"}:                 "alteration broadcast bulk commission creation design destruction discovery exhibition inclusive performance publication restoration view other",
	{"inscription", "text"}:             "signature mark caption date text translation other",
	{"locationSet", "location"}:         "creation discovery exhibition formerOwner formerRepository formerSite installation intended owner performance publication repository site other",
	{"location", "name"}:                "corporate geographic personal other",
	{"location", "refid"}:               "accession barcode shelfList other",
	{"materialSet", "material"}:         "medium support other",
	{"measurementsSet", "measurements"}: "area base bitDepth circumfrence count depth diameter distanceBetween duration fileSize height length resolution runningTime scale size target weight width other",
	{"rightsSet", "rights"}:             "copyrighted publicDomain undetermined other",
	{"source", "name"}:                  "book donor electronic serial vendor other",
	{"source", "refid"}:                 "citation ISBN ISSN openURL URI vendor other",
	{"stateEditionSet", "stateEdition"}: "state edition impression other",
	{"textref", "name"}:                 "book catalog corpus electronic serial other",
	{"textref", "refid"}:                "citation ISBN ISSN openURL URI vendor other",
	{"titleSet", "title"}:               "brandName cited creator descriptive former generalView inscribed owner partialView popular repository translated other",
	{"subject", "term"}: "conceptTopic descriptiveTopic iconographicTopic otherTopic builtworkPlace geographicPlace otherPlace " +
		"corporateName familyName personalName scientificName otherName",
	{"relationSet", "relation"}: "imageOf imageIs partOf largerContextFor relatedTo formerlyPartOf formerlyLargerContextFor componentOf componentIs " +
		"partnerInSetWith prepatoryFor basedOn studyFor studyIs cartoonFor cartoonIs modelFor modelIs planFor planIs counterProofFor " +
		"counterProofIs printingPlateFor printingPlateIs reliefFor impressionIs prototypeFor prototypeIs designedFor contextIs mateOf " +
		"pendantOf exhibitedAt venueFor copyAfter copyIs depicts depictedIn derivedFrom sourceFor facsimileOf facsimileIs replicaOf " +
		"replicaIs versionOf versionIs",
}

var vraDate = regexp.MustCompile(`^(present|-*\d{1,12}(-\d\d)*)$`)

func (c *checker) checkVRAElement(e *element) bool {
	if kind, stated := e.Lookup("", "type"); stated {
		list, closed := vraTypes[[2]string{e.Parent.Local, e.Local}]
		if closed && (strings.Contains(kind, " ") || !strings.Contains(" "+list+" ", " "+kind+" ")) {
			c.fail(museidVRA, e.Line, "type of <%s> is %.40q, not one of: %s", e.Local, kind, list)
		}
	}
	if (e.Local == "earliestDate" || e.Local == "latestDate") && !vraDate.MatchString(e.Text) {
		c.fail(museidVRA, e.Line, `<%s> is %.40q, not a date such as 1593, -765 or 2004-03-04, or "present"`, e.Local, e.Text)
	}
	coded := attrIn("source", "ISTAT 2001", "ISTAT 1991", "ICCD_NCT", "ICCD:NCT")(e) || e.Attr("vocab") == "Iconclass"
	if coded && e.Attr("refid") == "" {
		c.fail(museidCodes, e.Line, "<%s> cites %s%s but no code", e.Local, e.Attr("source"), e.Attr("vocab"))
	}
	return true
}

func (c *checker) checkLanguage(titles []*element) {
	for _, title := range where(titles, filled) {
		e := title
		for e != nil && e.AttrNS(xmltree.XML, "lang") == "" {
			e = e.Parent
		}
		if e == nil {
			c.fail(museidLanguage, title.Line, "the title has no language")
		}
	}
}

func (c *checker) checkPICO(record *element) {
	const subject = "the PICO record"
	typed := func(local string) test {
		return func(e *element) bool { return strings.HasSuffix(":"+e.AttrNS(nsXSI, "type"), ":"+local) }
	}
	c.lacks(dmdSec7, record.Line, subject, append(texts(record, "identifier", "title"),
		need{`a subject with xsi:type="pico:Thesaurus"`, has(record, "subject", typed("Thesaurus"), filled)},
		need{`a DCMI term in a type with xsi:type="dcterms:DCMIType"`, has(record, "type", typed("DCMIType"), isDCMIType)})...)
	oneOf := func(names string) bool {
		return some(record.Children, func(e *element) bool { return filled(e) && slices.Contains(strings.Fields(names), e.Local) })
	}
	c.lacks(dmdSec8, record.Line, subject,
		need{"creator or author", oneOf("creator author")},
		need{"date or created", oneOf("date created")},
		need{"spatial", oneOf("spatial")},
		need{"a relation", oneOf("relation isPartOf hasPart isVersionOf hasVersion isFormatOf hasFormat references isReferencedBy " +
			"replaces isReplacedBy requires isRequiredBy conformsTo source")})
	c.checkLanguage(record.All("title"))
}
