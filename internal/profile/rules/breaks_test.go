package rules

// A breakage is a change to a sound document that breaks one rule and no other.
type breakage struct {
	rule     string
	document string
	// edits are pairs of a regular expression and what replaces its first match.
	edits []string
	// at is text on the line that the finding must name; empty for the line of the first edit.
	at string
}

func breaks(rule, document string, edits ...string) breakage {
	return breakage{rule: rule, document: document, edits: edits}
}

func (b breakage) reportedAt(text string) breakage {
	b.at = text
	return b
}

const (
	plain    = "mets"
	v11      = "ecomic-1.1"
	v12      = "ecomic-1.2"
	external = "ecomic-external"
	museum   = "museid"
	record   = "mag"
	root     = "<mets "
)

const picoRecord = `<mdWrap MDTYPE="OTHER"><xmlData><record xmlns="http://purl.org/pico/1.0/" xmlns:dc="http://purl.org/dc/elements/1.1/"
xmlns:dcterms="http://purl.org/dc/terms/" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance">
<dc:identifier>1</dc:identifier><dc:title xml:lang="it">Quarzo</dc:title><dc:subject xsi:type="pico:Thesaurus">http://example.org/minerali</dc:subject>
<dc:type xsi:type="dcterms:DCMIType">PhysicalObject</dc:type><author>Anonimo</author><dc:date>1900</dc:date>
<dcterms:spatial>Prova</dcterms:spatial><dcterms:isPartOf>Raccolta</dcterms:isPartOf></record></xmlData></mdWrap>`

func withPICO(edits ...string) []string {
	return append([]string{`<mdWrap MDTYPE="VRA">.*?</mdWrap>`, picoRecord, `DMDID="w_1"`, `DMDID="about"`, `DMDID="w_1"`, `DMDID="about"`, `DMDID="i_1"`, `DMDID="about"`}, edits...)
}

