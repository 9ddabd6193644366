package rules

import (
	"slices"
	"strings"
)

// ecomicUses are the closed lists of the three levels of fileGrp.
var ecomicUses = [3][]string{
	{"INTERNAL", "EXTERNAL"},
	{"IMAGE", "AUDIO", "VIDEO", "TEXT", "3D", "OCR", "MANIFEST", "VIEWER"},
	{"RAW", "ARCHIVE", "HIGH", "LOW", "PREVIEW", "SERVICE"},
}

// groupDepth returns how many fileGrp lie around e.
func groupDepth(e *element) (depth int) {
	for e = e.Parent; e != nil; e = e.Parent {
		if e.Local == "fileGrp" {
			depth++
		}
	}
	return depth
}

// groupUses returns the USE of the three outermost fileGrp around e.
func groupUses(e *element) (uses [3]string) {
	for e = e.Parent; e != nil; e = e.Parent {
		if e.Local == "fileGrp" {
			uses = [3]string{e.Attr("USE"), uses[0], uses[1]}
		}
	}
	return uses
}

func isViewerLink(uses [3]string) bool { return uses[1] == "MANIFEST" || uses[1] == "VIEWER" }

// checkECOMiCFiles returns the links of an EXTERNAL package that has no internal file.
func (c *checker) checkECOMiCFiles() (links []*element) {
	if len(c.mets.files) == 0 {
		c.fail(ecomicFileSec, c.mets.root.Line, "the document lists no file")
	}
	for _, group := range c.mets.groups {
		c.checkECOMiCGroup(group)
	}
	internal, preview := false, false
	for _, file := range c.mets.files {
		uses := groupUses(file)
		internal = internal || uses[0] == "INTERNAL"
		preview = preview || uses == [3]string{"EXTERNAL", "IMAGE", "PREVIEW"}
		if !isViewerLink(uses) {
			c.lacks(ecomicFile, file.Line, "the file", attrs(file, "MIMETYPE", "SIZE", "CHECKSUM", "CHECKSUMTYPE")...)
		} else if uses[0] == "EXTERNAL" {
			links = append(links, file)
		}
		locations := where(linksOf(file), func(e *element) bool {
			return e.Attr("LOCTYPE") == "URL" || e.Attr("LOCTYPE") == "OTHER" && e.Attr("OTHERLOCTYPE") == "SYSTEM"
		})
		if len(locations) == 0 {
			c.fail(ecomicLocation, file.Line, "the file %s has no such FLocat", file.Attr("ID"))
		} else if href := hrefOf(locations[0]); uses[0] == "INTERNAL" && !isViewerLink(uses) && !isRelative(href) {
			c.fail(ecomicRelative, locations[0].Line, "the link %.200q is not relative", href)
		}
	}
	if external := where(c.mets.root.All("fileSec/fileGrp"), attrIn("USE", "EXTERNAL")); len(external) > 0 {
		c.lacks(ecomicExternal, external[0].Line, "the package", need{"the link", len(links) > 0}, need{"the preview", preview})
	}
	if internal {
		return nil
	}
	return links
}

func (c *checker) checkECOMiCGroup(group *element) {
	depth, use := groupDepth(group), group.Attr("USE")
	switch {
	case depth >= len(ecomicUses):
		c.fail(ecomicGroups, group.Line, "this fileGrp is on level %d", depth+1)
	case !slices.Contains(ecomicUses[depth], use):
		c.fail(ecomicGroups, group.Line, "USE is %.40q, and level %d takes %s", use, depth+1, strings.Join(ecomicUses[depth], " | "))
	case depth < 2 && group.Find("file") != nil && use != "MANIFEST" && use != "VIEWER":
		c.fail(ecomicGroups, group.Line, "the fileGrp %s holds files on level %d", use, depth+1)
	case len(group.Children) == 0:
		c.fail(ecomicGroups, group.Line, "the fileGrp %s is empty", use)
	case depth == 2 && group.Parent.Attr("USE") == "OCR" && use != "SERVICE":
		c.fail(ecomicOCR, group.Line, "OCR files stand under %s", use)
	}
}
