package packager

import (
	"path/filepath"
	"testing"

	"github.com/techmd/techmd/internal/profile/rules"
)

const (
	modsRecord = "dmdSec/mdWrap/xmlData/mods/"
	parts      = "file,label,begin,end,region,bytes,record\nc1,Dorso,,,,,A1\nc2,Sigillo,,,\"1,2,3,4\"\nc10,Testata,,,,0-7\n" +
		"lato,Lato A,,,,,B2\nlato,Annuncio,0:00:00,0:00:01.5\nlato,Canto,\"0.00.01,5\"\n"
)

func TestEcomicNamesTheObjectAndItsRights(t *testing.T) {
	t.Parallel()
	dir := folder(t, book.with(tree{"techmd.toml": `
rights.holders = [{ id = "MiC", name = "Ministero" }]
source = { type = "microfilm", id = "MF 3" }
[ecomic]
status = "complete"
relation = "documents"
context = { id = "IPAC-1", type = "Standard" }`}))
	d := pack(t, job(t, dir, rules.ECOMiC12)).fails()
	d.has(
		"@PROFILE", "METS ECO-MiC 1.2", "@OBJID", "METS_IT-ZZ0009_P+7", "dmdSec/@STATUS", "complete",
		"metsHdr/agent/@ROLE", "CREATOR|IPOWNER|IPOWNER|CUSTODIAN|OTHER",
		modsRecord+"identifier", "P+7|IT-ZZ0009|ISIL|documents", modsRecord+"originInfo/dateCreated", "1601|1605",
		modsRecord+"location", "Archivio di Prova", "amdSec/rightsMD/@ID", "BCS|DCTrights",
		"amdSec/rightsMD/mdWrap/xmlData/RightsDeclarationMD/RightsHolder/@RIGHTSHOLDERID", "IT-ZZ0009|MiC",
		"amdSec/rightsMD/mdWrap/xmlData/license", "https://example.org/licenza", "amdSec/sourceMD/mdWrap/xmlData/mods", "MF 3 microfilm",
		fileDivs+"@ID", "DO_IT-ZZ0009_P_7_00001|DO_IT-ZZ0009_P_7_00002|DO_IT-ZZ0009_P_7_00003", "structMap/@TYPE", "PHYSICAL",
	)
	write(t, dir, tree{"techmd.toml": "ecomic.status = 'minimum'\nobject = { date = '1580', form = 'volume', collection = 'Fondo' }"})
	old := pack(t, job(t, dir, rules.ECOMiC11)).fails()
	old.has("@PROFILE", "", modsRecord+"originInfo/dateIssued/@point", "start|end", modsRecord+"relatedItem", "Fondo")
	assertSchemaValid(t, d.path, old.path)
}

func TestAValueThatAFileLacksIsAFindingAndIsNotInvented(t *testing.T) {
	t.Parallel()
	dir := folder(t, tree{"PNG/a.png": "@png/gray1.png"})
	d := pack(t, job(t, dir, rules.ECOMiC11)).fails("ecomic11-mix")
	d.has("amdSec/techMD/mdWrap/xmlData/mix/BasicImageInformation/BasicImageCharacteristics/PhotometricInterpretation/ColorProfile", "")
	pack(t, job(t, dir, rules.ECOMiC12)).fails()
}

func TestVersion12MarksAreasAndConstituents(t *testing.T) {
	t.Parallel()
	dir := folder(t, book.with(tape).with(tree{"labels.csv": parts}))
	old := pack(t, job(t, dir, rules.ECOMiC11)).fails()
	old.has("structMap/@TYPE", "PHYSICAL", "dmdSec/@STATUS", "referenced")
	old.notes("part-left-out", "Sigillo")
	old.notes("constituent", "A1")

	write(t, dir, tree{"techmd.toml": `ecomic.constituents = [{ id = "B2", status = "minimum", title = "T", date = "1950", type = "nastro", extent = "1" }]`})
	d := pack(t, job(t, dir, rules.ECOMiC12)).fails()
	const area = fileDivs + "fptr/area/"
	d.has(
		"dmdSec/@STATUS", "minimum|constituent_minimum|constituent_referenced", fileDivs+"@DMDID", "DMD03|||DMD02|DMD03|||DMD02|DMD02",
		area+"@COORDS", "1,2,3,4|||", area+"@BETYPE", "|BYTE|TIME|TIME", area+"@BEGIN", "|0|00:00:00|00:00:01.500", area+"@END", "|7|00:00:01.500|00:00:03",
	)
	assertSchemaValid(t, d.path)
}

func TestAnExternalPackageHasALinkAndAPreview(t *testing.T) {
	t.Parallel()
	dir := folder(t, book.with(tree{"techmd.toml": "ecomic = { manifest = 'https://example.org/m?a=1&b=2', preview_url = 'https://example.org/p.jpg' }"}))
	for _, profile := range []rules.Profile{rules.ECOMiC11, rules.ECOMiC12} {
		d := pack(t, job(t, dir, profile)).fails()
		d.has("fileSec/fileGrp/@USE", "EXTERNAL", "fileSec/fileGrp/fileGrp/@USE", "IMAGE|MANIFEST", fileDivs+"@LABEL", "manifest",
			versions+"file/FLocat/@href", "https://example.org/p.jpg", "fileSec/fileGrp/fileGrp/file/FLocat/@href", "https://example.org/m?a=1&b=2")
		assertSchemaValid(t, d.path)
	}
	dir = folder(t, tree{"TIFF/a.tif": tiffFile, "techmd.toml": "ecomic.viewer = 'https://example.org/v'"})
	pack(t, job(t, dir, rules.ECOMiC12)).notes("external", "needs a preview")
}

