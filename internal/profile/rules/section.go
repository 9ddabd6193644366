package rules

import (
	"slices"
	"strings"

	"github.com/techmd/techmd/internal/profile/rules/grammar"
	"github.com/techmd/techmd/internal/xmltree"
)

// family is a kind of metadata record, in whatever version.
type family uint8

const (
	unknownFamily family = iota
	mix
	audioMD
	videoMD
	amd
	vmd
	textMD
	premis
	mods
	metsRights
	dublinCore
	vra
	pico
)

const (
	nsMIX     = "http://www.loc.gov/mix/v20"
	nsPREMIS2 = "info:lc/xmlns/premis-v2"
	nsDCTerms = "http://purl.org/dc/terms/"
)

// vocabulary is a schema whose records METS wraps.
type vocabulary struct {
	family  family
	space   string
	roots   []string // none means any element
	mdTypes string   // how its MDTYPE starts, unless that is OTHER
	old     bool     // published, but neither the profiles nor techmd read it
}

var premisRoots = []string{"premis", "object", "event", "agent", "rights", "rightsStatement"}

var vocabularies = []vocabulary{
	{family: mix, space: nsMIX, roots: []string{"mix"}, mdTypes: "NISOIMG"},
	{family: mix, space: "http://www.loc.gov/mix/v10", roots: []string{"mix"}, mdTypes: "NISOIMG", old: true},
	{family: mix, space: "http://www.loc.gov/mix/", roots: []string{"mix"}, mdTypes: "NISOIMG", old: true},
	{family: audioMD, space: "http://www.loc.gov/audioMD/", roots: []string{"AUDIOMD", "AUDIOSRC"}, mdTypes: "LC-AV"},
	{family: videoMD, space: "http://www.loc.gov/videoMD/", roots: []string{"VIDEOMD", "VIDEOSRC"}, mdTypes: "LC-AV"},
	{family: amd, space: "http://www.loc.gov/AMD/", roots: []string{"AUDIOMD", "AUDIOSRC", "file_data", "physical_data"}, mdTypes: "LC-AV"},
	{family: vmd, space: "http://www.loc.gov/VMD/", roots: []string{"VIDEOMD", "VIDEOSRC", "file_data", "physical_data"}, mdTypes: "LC-AV"},
	{family: textMD, space: "info:lc/xmlns/textMD-v3", roots: []string{"textMD"}, mdTypes: "TEXTMD"},
	{family: premis, space: "http://www.loc.gov/premis/v3", roots: premisRoots, mdTypes: "PREMIS"},
	{family: premis, space: nsPREMIS2, roots: premisRoots, mdTypes: "PREMIS"},
	{family: premis, space: "http://www.loc.gov/standards/premis/v1", roots: premisRoots, mdTypes: "PREMIS", old: true},
	{family: mods, space: "http://www.loc.gov/mods/v3", roots: []string{"mods", "modsCollection"}, mdTypes: "MODS"},
	{family: metsRights, space: "http://cosimo.stanford.edu/sdr/metsrights/", roots: []string{"RightsDeclarationMD"}, mdTypes: "METSRIGHTS"},
	{family: dublinCore, space: "http://purl.org/dc/elements/1.1/", mdTypes: "DC"},
	{family: dublinCore, space: nsDCTerms, mdTypes: "DC"},
	{family: dublinCore, space: "http://www.openarchives.org/OAI/2.0/oai_dc/", roots: []string{"dc"}, mdTypes: "DC"},
	{family: vra, space: "http://www.vraweb.org/vracore4.htm", roots: []string{"vra", "work", "image", "collection"}, mdTypes: "VRA"},
	{family: pico, space: "http://purl.org/pico/1.0/", roots: []string{"record"}, mdTypes: "DC"},
}

// distinctiveRoots give a record away even in a wrong namespace.
var distinctiveRoots = []string{"mix", "audiomd", "videomd", "textmd", "premis", "mods", "rightsdeclarationmd", "vra"}

// promisingTypes are the values of MDTYPE that, in the profiles, stand for one schema.
var promisingTypes = []string{"NISOIMG", "MODS", "METSRIGHTS", "TEXTMD", "VRA", "PREMIS", "PREMIS:OBJECT", "PREMIS:EVENT", "PREMIS:AGENT", "PREMIS:RIGHTS"}

// payload is the root of an embedded record.
type payload struct {
	*xmltree.Name
	line       int
	family     family      // also where the name or namespace is a near miss
	vocabulary *vocabulary // likewise
	declared   bool        // the vocabulary has exactly this root
}

