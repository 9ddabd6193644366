package mag

import (
	"regexp"
	"slices"
	"strconv"

	"github.com/techmd/techmd/internal/config"
	"github.com/techmd/techmd/internal/profile/object"
	"github.com/techmd/techmd/internal/schema/dc"
	"github.com/techmd/techmd/internal/xmltree"
)

// The normal forms of an issue (a chronology in brackets, then up to four levels of numbering) and of a volume.
var (
	serialCode = regexp.MustCompile(`^\((\d{4}(/\d{4})?(\d\d(/\d\d(\d{4})?)?(\d\d(/\d\d)?)?)?)?\)([+*]|\d{1,4}(:\d{1,4}(/\d{1,4})?[+*]?){0,3})?$`)
	volumeCode = regexp.MustCompile(`^\d{1,3}(:\d{1,4}){0,2}$`)
)

// Check returns every setting that the document needs and lacks, or cannot use.
func Check(o *object.Object) object.Faults {
	var faults object.Faults
	s, m := o.Settings, o.Settings.Mag
	faults.Need("object.id", object.First(o.About.Identifier), "the identifier of the original (dc:identifier)")
	faults.Need("institution.name", agency(s), "the agency responsible for the digitization")
	faults.Need("mag.project", m.Project, "the address of the project's standards (stprog)")
	faults.URI("mag.project", m.Project)
	faults.URI("mag.collection", m.Collection)
	faults.URI("mag.available", m.Available)
	faults.Need("mag.level", m.Level, `the bibliographic level, such as "m" for a monograph`)
	faults.OneOf("mag.level", m.Level, "a", "m", "s", "c", "f", "d")
	faults.Need("mag.access_rights", number(m.AccessRights), "1 if the original is open to the public, 0 if not")
	faults.OneOf("mag.access_rights", number(m.AccessRights), "0", "1")
	faults.Need("mag.completeness", number(m.Completeness), "0 if the whole object is digitized, 1 if part of it")
	faults.OneOf("mag.completeness", number(m.Completeness), "0", "1")
	if m.SamplingPlane != 0 {
		faults.OneOf("mag.sampling_plane", number(&m.SamplingPlane), "1", "2", "3")
	}
	return append(faults, checkPiece(m.Piece, m.Level)...)
}

func number(n *int) string {
	if n == nil {
		return ""
	}
	return strconv.Itoa(*n)
}

func checkPiece(p config.Piece, level string) object.Faults {
	var faults object.Faults
	isIssue, isPart := p.Year != "" || p.Issue != "", p.PartNumber != 0 || p.PartName != ""
	switch {
	case isIssue && isPart:
		faults.Add("mag.piece is both an issue (year, issue) and a part (part_number, part_name): keep one")
	case isIssue || level == "s" && !isPart:
		faults.Need("mag.piece.year", p.Year, "an issue of a serial has a year")
		faults.Need("mag.piece.issue", p.Issue, "an issue of a serial has a number")
		if p.Code != "" && !serialCode.MatchString(p.Code) {
			faults.Add("mag.piece.code is %q: write an issue as in (20050123)24:23", p.Code)
		}
	case isPart || p.Code != "":
		if p.PartNumber < 1 {
			faults.Add("mag.piece.part_number is missing: a part has a number from 1")
		}
		faults.Need("mag.piece.part_name", p.PartName, "a part has a name")
		if p.Code != "" && !volumeCode.MatchString(p.Code) {
			faults.Add("mag.piece.code is %q: write a volume and its parts as in 3:2:1", p.Code)
		}
	}
	return faults
}

// unlisted reports whether an element of a Dublin Core record has no place in bib.
func unlisted(e *xmltree.Element) bool {
	return !slices.ContainsFunc(new(dc.Record).Elements(), func(el dc.Element) bool { return el.Name == e.Local })
}
