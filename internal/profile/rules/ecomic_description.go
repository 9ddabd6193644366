package rules

import (
	"slices"
	"strings"
)

var (
	ecomicLevels = []string{"referenced", "minimum", "complete"}
	// singleIdentifiers cannot be repeated (annex A).
	singleIdentifiers = []string{"logicalId", "conservativeId", "conservativeIdAuthority", "relationId", "managementId", "dossierId", "uriId", "distId"}
	// singleElements cannot be repeated in version 1.1's minimum record (annex B).
	singleElements = []string{"titleInfo/title", "accessCondition", "abstract", "physicalDescription/form", "physicalDescription/extent"}
)

func identifier(record *element, kind string) string {
	if found := where(record.All("identifier"), attrIn("type", kind), filled); len(found) > 0 {
		return found[0].Value()
	}
	return ""
}

func identifiers(record *element, kinds ...string) []need {
	needs := make([]need, len(kinds))
	for i, kind := range kinds {
		needs[i] = need{"the identifier " + kind, identifier(record, kind) != ""}
	}
	return needs
}

// checkECOMiCDescription returns the MODS record of the whole object, if there is one.
func (c *checker) checkECOMiCDescription() (main *element) {
	inFileDivs := map[string]bool{}
	for _, div := range where(c.mets.divs, attrIn("TYPE", "FILE")) {
		for id := range strings.FieldsSeq(div.Attr("DMDID")) {
			inFileDivs[id] = true
		}
	}
	described := false
	for _, s := range c.sectionsOf("dmdSec", mods) {
		level, constituent := s.Attr("STATUS"), false
		if c.report.Profile == ECOMiC12 {
			level, constituent = strings.CutPrefix(level, "constituent_")
		}
		described = described || !constituent
		if !slices.Contains(ecomicLevels, level) {
			c.fail(ecomicStatus, s.Line, "the dmdSec's STATUS is %.40q", s.Attr("STATUS"))
		}
		if constituent && !inFileDivs[s.Attr("ID")] {
			c.fail(ecomic12Constituent, s.Line, "no FILE div names the constituent record %s", s.Attr("ID"))
		}
		records := slices.Concat(s.All("mdWrap/xmlData/mods"), s.All("mdWrap/xmlData/modsCollection/mods"))
		if len(records) != 1 {
			c.fail(ecomicDescription, s.Line, "the dmdSec holds %d MODS records", len(records))
			continue
		}
		if main == nil && !constituent {
			main = records[0]
		}
		c.checkIdentification(records[0])
		if level == "minimum" || level == "complete" {
			c.checkMinimum(records[0], level)
		}
	}
	if !described {
		c.fail(ecomicDescription, c.mets.root.Line, "no dmdSec describes the whole object in MODS")
	}
	return main
}

func (c *checker) checkIdentification(record *element) {
	const subject = "the MODS record"
	c.lacks(ecomicIdentifier, record.Line, subject, identifiers(record, "logicalId", "conservativeId")...)
	for _, kind := range singleIdentifiers {
		c.checkSingle(where(record.All("identifier"), attrIn("type", kind)), "the identifier "+kind)
	}
	const sourcePath = "recordInfo/recordContentSource"
	c.checkSingle(record.All(sourcePath), sourcePath)
	if !c.opts.IPAC {
		c.lacks(ecomicAuthority, record.Line, subject, identifiers(record, "conservativeIdAuthority")...)
		return
	}
	c.lacks(ipacAuthority, record.Line, subject, identifiers(record, "conservativeIdAuthority")...)
	if relation := identifier(record, "relationId"); !slices.Contains([]string{"representation", "documents", "digitalBorn"}, relation) {
		c.fail(ipacRelation, record.Line, "relationId is %.40q", relation)
	}
	c.lacks(ipacSource, record.Line, subject, texts(record, sourcePath)...)
	// The code is system, domain and type.
	if slices.Contains(strings.Split(record.Find(sourcePath).Value(), "-"), "BIB") {
		c.lacks(ipacLibrary, record.Line, subject, identifiers(record, "managementId", "dossierId")...)
	}
}

func (c *checker) checkSingle(found []*element, what string) {
	if len(found) > 1 {
		c.fail(ecomicRepeated, found[1].Line, "%s is given %d times and is not repeatable", what, len(found))
	}
}

func (c *checker) checkMinimum(record *element, level string) {
	subject := "the " + level + " record"
	needs := texts(record, "typeOfResource", "titleInfo/title", "physicalDescription/extent")
	if c.report.Profile == ECOMiC12 {
		needs = append(needs, need{"originInfo/dateCreated or dateIssued",
			has(record, "originInfo/dateCreated", filled) || has(record, "originInfo/dateIssued", filled)})
		if level == "complete" {
			needs = append(needs, texts(record, "location/physicalLocation")...)
		}
		c.lacks(ecomic12Minimum, record.Line, subject, needs...)
		return
	}
	titled := func(e *element) bool { return has(e, "titleInfo/title", filled) }
	c.lacks(ecomic11Minimum, record.Line, subject, append(needs,
		need{"physicalDescription/form", has(record, "physicalDescription/form", filled)},
		need{"accessCondition with a type", has(record, "accessCondition", hasAttr("type"))},
		need{`originInfo/dateIssued with point="start" or "end"`, has(record, "originInfo/dateIssued", filled, attrIn("point", "start", "end"))},
		need{`the title of a relatedItem with otherType="collection"`, has(record, "relatedItem", attrIn("otherType", "collection"), titled)},
	)...)
	for _, name := range record.All("name") {
		if !attrIn("type", "", "personal", "corporate", "conference", "family")(name) {
			c.fail(wrongValue, name.Line, "type of <name> is %.40q, but must be one of personal | corporate | conference | family", name.Attr("type"))
		}
	}
	c.lacks(ecomic11Subject, record.Line, subject, texts(record, "subject/name")...)
	if level == "minimum" {
		for _, path := range singleElements {
			c.checkSingle(record.All(path), path)
		}
	}
}
