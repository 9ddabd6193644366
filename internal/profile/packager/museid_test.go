package packager

import (
	"os"
	"strings"
	"testing"

	"github.com/techmd/techmd/internal/profile/rules"
)

const embedded = "dmdSec/mdWrap/xmlData/"

func TestMuseidRelatesAWorkToItsImages(t *testing.T) {
	t.Parallel()
	dir := folder(t, book.with(tree{
		"labels.csv":  "file,label,section\nc1,Fronte,\nc2,Retro,Particolari\nc10,Firma,Particolari\n",
		"techmd.toml": "object = { creator_role = 'autore', creator_dates = '1571-1610', date_text = 'sec. XVII' }\nmuseid = { nct = '0900', pico_url = 'https://example.org/pico?id=1' }",
	}))
	d := pack(t, job(t, dir, rules.MuseiD)).fails()
	d.has(
		"@LABEL", "autore: Opera del Duomo (1571-1610), Libro dei conti - registro - 1601-1605, sec. XVII", "@TYPE", "OA",
		"dmdSec/mdRef/@href", "https://example.org/pico?id=1", embedded+"work/@refid", "0900",
		embedded+"work/relationSet/relation/@href", "raccolta.xml|||", embedded+"work/relationSet/relation/@relids", "|i_00001|i_00002|i_00003",
		embedded+"image/relationSet/relation/@relids", "w_P_7|w_P_7|w_P_7", embedded+"work/dateSet/date", "1601 1605",
		"fileSec/fileGrp/@USE", "master|high|preview", "fileSec/fileGrp/file/@DMDID", "i_00001|i_00002|i_00003|i_00001|i_00002|i_00003|i_00001",
		"structMap/div/@ID", "div.1.0.0", fileDivs+"@ID", "div.1.1.0|div.1.2.0", fileDivs+"div/@ID", "div.1.2.1|div.1.2.2",
		"amdSec/digiprovMD/mdWrap/xmlData/event/eventType", strings.Repeat("message digest calculation|", 6)+"message digest calculation",
	)
	assertSchemaValid(t, d.path)
}

func TestMuseidDescribesACollectionAndNeedsAPreview(t *testing.T) {
	t.Parallel()
	dir := folder(t, tree{"WAVE/a.wav": wave(1, ""), "techmd.toml": "museid.record = 'collection'\nsource.type = 'nastro'\nrights = { copyright = 'copyrighted', jurisdiction = 'it' }"})
	d := pack(t, job(t, dir, rules.MuseiD)).fails("fileSec5")
	const amd = "amdSec/techMD/mdWrap/xmlData/AUDIOMD/"
	d.has(embedded+"collection/@id", "c_P_7", embedded+"work", "", amd+"file_data/sampling_frequency", "8", amd+"physical_data", "nastro",
		"amdSec/rightsMD/mdWrap/xmlData/rights/rightsStatement/rightsBasis", "copyright|license")
	assertSchemaValid(t, d.path)
}

func TestMuseidEmbedsAReadyRecordWithItsPrefixes(t *testing.T) {
	t.Parallel()
	dir := folder(t, book.with(tree{"techmd.toml": "object.description = 'r.xml'", "r.xml": `<vra xmlns="http://www.vraweb.org/vracore4.htm">
<collection id="c1"><relationSet><relation type="imageIs" relids="i9"/></relationSet><titleSet><title>Raccolta</title></titleSet></collection>
<image id="i9" refid="c2"><relationSet><relation type="imageOf" relids="c1"/></relationSet><titleSet><title>Retro</title></titleSet></image></vra>`}))
	d := pack(t, job(t, dir, rules.MuseiD)).fails()
	d.has("fileSec/fileGrp/file/@DMDID", "c1|i9|c1|c1|i9|c1|c1", "structMap/div/@DMDID", "c1")
	assertSchemaValid(t, d.path)

	write(t, dir, tree{"r.xml": `<p:record xmlns:p="http://purl.org/pico/1.0/" xmlns:dc="http://purl.org/dc/elements/1.1/" xmlns:dcterms="http://purl.org/dc/terms/"
xmlns:pico="http://purl.org/pico/1.0/" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"><dc:identifier>m1</dc:identifier><dc:title>Quarzo</dc:title>
<dc:subject xsi:type="pico:Thesaurus">http://example.org/t</dc:subject><dc:type xsi:type="dcterms:DCMIType">PhysicalObject</dc:type></p:record>`})
	d = pack(t, job(t, dir, rules.MuseiD)).fails()
	d.has(embedded+"record/type/@type", "dcterms:DCMIType", "structMap/div/@DMDID", "DMD")
	if data, _ := os.ReadFile(d.path); !strings.Contains(string(data), `xmlns:dcterms="http://purl.org/dc/terms/"`) {
		t.Error("the prefix that xsi:type uses is no longer declared")
	}
}
