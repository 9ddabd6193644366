package packager

import (
	"bytes"
	"fmt"
	"math/rand/v2"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/techmd/techmd/internal/config"
	"github.com/techmd/techmd/internal/finding"
	"github.com/techmd/techmd/internal/profile/object"
	"github.com/techmd/techmd/internal/profile/rules"
	"github.com/techmd/techmd/internal/record/recordtest"
	"github.com/techmd/techmd/internal/testenv"
	"github.com/techmd/techmd/internal/use"
)

var (
	profiles = []rules.Profile{rules.ECOMiC12, rules.ECOMiC11, rules.MuseiD, rules.MAG, rules.METS}
	objects  = map[string]tree{"images": book, "sound": tape, "video": film, "text": text, "mix": book.with(tape).with(film).with(text).with(ocr)}
)

func assertSchemaValid(t *testing.T, paths ...string) {
	t.Helper()
	t.Run("schemas", func(t *testing.T) {
		testenv.CheckXML(t, paths...)
		museid := []string{"--museid"}
		for _, p := range paths {
			if strings.HasPrefix(filepath.Base(p), "museid") {
				museid = append(museid, p)
			}
		}
		if len(museid) > 1 {
			testenv.CheckXML(t, museid...)
		}
	})
}

func assertFilesValid(t *testing.T, d document, files int) {
	t.Helper()
	report, err := rules.CheckFile(t.Context(), d.path, rules.Options{Files: true})
	must(t, err)
	if errors, _ := finding.Count(report.Findings); errors > 0 || report.Files.Matched != files || string(report.Profile)+".xml" != filepath.Base(d.path) {
		t.Errorf("%s, taken for %s: %+v of %d files: %v", d.path, report.Profile, report.Files, files, report.Findings)
	}
}

func TestEveryProfileIsValidForEveryMedium(t *testing.T) {
	t.Parallel()
	var paths []string
	for name, files := range objects {
		dir := folder(t, files)
		for _, profile := range profiles {
			t.Run(name+"/"+string(profile), func(t *testing.T) {
				d := pack(t, job(t, dir, profile)).fails()
				assertFilesValid(t, d, len(files))
				paths = append(paths, d.path)
			})
		}
	}
	assertSchemaValid(t, paths...)
}

func TestTheSampleSettingsSuitEveryProfile(t *testing.T) {
	t.Parallel()
	files := tree{}
	for _, name := range []string{"techmd.toml", "labels.csv"} {
		data, err := os.ReadFile(filepath.Join(testenv.Shared(t), "samples", name))
		must(t, err)
		files[name] = string(data)
	}
	for n := 1; n <= 3; n++ {
		page := fmt.Sprintf("/IT-XX0001_ESE0000001_%05d", n)
		files["TIFF"+page+".tif"], files["JPEG300"+page+".jpg"], files["THUMBS"+page+".jpg"] = tiffFile, jpegFile, jpegFile
	}
	dir := t.TempDir()
	write(t, dir, files)
	var paths []string
	for _, profile := range profiles {
		j := job(t, dir, profile)
		j.IPAC = strings.HasPrefix(string(profile), "ecomic")
		d := pack(t, j).fails()
		assertFilesValid(t, d, 9)
		paths = append(paths, d.path)
	}
	assertSchemaValid(t, paths...)
}

// awkward gives every key that takes free text a value that XML, IDs and URIs find hard.
func awkward(t *testing.T, dir string) *config.Settings {
	t.Helper()
	s, err := config.Load(dir, "")
	must(t, err)
	const hard = "1 <a> & \"b\": 100% \x01 città+😀"
	fixed := strings.Fields("object.labels object.description object.numbering ecomic.status ecomic.relation ecomic.manifest ecomic.viewer ecomic.preview_url " +
		"museid.type museid.record museid.dcmi_type museid.pico_url mag.project mag.collection mag.available mag.level mag.access_rights mag.completeness " +
		"mag.sampling_plane mag.piece.part_number mag.piece.part_name mag.piece.code source.width_mm source.height_mm")
	for _, key := range config.DescriptionKeys() {
		if !strings.Contains(" "+strings.Join(fixed, " ")+" ", " "+key+" ") {
			must(t, s.Set(dir, key, hard))
		}
	}
	s.Ecomic.Status, s.Source.WidthMM, s.Source.HeightMM = "complete", 210, 297.5
	s.Rights.Holders = []config.Holder{{ID: hard, Name: hard}, {ID: "DMD01", Name: hard}}
	s.Transcription.Chain = []config.Device{{Type: hard, Model: hard}, {}}
	return s
}

func TestAnyRecordsAndSettingsGiveValidDocuments(t *testing.T) {
	t.Parallel()
	dir := folder(t, nil)
	must(t, os.MkdirAll(dir, 0o777))
	random := rand.New(rand.NewPCG(7, 7))
	folders := strings.Fields("TIFF RAW JPEG300 MEDIUM WEB THUMBS OCR SERVICE")
	var files []*object.File
	for n := range 240 {
		rec := recordtest.Random(random)
		// One medium at a time, as parsers report them.
		switch info := &rec.Info; n % 4 {
		case 0:
			info.Audio, info.Video, info.Text = nil, nil, nil
		case 1:
			info.Image, info.Video, info.Text = nil, nil, nil
		case 2:
			info.Image, info.Text = nil, nil
		case 3:
			info.Image, info.Audio, info.Video = nil, nil, nil
		}
		if rec.Info.Capture != nil && n%2 == 0 {
			rec.Info.Capture.Created = "2023-04-21T21:05:50"
		}
		if use.KindOf(&rec.Info) != "" {
			files = append(files, &object.File{Path: fmt.Sprintf("%s/%d #?%%\xff.x%d", folders[random.IntN(len(folders))], n/6, n), Record: rec})
		}
	}
	var paths []string
	for _, profile := range profiles {
		o, faults := object.New(awkward(t, dir).Description)
		must(t, faults.Err())
		b := builders[profile]
		if b.check != nil {
			must(t, b.check(o).Err())
		}
		must(t, o.Arrange(files, use.Table{}, false))
		for _, item := range o.Items {
			item.Section = []string{"a", "<b>", "c"}[:random.IntN(4)]
		}
		var out bytes.Buffer
		must(t, b.write(&out, o))
		if n := bytes.Count(out.Bytes(), []byte(">"+files[0].Digests.MD5+"</mag:md5>")) + bytes.Count(out.Bytes(), []byte(" CHECKSUM=")); n != len(files) {
			t.Errorf("%s has %d checksums for %d files", profile, n, len(files))
		}
		paths = append(paths, filepath.Join(dir, string(profile)+".xml"))
		must(t, os.WriteFile(paths[len(paths)-1], out.Bytes(), 0o666))
	}
	assertSchemaValid(t, paths...)
}