func identifyPayload(e *element) payload {
	p := payload{Name: e.Name, line: e.Line}
	i := slices.IndexFunc(vocabularies, func(v vocabulary) bool { return v.space == e.Space })
	if i >= 0 {
		p.declared = vocabularies[i].roots == nil || slices.Contains(vocabularies[i].roots, e.Local)
	} else {
		p.declared = e.Is("", "textMD") // version 2 has no namespace
		i = slices.IndexFunc(vocabularies, func(v vocabulary) bool {
			return letters(strings.Replace(e.Space, "https:", "http:", 1)) == letters(v.space) ||
				len(v.roots) > 0 && strings.EqualFold(v.roots[0], e.Local) && slices.Contains(distinctiveRoots, strings.ToLower(e.Local))
		})
	}
	if i >= 0 {
		p.vocabulary, p.family = &vocabularies[i], vocabularies[i].family
	}
	return p
}

// section is a dmdSec or a part of an amdSec. Those that grow with the number
// of files keep their attributes and this summary, but not their children.
type section struct {
	*element
	mdType   string
	wrapped  bool // it has an mdWrap
	payloads []payload
	fields   fieldSet
	codec    string  // of the image, sound or video, as stated
	claims   []claim // for Options.Files

	used, usedByFiles bool
}

func (s *section) holds(f family) bool {
	return slices.ContainsFunc(s.payloads, func(p payload) bool { return p.family == f })
}

func (s *section) is(kind string, f family) bool { return s.Local == kind && s.holds(f) }

// records returns the embedded records of a dmdSec or rightsMD.
func (s *section) records() []*element {
	if data := s.Find("mdWrap/xmlData"); data != nil {
		return data.Children
	}
	return nil
}

func only(list []*section, kind string, f family) []*section {
	var found []*section
	for _, s := range list {
		if s.is(kind, f) {
			found = append(found, s)
		}
	}
	return found
}

func (c *checker) sectionsOf(kind string, f family) []*section { return only(c.mets.sections, kind, f) }

// takeSection checks what needs the section's children, and sums them up.
func (c *checker) takeSection(e *element) {
	wrap, link := e.Find("mdWrap"), e.Find("mdRef")
	s := &section{element: e, mdType: wrap.Attr("MDTYPE"), wrapped: wrap != nil}
	c.mets.sections = append(c.mets.sections, s)
	c.noteIDs(e, s)
	for _, child := range e.Children {
		c.noteIDs(child, nil)
	}
	if link != nil {
		c.checkHref(link.Line, hrefOf(link))
		c.noteLinkedRecord(link)
	}
	switch data := wrap.Find("xmlData"); {
	case data != nil && len(data.Children) == 0:
		c.fail(wrongContent, data.Line, "<xmlData> holds no element")
	case data == nil && link == nil && wrap.Find("binData").Value() == "":
		c.fail(sectionEmpty, e.Line, "the %s %s holds no metadata", e.Local, e.Attr("ID"))
	}
	for _, record := range s.records() {
		p := identifyPayload(record)
		s.payloads = append(s.payloads, p)
		if g := grammar.All()[record.Space]; g != nil && p.declared {
			c.grammar.Check(g, record, record)
		}
		if p.family != unknownFamily {
			c.notePayloadIDs(record, s)
			if e.Local == "techMD" {
				c.sumUp(s, record, p.family)
			}
		}
	}
}

// notePayloadIDs records the IDs in a record, which share one space with those of METS.
func (c *checker) notePayloadIDs(record *element, s *section) {
	record.Walk(func(e *element) bool {
		for _, a := range e.Attrs {
			switch {
			case a.Space != "":
			case a.Local == "ID", a.Local == "xmlID", a.Local == "RIGHTSHOLDERID", a.Local == "CONTEXTID",
				a.Local == "id" && slices.Contains(referents["relids"], e.Local):
				c.declare(e, a.Value, s)
			case a.Local == "relids":
				c.refer(e, a.Local, a.Value)
			}
		}
		return e.Space == record.Space
	})
}

func (c *checker) checkPayloads(s *section) {
	for _, p := range s.payloads {
		v, where := p.vocabulary, grammar.DescribeSpace(p.Space)
		switch {
		case v == nil && c.report.Profile != METS && slices.Contains(promisingTypes, s.mdType):
			c.fail(payloadRoot, p.line, "MDTYPE is %s, but the record starts with <%s> in %s", s.mdType, p.Local, where)
		case v == nil || v.old && c.report.Profile == METS:
			c.fail(payloadUnknown, p.line, "techmd does not know <%s> in %s, and has not checked it", p.Local, where)
		case v.old:
			c.fail(payloadRoot, p.line, "<%s> is in %s, a version that the profile does not take", p.Local, where)
		case !p.declared && v.roots == nil:
			c.fail(payloadRoot, p.line, "<%s> is in %s, not in %s", p.Local, where, v.space)
		case !p.declared:
			c.fail(payloadRoot, p.line, "the record starts with <%s> in %s, not with <%s> in %s", p.Local, where, v.roots[0], v.space)
		case s.mdType != "" && s.mdType != "OTHER" && !strings.HasPrefix(s.mdType, v.mdTypes):
			c.fail(payloadType, p.line, "MDTYPE is %.40s, but <%s> calls for %s or OTHER", s.mdType, p.Local, v.mdTypes)
		}
	}
}