var breakages = []breakage{
	breaks("xml-syntax", plain, `Città`, `R & D`),
	breaks("xml-encoding", plain, `UTF-8`, `UTF-16`),
	breaks("root", plain, `<mets `, `<record `, `</mets>`, `</record>`),
	breaks("root", plain, `loc.gov/METS/`, `loc.gov/METS/v2`),
	breaks("namespace", plain, `xmlns="http://www.loc.gov/METS/"`, ``),
	breaks("namespace", record, `TR/xlink`, `1999/xlink`).reportedAt(`img/1.png`),
	breaks("namespace", record, `<n:imagelength>6</n:imagelength>`, `<imagelength>6</imagelength>`),
	breaks("element", plain, `<structMap>.*</structLink>`, ``).reportedAt(root),
	breaks("element", v12, `(<imageWidth>80</imageWidth>)(<imageHeight>60</imageHeight>)`, `$2$1`),
	breaks("element", record, `<nomenclature>Pagina 2</nomenclature>`, `$0<notes/>`),
	breaks("element", plain, `<title .*?</title>`, `only text`),
	breaks("attribute", plain, `LOCTYPE="URL"`, ``),
	breaks("attribute", record, ` level="s"`, ``),
	breaks("value", plain, `SIZE="900"`, `SIZE="9 kB"`),
	breaks("value", v12, `little endian`, `little-endian`),
	breaks("value", v12, `2025-01-02T`, `2025-02-30T`),
	breaks("value", v11, `type="personal"`, `type="person"`),
	breaks("value", record, `image/png`, `image/jp2`),
	breaks("value", record, `<duration>00`, `<duration>25`),
	breaks("id-syntax", plain, `ID="all"`, `ID="IT+1"`),
	breaks("id-syntax", v12, `RIGHTSHOLDERID="IT-ZZ0001"`, `RIGHTSHOLDERID="4244"`),
	breaks("id-unique", plain, `ID="all"`, `ID="tech"`).reportedAt(`<techMD`),
	breaks("id-reference", plain, `ADMID="tech"`, `ADMID="tech one"`),
	breaks("id-reference", plain, `DMDID="about"`, `DMDID="about nothing"`),
	breaks("id-reference", plain, `FILEID="one"`, `FILEID="one two"`),
	breaks("id-reference", plain, `DMDID="about"`, `DMDID=""`),
	breaks("id-reference", plain, `x:to="detail"`, `x:to="one"`),
	breaks("id-reference", record, `imggroupID="colour"`, `imggroupID="shelf"`),
	breaks("href-syntax", plain, `TIFF/`, `TIFF\`),
	breaks("href-syntax", record, `1.wav`, `100%.wav`),
	breaks("href-encoding", plain, `%20`, `#`),
	breaks("href-repeated", plain, `b%20c.wav`, `./TIFF/a+1.tif`),
	breaks("href-missing", plain, ` x:href="b%20c.wav"`, ``),
	breaks("href-missing", record, ` x:href="1.wav"`, ``),
	breaks("checksum-form", plain, `"MD5"`, `"SHA-1"`),
	breaks("checksum-form", plain, `CHECKSUMTYPE="MD5"`, ``),
	breaks("checksum-form", record, `<md5>00`, `<md5>OO`),
	breaks("checksum-empty", plain, `00112233445566778899aabbccddeeff`, `d41d8cd98f00b204e9800998ecf8427e`),

	breaks("payload-root", plain, `<mix `, `<MIX `),
	breaks("payload-root", plain, `mix/v20`, `mix/v2.0`),
	breaks("payload-root", v11, `mix/v20`, `mix/`),
	breaks("payload-root", v12, `<textMD .*</textMD>`, `<characters xmlns="urn:ours"/>`, ` ADMID="text" MIMETYPE="text/xml"`, ` ADMID="text" MIMETYPE="application/xml"`),
	breaks("payload-type", plain, `NISOIMG`, `MODS`),
	breaks("payload-unknown", plain, `mix/v20`, `mix/v10`),
	breaks("payload-unknown", plain, `<title .*?</title>`, `<ead xmlns="urn:isbn:1-931666-22-9"/>`),
	breaks("section-empty", plain, `<mdWrap MDTYPE="DC">.*?</mdWrap>`, ``),
	breaks("section-unused", plain, ` ADMID="tech"`, ``).reportedAt(`<techMD`),
	breaks("mime-type", plain, `audio/x-wav`, `audio/mp3`),
	breaks("mime-type", plain, `audio/x-wav`, `wave`),
	breaks("size", plain, `SIZE="900"`, `SIZE="-1"`),
	breaks("area", plain, `00:00:01`, `00:00:03`),
	breaks("area", plain, `00:00:01`, `1 s`),
	breaks("area", plain, `BETYPE="TIME"`, ``),
	breaks("area", plain, `"RECT"`, `"CIRCLE"`),
	breaks("area", plain, `SHAPE="RECT"`, ``),
	breaks("area", plain, `1,2,30,40`, `1,2,30`),

	breaks("ecomic-header", v12, ` CREATEDATE="[^"]*"`, ``),
	breaks("ecomic-header", v11, `<metsHdr.*</metsHdr>`, ``).reportedAt(root),
	breaks("ecomic-agents", v12, `CUSTODIAN`, `EDITOR`).reportedAt(`<metsHdr`),
	breaks("ecomic-description", external, `<dmdSec.*</dmdSec>`, ``).reportedAt(root),
	breaks("ecomic-status", v12, `"complete"`, `"Complete"`),
	breaks("ecomic-status", v11, `"minimum"`, `"constituent_minimum"`),
	breaks("ecomic-identifier", v11, `PRV01`, ` `).reportedAt(`<mods`),
	breaks("ecomic-repeated", v12, `<identifier type="dossierId">.*?</identifier>`, `$0$0`),
	breaks("ecomic-repeated", v11, `<extent>.*?</extent>`, `$0$0`),
	breaks("ecomic-authority", v12, `conservativeIdAuthority`, `localId`).reportedAt(`<mods`),
	breaks("ecomic-rights", v12, ` RIGHTSHOLDERID="[^"]*"`, ``),
	breaks("ecomic-rights", v12, `<rightsMD ID="holders">.*?</rightsMD>`, ``).reportedAt(root),
	breaks("ecomic-contact", v12, `prova@example.org`, ``).reportedAt(`<rightsMD`),
	breaks("ecomic-licence", v12, `https://example.org/licence`, `CC BY`).reportedAt(`DCTrights`),
	breaks("ecomic-licence", v11, `<rightsMD ID="DCTrights">.*?</rightsMD>`, ``).reportedAt(root),
	breaks("ecomic-rights-order", v12, `"DCTrights"`, `"licence"`),
	breaks("ecomic-rights-order", v12, `(<rightsMD.*?</rightsMD>)(.*</rightsMD>)`, "$2\n$1").reportedAt(`DCTrights`),
	breaks("ecomic-source", v12, `(<sourceMD ID="source">).*?</mdWrap>`, `$1<mdWrap MDTYPE="DC"><binData>AAAA</binData></mdWrap>`),
	breaks("ecomic-techmd", v12, ` ADMID="text"`, ``, `<techMD ID="text".*?</techMD>`, ``).reportedAt(`<file ID="words"`),
	breaks("ecomic-filesec", external, `<fileSec>.*</fileSec>`, ``, `<fptr FILEID="link"/>`, ``).reportedAt(root),
	breaks("ecomic-groups", v12, `USE="HIGH"`, `USE="MEDIUM"`),
	breaks("ecomic-groups", v11, `<fileGrp USE="ARCHIVE">`, ``, `</fileGrp>`, ``),
	breaks("ecomic-groups", v11, `<fileGrp USE="ARCHIVE">`, `$0<fileGrp USE="ARCHIVE">`, `</fileGrp>`, `$0$0`),
	breaks("ecomic-groups", v11, `<fileGrp USE="ARCHIVE">`, `<fileGrp USE="LOW"/>$0`),
	breaks("ecomic-ocr", v12, `USE="SERVICE"`, `USE="HIGH"`),
	breaks("ecomic-file", v12, ` CHECKSUMTYPE="MD5"`, ``),
	breaks("ecomic-file", external, ` SIZE="900"`, ``),
	breaks("ecomic-location", v11, `"SYSTEM"`, `"DISK"`),
	breaks("ecomic-relative", v12, `\./TIFF`, `file:///TIFF`),
	breaks("ecomic-external", external, `"PREVIEW"`, `"LOW"`).reportedAt(`"EXTERNAL"`),
	breaks("ecomic-external-map", external, `FILEID="link"`, `FILEID="small"`),
	breaks("ecomic-external-map", external, `LABEL="manifest"`, `LABEL="viewer"`),
	breaks("ecomic-external-map", external, `</structMap>`, `$0<structMap TYPE="LOGICAL"><div TYPE="FOLDER"/></structMap>`).reportedAt(`<structMap`),
	breaks("ecomic-map-type", v12, `"LOGICAL"`, `"logical"`),
	breaks("ecomic-map-type", v11, `"PHYSICAL"`, `"LOGICAL"`).reportedAt(root),
	breaks("ecomic-physical", v12, `TYPE="FOLDER"`, `TYPE="book"`),
	breaks("ecomic-physical", v11, `<fptr FILEID="page"/>`, `$0<div/>`),
	breaks("ecomic-div", v11, ` ID="first"`, ``),
	breaks("ecomic-order", v12, `ORDER="2"`, `ORDER="01"`),
	breaks("ecomic-logical", v12, ` LABEL="Parte prima"`, ``),
	breaks("ecomic-logical", v12, `"FOLDER" LABEL="Parte`, `"FILE" LABEL="Parte`),
	breaks("ecomic-fptr", v11, `<fptr FILEID="page"/>`, `<fptr><area FILEID="page"/></fptr>`),
	breaks("ecomic-fptr", v12, `<fptr><area.*?</fptr>`, ``),
	breaks("ecomic-sections", v11, `</mets>`, `<behaviorSec/></mets>`),
	breaks("ecomic11-minimum", v11, ` point="start"`, ``).reportedAt(`<mods`),
	breaks("ecomic11-subject", v11, `<subject>.*</subject>`, ``).reportedAt(`<mods`),
	breaks("ecomic11-mix", v11, `Prova RGB`, ``).reportedAt(`<techMD`),
	breaks("ecomic11-mix", v11, ` ADMID="image"`, ``, `<techMD.*</techMD>`, ``).reportedAt(`<file `),
	breaks("ecomic12-root", v12, ` OBJID="[^"]*"`, ``),
	breaks("ecomic12-root", v12, `ECO-MiC 1.2`, `ECOMIC 1.2`),
	breaks("ecomic12-objid", v12, `OBJID="METS_`, `OBJID="`),
	breaks("ecomic12-objid", v12, `>PRV01`, `>PRV09`).reportedAt(root),
	breaks("ecomic12-minimum", v12, `<location>.*</location>`, ``).reportedAt(`<mods`),
	breaks("ecomic12-constituent", v12, ` DMDID="part"`, ``).reportedAt(`ID="part"`),
	breaks("ecomic12-amdsec", v12, `</amdSec>`, `$0<amdSec/>`),
	breaks("ecomic12-rights-place", v12, `<rightsMD ID="DCTrights"`, `</amdSec><amdSec>$0`),
	breaks("ecomic12-licence", v12, `https://example.org/licence`, `https://w3id.org/italia/controlled-vocabulary/licences/BC_Standard_1.0`),
	breaks("ecomic12-fields", v12, `Prova RGB`, ``).reportedAt(`<techMD`),
	breaks("ecomic12-fields", v12, `<soundField>.*</soundField>`, ``).reportedAt(`<techMD ID="sound"`),
	breaks("ecomic12-fields", v12, `(ID="text") CREATED="[^"]*"`, `$1`),
	breaks("ecomic12-video-sound", v12, ` ADMID="picture" `, ` `).reportedAt(`ID="film"`),
	breaks("ecomic12-video-sound", v12, `"picture sound"`, `"picture"`),
	breaks("ecomic12-unmapped", v12, `<fptr FILEID="words"/>`, ``).reportedAt(`ID="words"`),
	breaks("ecomic12-div-id", v12, `DO_IT-ZZ0001_PRV01_00001`, `DO_1`),
	breaks("ecomic12-order-start", v12, `ORDER="1"`, `ORDER="0"`).reportedAt(`"PHYSICAL"`),
	breaks("ecomic12-area", v12, `<fptr FILEID="film"/>`, `<fptr><area FILEID="film"/></fptr>`),
	breaks("ipac-authority", v12, `conservativeIdAuthority`, `localId`).reportedAt(`<mods`),
	breaks("ipac-relation", v12, `representation`, `copy`).reportedAt(`<mods`),
	breaks("ipac-source", v11, `SBN-BIB-001`, ``).reportedAt(`<mods`),
	breaks("ipac-library", v12, `dossierId`, `localId`).reportedAt(`<mods`),
	breaks("ipac-context", v12, ` CONTEXTID="[^"]*"`, ``).reportedAt(`<rightsMD`),

	breaks("museid-utf8", museum, `UTF-8`, `ISO-8859-1`),
	breaks("metsRoot2", museum, ` LABEL="[^"]*"`, ``),
	breaks("metsRoot2-form", museum, ` - dipinto - 1580`, ``),
	breaks("metsRoot3", museum, `"OA"`, `"painting"`),
	breaks("metsHdr1", museum, `<metsHdr.*</metsHdr>`, ``).reportedAt(root),
	breaks("metsHdr2", museum, ` CREATEDATE="[^"]*"`, ``),
	breaks("metsHdr3", museum, `Officina di prova`, ``).reportedAt(`<metsHdr`),
	breaks("metsHdr4", museum, `"IPOWNER" TYPE="ORGANIZATION"`, `"IPOWNER" TYPE="INDIVIDUAL"`).reportedAt(`<metsHdr`),
	breaks("dmdSec1", museum, withPICO(`<record .*</record>`, `<title xmlns="http://purl.org/dc/elements/1.1/">Quarzo</title>`)...),
	breaks("dmdSec1", museum, `<mdRef[^>]*>`, picoRecord).reportedAt(`ID="about"`),
	breaks("dmdSec2", museum, ` x:href="https://example.org/pico"`, ``),
	breaks("dmdSec3", museum, `<work (.*?)</work>`, `$0<work xmlns="http://www.vraweb.org/vracore4.htm" id="w_2"$1</work>`, `"w_2"xmlns="[^"]*" id="w_1"`, `"w_2"`, `relids="w_1"`, `relids="w_1 w_2"`).reportedAt(`ID="about"`),
	breaks("dmdSec4", museum, `source="PICOThesaurus"`, ``).reportedAt(`<work`),
	breaks("dmdSec4", museum, `Physical Object`, `dipinto`).reportedAt(`<work`),
	breaks("dmdSec4", museum, `Intero`, ``).reportedAt(`<image `),
	breaks("dmdSec5", museum, `type="creation"`, `type="discovery"`).reportedAt(`<work`),
	breaks("dmdSec6", museum, `relids="w_1"`, `relids="w_9"`).reportedAt(`<work`),
	breaks("dmdSec7", museum, withPICO(`pico:Thesaurus`, `pico:Other`)...),
	breaks("dmdSec8", museum, withPICO(`<dc:date>1900</dc:date>`, ``)...),
	breaks("museid-vra", museum, `type="personal"`, `type="person"`),
	breaks("museid-vra", museum, `>1580<`, `>sec. XVI<`),
	breaks("museid-codes", museum, ` refid="000000"`, ``),
	breaks("museid-istat", museum, ` source="ISTAT 2001"`, ``),
	breaks("museid-language", museum, ` xml:lang="it"`, ``),
	breaks("amdSec1", museum, `</amdSec>`, `$0<amdSec/>`),
	breaks("amdSec2", museum, `<rightsMD.*</rightsMD>`, ``, ` ADMID="terms"`, ``, ` ADMID="terms"`, ``).reportedAt(`<amdSec`),
	breaks("amdSec4", museum, `(<sourceMD ID="source">).*?</mdWrap>`, `$1<mdRef LOCTYPE="URL" MDTYPE="LC-AV" x:href="source.xml"/>`),
	breaks("amdSec5", museum, `<techMD ID="picture">(.*?</techMD>)`, `<techMD ID="spare">$1$0`),
	breaks("amdSec6", museum, `ADMID="image"`, `ADMID="sound source"`, `ADMID="picture"`, `ADMID="picture image"`),
	breaks("amdSec7", museum, `<BasicImageInformation>.*</BasicImageInformation>`, ``).reportedAt(`<techMD`),
	breaks("amdSec8", museum, `<SourceInformation>.*</SourceInformation>`, ``).reportedAt(`ID="view"`),
	breaks("amdSec9", museum, `ADMID="picture"`, `ADMID="image source"`, `ADMID="image" `, `ADMID="image picture" `),
	breaks("amdSec10", museum, `<file_data>.*?</file_data>`, ``).reportedAt(`ID="picture"`),
	breaks("amdSec11", museum, `<physical_data/>`, ``).reportedAt(`ID="film"`),
	breaks("amdSec12", museum, `ADMID="sound"`, `ADMID="image source"`, `ADMID="picture"`, `ADMID="picture sound"`),
	breaks("amdSec13", museum, `<file_data><audio.*?</file_data>`, ``).reportedAt(`ID="sound"`),
	breaks("amdSec14", museum, ` ADMID="source"`, ``, `ADMID="event"`, `ADMID="event source"`).reportedAt(`ID="voice"`),
	breaks("amdSec15", museum, `<rightsMD ID="terms">(.*?</rightsMD>)`, `<rightsMD ID="spare">$1$0`),
	breaks("amdSec16", museum, `info:lc/xmlns/premis-v2`, `http://www.loc.gov/premis/v3`),
	breaks("amdSec17", museum, `<sourceMD ID="source">(.*?</sourceMD>)`, `<sourceMD ID="spare">$1$0`),
	breaks("amdSec22", museum, `<event `, `<agent `, `</event>`, `</agent>`),
	breaks("fileSec1", museum, `ID="view"`, `$0 USE="master"`),
	breaks("fileSec2", museum, `USE="master"`, `USE="ARCHIVE"`),
	breaks("fileSec3", museum, ` ADMID="terms"`, ``),
	breaks("fileSec4", museum, `1.avi`, `1`),
	breaks("fileSec5", museum, `USE="preview"`, `USE="low"`).reportedAt(root),
	breaks("fileSec6", museum, ` DMDID="i_1"`, ``),
	breaks("fileSec7", museum, `<file ID="view"`, `<file ID="bare" DMDID="i_1" MIMETYPE="image/png"><FLocat LOCTYPE="URL" x:href="2.png"/></file>$0`),
	breaks("fileSec8", museum, ` MIMETYPE="audio/wav"`, ``),
	breaks("structMap1", museum, `</structMap>`, `$0<structMap><div ID="div.2" TYPE="a" ORDER="1" DMDID="about"><fptr FILEID="view"/></div></structMap>`),
	breaks("structMap2", museum, `ORDER="1" DMDID="w_1"`, `ORDER="1" DMDID="linked"`),
	breaks("structMap3", museum, `div.1.2.0`, `DIV2`),
	breaks("structMap4", museum, ` TYPE="sound"`, ``),
	breaks("structMap5", museum, ` ORDER="2"`, ``),
	breaks("structMap5", museum, `ORDER="2"`, `ORDER="1"`),
	breaks("structMap6", museum, `<fptr FILEID="voice"/>`, ``),
	breaks("structMap7", museum, ` FILEID="voice"`, ``),
	breaks("content_files1", museum, `MIMETYPE="image/tiff"`, `MIMETYPE="image/gif"`),
	breaks("content_files1", museum, `LZW`, `PackBits`).reportedAt(`ID="view"`),
	breaks("content_files2", museum, `video/x-msvideo`, `video/quicktime`),
	breaks("content_files2", museum, `Motion JPEG`, `FFV1`).reportedAt(`ID="film"`),
	breaks("content_files3", museum, `audio/wav`, `audio/flac`),

	breaks("mag-empty", record, `PRV01`, ` `),
	breaks("mag-group-id", record, `<img_group ID="colour">(.*</img_group>)`, `<img_group>$1$0`),
	breaks("mag-serial", record, `<piece>.*</piece>`, ``).reportedAt(`<bib`),
	breaks("mag-sequence", record, `(</img>\s*<img imggroupID="colour">\s*<sequence_number>)2`, `${1}01`, `stop sequence_number="2"`, `stop sequence_number="1"`).reportedAt(`<img imggroupID="colour">`),
	breaks("mag-sequence", record, `num="2"`, `num="1"`),
	breaks("mag-stru", record, `stop sequence_number="2"`, `stop sequence_number="3"`),
	breaks("mag-stru", record, `offset="00:00:00"`, `offset="00:00:03"`),
	breaks("mag-stru", record, `<resource>audio</resource>`, ``),
	breaks("mag-target", record, `<n:targetType>1`, `<n:targetType>0`),
	breaks("mag-metrics", record, `<altimg imggroupID="colour"`, `<altimg`),
	breaks("mag-frequency", record, `<ppi>300</ppi>`, ``).reportedAt(`<img `),
	breaks("mag-sbnteca", record, ` last_update="[^"]*"`, ``),
	breaks("mag-sbnteca", record, `<usage>4</usage>`, ``).reportedAt(`<altimg`),
	breaks("mag-deprecated", record, `<ppi>300</ppi>`, `<dpi>300</dpi>`),
	breaks("mag-agency", record, `IT:ZZ0001`, `Biblioteca`),
	breaks("mag-language", record, `>it<`, `>italiano<`),
}

// entails lists the rules that cannot be broken without breaking another.
var entails = map[string]string{
	"ecomic12-rights-place": "ecomic12-amdsec", // a later amdSec is a second one
	"amdSec2":               "fileSec3",        // with no rightsMD, no group can name one
	"ecomic-filesec":        "ecomic-fptr",     // with no file, no div can point at one
}
