package rules

import (
	"math"
	"slices"
	"strings"
)

// checkECOMiCMaps takes the links of a package that is wholly EXTERNAL.
func (c *checker) checkECOMiCMaps(links []*element) {
	root := c.mets.root
	maps := root.All("structMap")
	mapped, typed := map[string]bool{}, true
	for _, m := range maps {
		switch top := m.Find("div"); {
		case top == nil: // the grammar has said so
		case m.Attr("TYPE") == "PHYSICAL":
			c.checkPhysicalMap(top, mapped)
		case m.Attr("TYPE") == "LOGICAL":
			top.Walk(c.checkLogicalDiv)
		default:
			typed = false
			c.fail(ecomicMapType, m.Line, "the structMap's TYPE is %.40q", m.Attr("TYPE"))
		}
	}
	switch {
	case !some(maps, attrIn("TYPE", "PHYSICAL")):
		if typed {
			c.fail(ecomicMapType, root.Line, "there is no physical map")
		}
	case len(links) > 0:
		c.checkExternalMap(maps, links)
	case c.report.Profile == ECOMiC12:
		for _, file := range c.mets.files {
			if !mapped[file.Attr("ID")] && groupUses(file)[0] == "INTERNAL" {
				c.fail(ecomic12Unmapped, file.Line, "the file %s is not in the physical map", file.Attr("ID"))
			}
		}
	}
}

func (c *checker) checkPhysicalMap(top *element, mapped map[string]bool) {
	divs := top.All("div")
	if top.Attr("TYPE") != "FOLDER" {
		c.fail(ecomicPhysical, top.Line, "the outer div's TYPE is %.40q", top.Attr("TYPE"))
	} else if len(divs) == 0 || top.Find("fptr") != nil {
		c.fail(ecomicPhysical, top.Line, "the FOLDER div holds no div, or points at files itself")
	}
	first := int64(math.MaxInt64)
	for _, div := range divs {
		if inner := div.Find("div"); inner != nil {
			c.fail(ecomicPhysical, inner.Line, "this div is on a third level")
		} else if div.Attr("TYPE") != "FILE" {
			c.fail(ecomicPhysical, div.Line, "the inner div's TYPE is %.40q", div.Attr("TYPE"))
		} else {
			c.lacks(ecomicDiv, div.Line, "the div", attrs(div, "ID", "ORDER", "LABEL")...)
			c.checkPointers(div)
			c.checkDivID(div, "DO_")
		}
		if n, ok := integer(orderOf(div)); ok {
			first = min(first, n)
		}
	}
	c.checkDistinct(ecomicOrder, divs, "ORDER", orderOf)
	if c.report.Profile != ECOMiC12 {
		return
	}
	if first != 1 && first != math.MaxInt64 {
		c.fail(ecomic12OrderStart, top.Line, "ORDER starts at %d", first)
	}
	top.Walk(func(e *element) bool {
		if id := e.Attr("FILEID"); id != "" {
			mapped[id] = true
		}
		if e.Local == "area" {
			c.fail(ecomic12Area, e.Line, "this area is in the physical map")
		}
		return true
	})
}

func (c *checker) checkLogicalDiv(div *element) bool {
	if div.Local != "div" {
		return false
	}
	kind, groups := div.Attr("TYPE"), div.Find("div") != nil
	switch {
	case kind != "FOLDER" && kind != "FILE", kind == "FILE" && groups:
		c.fail(ecomicLogical, div.Line, "the div's TYPE is %.40q", kind)
	case div.Attr("LABEL") == "" && div.Parent.Local == "div": // the examples leave the outermost unlabelled
		c.fail(ecomicLogical, div.Line, "the div has no LABEL")
	case kind == "FILE":
		c.checkPointers(div)
		c.checkDivID(div, "DOL_")
	}
	return true
}

func (c *checker) checkPointers(div *element) {
	pointers := div.All("fptr")
	if len(pointers) == 0 {
		c.fail(ecomicPointer, div.Line, "the FILE div has no fptr")
	}
	for _, p := range pointers {
		if p.Attr("FILEID") == "" && (c.report.Profile == ECOMiC11 || len(p.Children) == 0) {
			c.fail(ecomicPointer, p.Line, "the fptr has no FILEID")
		}
	}
}

func (c *checker) checkDivID(div *element, prefix string) {
	id := div.Attr("ID")
	if id == "" || c.report.Profile != ECOMiC12 {
		return
	}
	rest, prefixed := strings.CutPrefix(id, prefix)
	resource, known := strings.CutPrefix(c.mets.root.Attr("OBJID"), "METS_")
	numbered := strings.TrimRight(rest, "0123456789") != rest
	if !prefixed || !numbered || known && !strings.HasPrefix(rest, resource) && !strings.HasPrefix(letters(rest), letters(resource)) {
		c.fail(ecomic12DivID, div.Line, "the div's ID is %.120q", id)
	}
}

func (c *checker) checkExternalMap(maps, links []*element) {
	divs := maps[0].All("div/div")
	if len(maps) != 1 || len(divs) != 1 {
		c.fail(ecomicExternalMap, maps[0].Line, "the package has %d maps, the first with %d inner divs", len(maps), len(divs))
		return
	}
	div := divs[0]
	linkOf := map[string]string{}
	for _, link := range links {
		linkOf[link.Attr("ID")] = groupUses(link)[1]
	}
	var kinds []string
	for _, p := range where(div.All("fptr"), hasAttr("FILEID")) {
		if kinds = append(kinds, linkOf[p.Attr("FILEID")]); kinds[len(kinds)-1] == "" {
			c.fail(ecomicExternalMap, p.Line, "the file %s is not the link", p.Attr("FILEID"))
			return
		}
	}
	if label := div.Attr("LABEL"); len(kinds) > 0 && label != "" && !slices.Contains(kinds, strings.ToUpper(label)) {
		c.fail(ecomicExternalMap, div.Line, "the div's LABEL is %.80q", label)
	}
}
