package packager

import (
	"strings"
	"testing"

	"github.com/techmd/techmd/internal/profile/rules"
)

func TestMAGSharesGroupsAndNestsItsStructure(t *testing.T) {
	t.Parallel()
	dir := folder(t, book.with(ocr).with(text).with(tree{
		"labels.csv":  "file,label,section\nc1,Piatto,\nc2,1r,Testo\nc10,1v,Testo / Indice\natto,Atto,Testo / Indice\n",
		"techmd.toml": "object.shelfmark = 'ms. 9'\nmag = { level = 's', usage = 'b', piece = { year = '1913', issue = 'n. 8', code = '(191302)18:2' } }",
	}))
	d := pack(t, job(t, dir, rules.MAG)).fails()
	d.has(
		"gen/agency", "IT:ZZ0009", "gen/access_rights", "0", "gen/img_group/format/name", "TIF|JPG",
		"bib/holdings", "Archivio di Prova ms. 9", "bib/piece", "1913 n. 8 (191302)18:2",
		"img/nomenclature", "Piatto|1r|1v|Atto", "img/usage", "1|b|1|b|1|b|4|b", "img/altimg/usage", "2|b|4|b|2|b|2|b",
		"ocr/source/@href", "./TIFF/c1.tif|./TIFF/c2.tif", "doc/format/mime", "application/pdf|text/plain",
		"stru/element/resource", "img|doc", "stru/element/start/@sequence_number", "2|1", "stru/element/stop/@sequence_number", "3|1",
		"stru/stru/nomenclature", "Indice", "stru/stru/element/start/@sequence_number", "3|1", "dis/dis_item/preview", "thumbnail|thumbnail",
	)
	assertSchemaValid(t, d.path)
}

func TestMAGTakesTheChainFromTheFileElseFromTheSettings(t *testing.T) {
	t.Parallel()
	dir := folder(t, tree{
		"WAVE/a.wav": wave(3, "A=ANALOGUE,M=stereo,T=Deck 1; 19 cm/s, NAB\r\nA=PCM,F=8000,W=8,M=mono,T=Converter\r\n"), "WAVE/b.wav": wave(1, ""),
		"labels.csv":  "file,label,begin,end\na,Canto,0:00:01,\n",
		"techmd.toml": "source.type = 'Tape'\ntranscription.chain = [{ type = 'player', make = 'Marca', model = 'R2' }]",
	})
	d := pack(t, job(t, dir, rules.MAG)).fails()
	const transcription = "audio/proxies/transcription/"
	d.has(
		"gen/audio_group", "8 8 WAV audio/wav Linear PCM Mono", "audio/proxies/audio_dimensions", "00:00:03.000|00:00:01.000",
		transcription+"transcriptionagency", "Fonoteca|Laboratorio <prova> & C.", transcription+"transcriptiondate", "2024-05-06T07:08:09",
		transcription+"transcriptionchain/device_description/@Type", "ANALOGUE|PCM|player",
		transcription+"transcriptionchain/device_description", "Deck 1; 19 cm/s, NAB|Converter|",
		transcription+"transcriptionchain/device_settings", "M=stereo|F=8000,W=8,M=mono", transcription+"transcriptionchain/device_manufacturer", "||Marca",
		"stru/element/start/@offset", "00:00:01", "stru/element/stop/@offset", "00:00:03.000",
	)
	assertSchemaValid(t, d.path)
}

func TestMAGLeavesOutWhatItsListsCannotSay(t *testing.T) {
	t.Parallel()
	// A byte a second makes a day's sound small.
	day := strings.Replace(wave(11, ""), "\x40\x1f\x00\x00\x40\x1f\x00\x00", "\x01\x00\x00\x00\x01\x00\x00\x00", 1)
	dir := folder(t, tree{"JP2/a.jp2": "@jp2/gray16-offset.jp2", "FLAC/b.flac": "@flac/fixed-odd-rate.flac", "WAVE/day.wav": day})
	d := pack(t, job(t, dir, rules.MAG)).fails("mag-required")
	d.has("img/format", "", "img/image_metrics", "", "audio/proxies/format", "", "audio/proxies/audio_metrics", "", "gen/img_group", "", "doc/file/@href", "./WAVE/day.wav")
	for _, words := range []string{"image/jp2", "gray with samples of 16 bits", "audio/flac", " Hz"} {
		d.notes("mag-left-out", words)
	}
	assertSchemaValid(t, d.path)
}

func TestAReadyDublinCoreRecordFillsEveryProfile(t *testing.T) {
	t.Parallel()
	dir := folder(t, book.with(tree{"techmd.toml": "object.description = 'dc.xml'", "dc.xml": `<o:dc xmlns:o="http://www.openarchives.org/OAI/2.0/oai_dc/"
xmlns:dc="http://purl.org/dc/elements/1.1/"><dc:coverage>Pisa</dc:coverage><dc:subject>conti</dc:subject><dc:subject>opere</dc:subject></o:dc>`}))
	var paths []string
	for profile, path := range map[rules.Profile]string{
		rules.MAG: "bib/subject", rules.METS: embedded + "subject", rules.ECOMiC12: embedded + "subject", rules.MuseiD: embedded + "work/subjectSet/subject",
	} {
		d := pack(t, job(t, dir, profile)).fails()
		if got := strings.ReplaceAll(d.values(path), "|", " "); got != "conti opere" {
			t.Errorf("%s has the subjects %q", profile, got)
		}
		paths = append(paths, d.path)
	}
	assertSchemaValid(t, paths...)
}
