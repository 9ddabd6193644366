package packager

import (
	"encoding/binary"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/techmd/techmd/internal/config"
	"github.com/techmd/techmd/internal/finding"
	"github.com/techmd/techmd/internal/profile/rules"
	"github.com/techmd/techmd/internal/xmltree"
)

const settings = `
capture = { producer = "Laboratorio <prova> & C.", make = "Marca", model = "M-1" }
institution = { name = "Archivio di Prova", id = "IT-ZZ0009", authority = "ISIL", email = "a@example.org" }
rights = { label = "BCS", license = "https://example.org/licenza", statement = "https://example.org/diritti" }
[object]
id = "P+7"
title = "Libro dei conti"
creator = "Opera del Duomo"
date = "1601-1605"
type = "registro"
extent = "3 carte"
[museid]
type = "OA"
collection = "raccolta.xml"
subjects = ["http://culturaitalia.it/pico/thesaurus/4.1#libri"]
dcmi_type = "Text"
[mag]
project = "https://example.org/norme"
level = "d"
access_rights = 0
completeness = 0
`

// tree maps a path to its text, or to "@" and the name of a fixture.
type tree map[string]string

func (t tree) with(more tree) tree {
	sum := tree{}
	for _, part := range []tree{t, more} {
		for name, content := range part {
			sum[name] = content
		}
	}
	return sum
}

const (
	tiffFile = "@tiff/exif-icc.tif"
	jpegFile = "@jpeg/exif-icc-thumbnail.jpg"
)

var (
	book = tree{
		"TIFF/c1.tif": tiffFile, "TIFF/c2.tif": tiffFile, "TIFF/c10.tif": tiffFile,
		"JPEG300/c1.jpg": jpegFile, "JPEG300/C2.JPG": jpegFile, "JPEG300/c10.jpg": jpegFile,
		"THUMBS/c1.jpg": jpegFile,
	}
	tape = tree{"WAVE/lato.wav": wave(3, ""), "MP3/lato.mp3": "@mp3/info-cbr.mp3", "THUMBS/lato.jpg": jpegFile}
	film = tree{"MASTER/film.mpg": "@mpegps/two-sounds.vob", "MPEG/film.mpg": "@mpegps/vcd.mpg", "THUMBS/film.jpg": jpegFile}
	text = tree{"PDF/atto.pdf": "@pdf/plain.pdf", "TXT/nota.txt": "@text/plain.txt", "THUMBS/atto.jpg": jpegFile}
	ocr  = tree{"ALTO/c1.alto.xml": "@text/alto3.xml", "TXT/c2.txt": "@text/plain.txt"}
)

// wave returns seconds of silence at 8 kHz, with a coding history if one is given.
func wave(seconds int, history string) string {
	chunk := func(id, data string) string {
		return id + string(binary.LittleEndian.AppendUint32(nil, uint32(len(data)))) + data + strings.Repeat("\x00", len(data)%2)
	}
	body := chunk("fmt ", "\x01\x00\x01\x00\x40\x1f\x00\x00\x40\x1f\x00\x00\x01\x00\x08\x00")
	if history != "" {
		bext := make([]byte, 602)
		copy(bext[256:], "Fonoteca")
		copy(bext[320:], "2024-05-0607:08:09")
		body += chunk("bext", string(bext)+history)
	}
	return chunk("RIFF", "WAVE"+body+chunk("data", strings.Repeat("\x80", 8000*seconds)))
}

// folder writes an object whose parent folder has the shared settings.
func folder(t *testing.T, files tree) string {
	t.Helper()
	dir := filepath.Join(t.TempDir(), "object")
	write(t, dir, tree{"../techmd.toml": settings}.with(files))
	return dir
}

func write(t *testing.T, dir string, files tree) {
	t.Helper()
	for name, content := range files {
		data := []byte(content)
		if fixture, ok := strings.CutPrefix(content, "@"); ok {
			var err error
			data, err = os.ReadFile(filepath.Join("../../../testdata", fixture))
			must(t, err)
		}
		file := filepath.Join(dir, name)
		must(t, os.MkdirAll(filepath.Dir(file), 0o777))
		must(t, os.WriteFile(file, data, 0o666))
	}
}

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func job(t *testing.T, dir string, profile rules.Profile) Job {
	t.Helper()
	s, err := config.Load(dir, "")
	must(t, err)
	return Job{Dir: dir, Output: filepath.Join(dir, string(profile)+".xml"), Profile: profile, Settings: s}
}

// document is what a job wrote.
type document struct {
	t *testing.T
	Result
	path string
	root *xmltree.Element
}

func pack(t *testing.T, j Job) document {
	t.Helper()
	result, err := Run(t.Context(), j)
	must(t, err)
	root, err := xmltree.ParseFile(j.Output)
	if err != nil {
		t.Fatalf("%v; findings: %v", err, result.Findings)
	}
	return document{t, result, j.Output, root}
}

// values returns what lies at a path of local names that may end in "/@attribute".
func (d document) values(path string) string {
	path, attribute, isAttribute := strings.Cut(path, "@")
	elements := []*xmltree.Element{d.root}
	if path != "" {
		elements = d.root.All(strings.TrimSuffix(path, "/"))
	}
	var list []string
	for _, e := range elements {
		value := strings.Join(strings.Fields(e.Value()), " ")
		if isAttribute {
			value = ""
			if i := slices.IndexFunc(e.Attrs, func(a xmltree.Attr) bool { return a.Local == attribute }); i >= 0 {
				value = e.Attrs[i].Value
			}
		}
		list = append(list, value)
	}
	return strings.Join(list, "|")
}

// has takes pairs of a path and its values, joined by "|".
func (d document) has(pairs ...string) {
	d.t.Helper()
	for pair := range slices.Chunk(pairs, 2) {
		if got := d.values(pair[0]); got != pair[1] {
			d.t.Errorf("%s:\n got %s\nwant %s", pair[0], got, pair[1])
		}
	}
}

// fails asserts the exact set of rules that gave errors.
func (d document) fails(want ...string) document {
	d.t.Helper()
	var got []string
	for _, f := range d.Findings {
		if f.Severity == finding.Error && !slices.Contains(got, f.Rule) {
			got = append(got, f.Rule)
		}
	}
	if slices.Sort(got); !slices.Equal(got, want) {
		d.t.Errorf("errors of the rules %q, want %q: %v", got, want, d.Findings)
	}
	return d
}

func (d document) notes(rule, words string) {
	d.t.Helper()
	if !slices.ContainsFunc(d.Findings, func(f finding.Finding) bool { return f.Rule == rule && strings.Contains(f.String(), words) }) {
		d.t.Errorf("no finding of %s with %q among %v", rule, words, d.Findings)
	}
}

// refused asserts that a job fails with each of the words, and leaves no document.
func refused(t *testing.T, j Job, words ...string) {
	t.Helper()
	before, _ := os.ReadFile(j.Output)
	result, err := Run(t.Context(), j)
	for _, w := range words {
		if err == nil || !strings.Contains(err.Error(), w) {
			t.Errorf("the error lacks %q: %v", w, err)
		}
	}
	if after, _ := os.ReadFile(j.Output); result.Written || string(after) != string(before) {
		t.Errorf("%s was written", j.Output)
	}
}
