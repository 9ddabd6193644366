package packager

import (
	"fmt"
	"strings"

	"github.com/techmd/techmd/internal/profile/rules"
)

// A hint is one key of a starting settings file. Profiles go by a letter:
// E and e for ECO-MiC 1.2 and 1.1, M for MuseiD-Italia, G for MAG, P for plain METS.
type hint struct {
	key, example     string
	needs, alsoReads string
	remark           string
}

var letters = map[rules.Profile]string{rules.ECOMiC12: "E", rules.ECOMiC11: "e", rules.MuseiD: "M", rules.MAG: "G", rules.METS: "P"}

var hints = []hint{
	{"capture.producer", `"Name of the laboratory"`, "", "EeMGP", "these three only where a file does not say"},
	{"capture.make", `"Maker of the scanner"`, "", "EeMGP", ""},
	{"capture.model", `"Model of the scanner"`, "", "EeMGP", ""},

	{"institution.name", `"Name of the keeper"`, "EeMG", "P", ""},
	{"institution.id", `"IT-XX0000"`, "Ee", "G", ""},
	{"institution.authority", `"ISIL"`, "", "EeG", "where the id comes from"},
	{"institution.email", `"keeper@example.org"`, "", "Ee", ""},
	{"institution.address", `"Street and number"`, "", "EeM", ""},
	{"institution.city", `"Town"`, "", "M", ""},
	{"institution.istat", `"000000"`, "", "M", "the town's ISTAT code of 2001"},

	{"rights.label", `"BCS"`, "Ee", "", "the licence's short name"},
	{"rights.license", `"https://w3id.org/italia/controlled-vocabulary/licenses/B117_BCS"`, "E", "", ""},
	{"rights.license", `"https://example.org/license"`, "eM", "GP", ""},
	{"rights.statement", `"http://rightsstatements.org/vocab/NoC-OKLR/1.0/"`, "Ee", "MGP", ""},
	{"rights.copyright", `"copyrighted"`, "", "M", "with jurisdiction, beside the licence or in its place"},
	{"rights.jurisdiction", `"it"`, "", "M", ""},
	{"rights.holders", `[{ id = "MiC", name = "Ministero della Cultura" }]`, "", "EeM", "beside the institution"},

	{"object.id", `"ID0000001"`, "EeMG", "P", "of the catalogue record"},
	{"object.title", `"Title of the original"`, "M", "EeGP", ""},
	{"object.creator", `"Its author"`, "", "EeMGP", ""},
	{"object.creator_role", `"autore"`, "", "EeM", ""},
	{"object.creator_dates", `"1571-1610"`, "", "EeM", ""},
	{"object.publisher", `"Its publisher"`, "", "EeGP", ""},
	{"object.date", `"1580"`, "", "EeMGP", "or a range: 1593-1595"},
	{"object.date_text", `"sec. XVI"`, "", "EeMG", ""},
	{"object.type", `"text"`, "", "EeMGP", ""},
	{"object.form", `"volume"`, "", "EeG", ""},
	{"object.extent", `"120 carte"`, "", "EeMGP", ""},
	{"object.language", `"it"`, "", "EeGP", ""},
	{"object.abstract", `"What it holds"`, "", "EeMGP", ""},
	{"object.subjects", `["A subject"]`, "", "EeMGP", ""},
	{"object.collection", `"Title of its collection"`, "", "EeMG", ""},
	{"object.shelfmark", `"ms. 1"`, "", "EeG", ""},
	{"object.inventory", `"INV 1"`, "", "EeMG", ""},
	{"object.numbering", `"pages"`, "", "EeMGP", "or leaves, for 1r and 1v"},
	{"object.labels", `"labels.csv"`, "", "EeMGP", "columns: file, label, section"},
	{"object.description", `"record.xml"`, "", "EeMGP", "a ready MODS, VRA, PICO or Dublin Core record"},

	{"source.type", `"microfilm"`, "", "EeMG", "the carrier that was digitized"},
	{"source.id", `"MF 1"`, "", "EeM", ""},
	{"source.width_mm", `210`, "", "EeMG", ""},
	{"source.height_mm", `297`, "", "EeMG", ""},

	{"transcription.device", `"recorder"`, "", "G", "for sound and video"},
	{"transcription.chain", `[{ type = "tape recorder", make = "Maker", model = "Model" }]`, "", "G", "where a file has no coding history"},

	{"use.TIFF", `"master"`, "", "EeMGP", "folder = raw, master, high, medium, low, preview, service or none"},
	{"use.JPEG", `"high"`, "", "EeMGP", ""},

	{"ecomic.status", `"referenced"`, "", "E", "minimum and complete need object.type, title, date and extent"},
	{"ecomic.status", `"referenced"`, "", "e", "minimum and complete need object.type, title, date, extent, form and collection"},
	{"ecomic.relation", `"representation"`, "", "Ee", "or documents, or digitalBorn; I.PaC requires this and the next two"},
	{"ecomic.record_source", `"SBN-BIB-001"`, "", "Ee", ""},
	{"ecomic.context", `{ id = "IPAC-PDP-001", type = "Standard-IPAC" }`, "", "Ee", ""},
	{"ecomic.management_id", `"INV 1"`, "", "Ee", "I.PaC requires these two of library material"},
	{"ecomic.dossier_id", `"completa"`, "", "Ee", ""},
	{"ecomic.resource_id", `"IT-XX0000_ID0000001"`, "", "Ee", "left out, it is made of institution.id and object.id"},
	{"ecomic.manifest", `"https://example.org/manifest"`, "", "Ee", "only for an EXTERNAL package; or viewer"},

	{"museid.type", `"OA"`, "M", "", "the type of ICCD record"},
	{"museid.collection", `"collection.xml"`, "M", "", "the file that describes the work's collection"},
	{"museid.subjects", `["http://culturaitalia.it/pico/thesaurus/4.1#opere_d_arte_visiva"]`, "M", "", ""},
	{"museid.dcmi_type", `"PhysicalObject"`, "M", "", ""},
	{"museid.record", `"work"`, "", "M", "or collection, which needs none of the three above"},
	{"museid.nct", `"0000000000"`, "", "M", "the ICCD catalogue number"},
	{"museid.pico_url", `"https://example.org/pico"`, "", "M", ""},

	{"mag.project", `"https://example.org/project"`, "G", "", "the project's standards"},
	{"mag.level", `"m"`, "G", "", "a part, m monograph, s serial, c collection, f file, d document"},
	{"mag.access_rights", `1`, "G", "", "1 public, 0 reserved"},
	{"mag.completeness", `0`, "G", "", "0 whole, 1 in part"},
	{"mag.collection", `"https://example.org/collection"`, "", "G", ""},
	{"mag.piece", `{ year = "1913", issue = "n. 8" }`, "", "G", "or { part_number = 1, part_name = \"Tomo I\" }"},
}

// Template returns a settings file with a profile's keys. Each is a comment,
// so that no example passes for a fact and a parent folder's values still count.
func Template(p rules.Profile) string {
	var b strings.Builder
	fmt.Fprintf(&b, "## Settings for: techmd package --profile %s\n##\n", p)
	b.WriteString("## To use a setting, remove the one # before it and write your own value. Lines with ## are remarks.\n")
	b.WriteString("## A techmd.toml in a parent folder supplies what many objects share; this one overrides it key by key.\n")
	last := ""
	for _, h := range hints {
		if !strings.Contains(h.needs+h.alsoReads, letters[p]) {
			continue
		}
		table, key, _ := strings.Cut(h.key, ".")
		if table != last {
			fmt.Fprintf(&b, "\n[%s]\n", table)
			last = table
		}
		line, remark := "# "+key+" = "+h.example, h.remark
		if strings.Contains(h.needs, letters[p]) {
			remark = strings.TrimSuffix("required: "+remark, ": ")
		}
		if remark != "" {
			line = fmt.Sprintf("%-39s ## %s", line, remark)
		}
		b.WriteString(line + "\n")
	}
	return b.String()
}