func TestAReadyMODSRecordIsEmbeddedWholeAndGivenItsKey(t *testing.T) {
	t.Parallel()
	const ready = "<?xml version='1.0' encoding='ISO-8859-1'?>\n<modsCollection xmlns='http://www.loc.gov/mods/v3'><mods>" +
		"<identifier type='logicalId'>%s</identifier><genre authority='x'>citt\xe0 &amp; borghi</genre></mods></modsCollection>"
	dir := folder(t, book.with(tree{"techmd.toml": "object.description = 'm.xml'\necomic.status = 'referenced'", "m.xml": ready}))
	refused(t, job(t, dir, rules.ECOMiC12), `object.id is "P+7", but`)
	j := job(t, dir, rules.ECOMiC12)
	j.Settings.Object.ID = ""
	d := pack(t, j).fails()
	d.has(modsRecord+"genre", "città & borghi", modsRecord+"identifier", "%s|IT-ZZ0009|ISIL", "@OBJID", "METS_IT-ZZ0009_%s")
	assertSchemaValid(t, d.path)

	write(t, dir, tree{"m.xml": "<html/>"})
	refused(t, job(t, dir, rules.METS), "is not that of a MODS, VRA, PICO or Dublin Core record")
}

const oldMAG = `<metadigit xmlns="http://www.iccu.sbn.it/metaAG1.pdf" xmlns:dc="http://purl.org/dc/elements/1.1/" xmlns:xlink="http://www.w3.org/TR/xlink">
<gen><stprog>https://example.org/old</stprog></gen>
<bib level="m"><dc:identifier>OLD1</dc:identifier><dc:title>Vecchio titolo</dc:title><dc:date>1301</dc:date><dc:date>1400</dc:date>
<holdings><shelfmark>ms. 1</shelfmark></holdings><local_bib><geo_coord>45N</geo_coord></local_bib></bib>
<stru><nomenclature>Testo</nomenclature><element><start sequence_number="2"/><stop sequence_number="3"/></element>
<stru><nomenclature>Indice</nomenclature><element><start sequence_number="3"/><stop sequence_number="3"/></element></stru></stru>
<stru><nomenclature>Altrove</nomenclature><element><dc:identifier>OTHER</dc:identifier><start sequence_number="1"/></element></stru>
<stru><nomenclature>Aria</nomenclature><element><resource>audio</resource><start sequence_number="1" offset="00:00:01"/><stop sequence_number="1" offset="00:00:02"/></element></stru>
<img><sequence_number>0002</sequence_number><nomenclature>c. 1r</nomenclature><side>right</side><file xlink:href="..\TIFF\c1.tif"/></img>
<img><sequence_number>1</sequence_number><nomenclature>Piatto</nomenclature><file xlink:href="./old/c10.tif"/></img>
<img><sequence_number>3</sequence_number><nomenclature>c. 1v</nomenclature><file xlink:href="JPEG300/C2.JPG"/></img>
<audio><sequence_number>1</sequence_number><nomenclature>Lato A</nomenclature><proxies><file xlink:href="lato.wav"/></proxies></audio>
<doc><sequence_number>1</sequence_number><nomenclature>Rinominato</nomenclature><file xlink:href="gone.txt"/><md5>900150983CD24FB0D6963F7D28E17F72</md5></doc>
`

func TestALegacyRecordGivesDescriptionOrderLabelsAndStructure(t *testing.T) {
	t.Parallel()
	dir := folder(t, book.with(tape).with(tree{"TXT/new.txt": "abc", "old.xml": oldMAG + "</metadigit>"}))
	j := job(t, dir, rules.ECOMiC12)
	j.From = filepath.Join(dir, "old.xml")
	d := pack(t, j).fails()
	d.has(
		modsRecord+"titleInfo", "Vecchio titolo", modsRecord+"identifier", "P+7|IT-ZZ0009|ISIL|OLD1",
		modsRecord+"originInfo/dateCreated/@point", "start|end", modsRecord+"location/shelfLocator", "ms. 1",
		fileDivs+"@LABEL", "Piatto|c. 1r|c. 1v|Lato A|Rinominato|Piatto|Testo|Aria|Rinominato",
		fileDivs+"div/@LABEL", "c. 1r|Indice", fileDivs+"fptr/area/@END", "00:00:02",
	)
	if hrefs := d.values(versions + "file/FLocat/@href"); hrefs[:42] != "./TIFF/c10.tif|./TIFF/c1.tif|./TIFF/c2.tif" {
		t.Errorf("the record's order is lost: %s", hrefs)
	}
	for _, lost := range []string{"old.xml:2: warning: gen/stprog", "geo_coord", "side", "Altrove", "bib/@level"} {
		d.notes("not-carried-over", lost)
	}
	assertSchemaValid(t, d.path)

	j.Settings.Ecomic.Status = "referenced"
	pack(t, j).notes("not-carried-over", "Vecchio titolo")

	write(t, dir, tree{"old.xml": oldMAG + `<img><sequence_number>4</sequence_number><file xlink:href="lost.tif"/></img>
<ocr><file xlink:href="TXT/new.txt"/><md5>00000000000000000000000000000000</md5></ocr></metadigit>`})
	pack(t, j).fails("legacy-checksum", "legacy-file")
}
