package rules

import (
	"slices"
	"strings"

	"github.com/techmd/techmd/internal/xmltree"
)

// target is an element with an ID.
type target struct {
	name    *xmltree.Name
	line    int
	section *section // the metadata section that it is, or lies in
}

type reference struct {
	attribute, id string
	line          int
}

// referents lists what each reference attribute may point at.
var referents = map[string][]string{
	"ADMID":             {"techMD", "rightsMD", "sourceMD", "digiprovMD", "amdSec"},
	"DMDID":             {"dmdSec", "work", "image", "collection"}, // MuseiD points at VRA records
	"FILEID":            {"file"},
	"STRUCTID":          {"div", "structMap"},
	"TRANSFORMBEHAVIOR": {"behavior"},
	"relids":            {"work", "image", "collection"},
	"imggroupID":        {"img_group"},
	"audiogroupID":      {"audio_group"},
	"videogroupID":      {"video_group"},
	"holdingsID":        {"holdings"},
}

// noteIDs records the ID and the references of a METS or MAG element.
func (c *checker) noteIDs(e *element, in *section) {
	for _, a := range e.Attrs {
		switch {
		case a.Space != "":
		case a.Local == "ID":
			c.declare(e, a.Value, in)
		case referents[a.Local] != nil:
			c.refer(e, a.Local, a.Value)
		}
	}
}

func (c *checker) declare(e *element, id string, in *section) {
	if id = xmltree.Trim(id); !xmltree.IsName(id) {
		c.fail(idSyntax, e.Line, "the ID %.80q is not an XML name", id)
	}
	if first, taken := c.ids[id]; taken {
		c.fail(idUnique, max(e.Line, first.line), "the ID %.80q is also used on line %d", id, min(e.Line, first.line))
		return
	}
	c.ids[id] = target{e.Name, e.Line, in}
}

func (c *checker) refer(e *element, attribute, value string) {
	count := 0
	for id := range strings.FieldsSeq(value) {
		if count++; !c.resolves(attribute, id) {
			c.references = append(c.references, reference{attribute, id, e.Line})
		}
	}
	list := attribute == "ADMID" || attribute == "DMDID" || attribute == "STRUCTID" || attribute == "relids"
	if count == 0 {
		c.fail(idReference, e.Line, "%s of <%s> is empty", attribute, e.Local)
	} else if count > 1 && !list {
		c.fail(idReference, e.Line, "%s of <%s> holds %d IDs, and takes one", attribute, e.Local, count)
	}
}

func (c *checker) resolves(attribute, id string) bool {
	t, found := c.ids[id]
	return found && slices.Contains(referents[attribute], t.name.Local)
}

// broken reports whether a reference attribute has a fault, which other rules need not repeat.
func (c *checker) broken(e *element, attribute string) bool {
	for id := range strings.FieldsSeq(e.Attr(attribute)) {
		if !c.resolves(attribute, id) {
			return true
		}
	}
	return false
}

func (c *checker) resolveReferences() {
	for _, r := range c.references {
		kinds := strings.Join(referents[r.attribute], " or ")
		if t, found := c.ids[r.id]; !found {
			// A VRA record may relate to one in another document.
			if r.attribute != "relids" {
				c.fail(idReference, r.line, "%s names %.80q, and no %s has that ID", r.attribute, r.id, kinds)
			}
		} else if !c.resolves(r.attribute, r.id) {
			c.fail(idReference, r.line, "%s names %.80q, the <%s> on line %d, where it needs a %s", r.attribute, r.id, t.name.Local, t.line, kinds)
		}
	}
	c.references = nil
}
