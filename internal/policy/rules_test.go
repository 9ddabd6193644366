package policy

import (
	"cmp"
	"fmt"
	"math/rand/v2"
	"path"
	"slices"
	"strings"
	"testing"

	"github.com/techmd/techmd/formats/media"
	"github.com/techmd/techmd/internal/pipeline"
	"github.com/techmd/techmd/internal/record"
)

// A folder is what parsers would say of some files, by path.
type folder map[string]*media.Info

// master is a page of 29.6 cm at 600 ppi, as the national guidelines want it.
func master() *media.Info {
	return &media.Info{MIME: "image/tiff", Format: "TIFF", Status: media.OK, Capture: &media.Capture{Make: "Acme", Model: "Flatbed 1"}, Image: &media.Image{
		Width: 5000, Height: 7000, XPPI: 600, YPPI: 600, BitsPerSample: []int{16, 16, 16}, Compression: "none", ColorSpace: "rgb", ICCProfile: "Adobe RGB (1998)",
	}}
}

func derivative() *media.Info {
	return &media.Info{MIME: "image/jpeg", Format: "JPEG", Status: media.OK, Image: &media.Image{
		Width: 2500, Height: 3500, BitsPerSample: []int{8, 8, 8}, Compression: "jpeg", ColorSpace: "ycbcr", ICCProfile: "sRGB IEC61966-2.1", JPEG: &media.JPEG{Quality: 75},
	}}
}

func sound(format, mime, codec string, bits int, rate int64) *media.Info {
	return &media.Info{MIME: mime, Format: format, Status: media.OK, Duration: 60, Audio: &media.Audio{Codec: codec, SampleRate: 96000, BitsPerSample: bits, BitRate: rate}}
}

func book() folder {
	f := folder{
		"WAVE/IT+B+00001.wav": sound("BWF", "audio/wav", "pcm", 24, 4608000), "MP3/IT+B+00001.mp3": sound("MP3", "audio/mpeg", "mp3", 0, 256000),
		"TIFF/notes.txt": {MIME: "text/plain", Format: "Text", Status: media.OK, Text: &media.Text{}},
	}
	for n := 1; n <= 5; n++ {
		f[tif(n)], f[jpg(n)] = master(), derivative()
		f[fmt.Sprintf("TIFF/IT+A+%05d.dng", n)] = &media.Info{MIME: "image/x-adobe-dng", Format: "DNG", Status: media.OK, Image: &media.Image{Width: 7100, Height: 4700}}
	}
	return f
}

func tif(n int) string { return fmt.Sprintf("TIFF/IT+A+%05d.tif", n) }
func jpg(n int) string { return fmt.Sprintf("JPEG/IT+A+%05d.jpg", n) }

func (f folder) files(dir string) (files []File) {
	places := &Places{Dir: dir}
	for name, info := range f {
		file := places.File(&pipeline.Result{Path: name, Info: *info, Record: &record.Record{Size: 1, Info: *info}})
		// Two paths with one Info stand for the same bytes.
		file.Digest = fmt.Sprintf("%p", info)
		files = append(files, file)
	}
	return files
}

func load(t testing.TB, text string) *Policy {
	t.Helper()
	if builtin, _, err := Text(text); err == nil {
		text = string(builtin)
	}
	p, err := Parse("test.toml", []byte(text))
	if err != nil {
		t.Fatal(err)
	}
	return p
}

func wantFindings(t *testing.T, r *Result, want ...string) {
	t.Helper()
	var got []string
	for _, f := range r.Findings {
		got = append(got, fmt.Sprintf("%s %s %s: %s / %s", f.Severity, f.Rule, path.Base(f.Path), f.Found, f.Wanted))
	}
	if !slices.Equal(got, want) {
		t.Errorf("got:\n%s\nwant:\n%s", strings.Join(got, "\n"), strings.Join(want, "\n"))
	}
}

func TestEachRuleFindsItsPlantedFault(t *testing.T) {
	const wav, mp3 = "WAVE/IT+B+00001.wav", "MP3/IT+B+00001.mp3"
	video := func(f folder) {
		f["MP4/film.mp4"] = &media.Info{MIME: "video/mp4", Format: "MP4", Video: &media.Video{Codec: "h264", FrameRate: 30000.0 / 1001, Width: 720, Height: 480}}
	}
	for name, c := range map[string]struct {
		policy string // pnd if empty
		plant  func(folder)
		want   string
	}{
		"clean": {"", func(folder) {}, ""},
		"damaged": {"", func(f folder) { f[tif(2)] = &media.Info{Status: media.Damaged} },
			"error damaged IT+A+00002.tif: a file that is cut short or broken / a whole file"},
		"gap":          {"[rules]", func(f folder) { delete(f, tif(3)) }, "error sequence-gap IT+A+00004.tif: 00004 straight after 00002 / 00003 before it"},
		"first number": {"master.first_number = 1\nraw.first_number = 1", func(f folder) { delete(f, tif(1)) }, "error sequence-gap IT+A+00002.tif: 00002 as the first number / 00001 before it"},
		"duplicate":    {"", func(f folder) { f[tif(4)] = f[tif(3)] }, "error duplicate IT+A+00004.tif: the same bytes as IT+A+00003.tif / each capture once"},
		"the same file in two uses, and blank OCR pages": {"[rules]", func(f folder) {
			f[jpg(1)], f["OCR/1.txt"], f["OCR/2.txt"] = f[tif(1)], f["TIFF/notes.txt"], f["TIFF/notes.txt"]
		}, ""},
		"switched off": {"rules = {damaged = false, sequence_gap = false, duplicate = false, outlier = true}", func(f folder) {
			delete(f, tif(2))
			f[tif(4)], f[jpg(1)].Status = f[tif(3)], media.Damaged
		}, ""},
		"format":      {"", func(f folder) { f[tif(2)].Format = "BigTIFF" }, "error format IT+A+00002.tif: BigTIFF / TIFF"},
		"compression": {"", func(f folder) { f[tif(2)].Image.Compression = "lzw" }, "error compression IT+A+00002.tif: lzw / none"},
		"compression of one format": {"museid", func(f folder) {
			f[tif(2)].Image.Compression = "deflate"
			for name := range f {
				if strings.HasSuffix(name, ".dng") {
					delete(f, name)
				}
			}
		}, "error compression IT+A+00002.tif: deflate / none, lzw or ccitt-g4"},
		"resolution":        {"master.min_ppi = 600", func(f folder) { f[tif(2)].Image.YPPI = 599 }, "error resolution IT+A+00002.tif: 600 × 599 ppi / at least 600 ppi"},
		"metric resolution": {"master.min_ppi = 600", func(f folder) { f[tif(2)].Image.YPPI = 23622 * 0.0254 }, ""},
		"no resolution":     {"master.max_ppi = 600", func(f folder) { f[tif(2)].Image.XPPI = 0 }, "error resolution IT+A+00002.tif: no stated value / at most 600 ppi"},
		"a small original": {"", func(f folder) { f[tif(2)].Image.Width, f[tif(2)].Image.Height = 2500, 3500 },
			"error resolution IT+A+00002.tif: 600 ppi / at least 1400 ppi for an original of 14.8 cm"},
		"an unknown format among the pages": {"master.min_ppi = 600", func(f folder) { f["TIFF/cover.xyz"] = &media.Info{Status: media.Unknown} },
			"error resolution cover.xyz: no stated value / at least 600 ppi"},
		"dimensions": {"", func(f folder) { f[jpg(2)].Image.Width, f[jpg(2)].Image.Height = 2142, 2999 },
			"error dimensions IT+A+00002.jpg: 2999 px / at least 3000 px on the long side"},
		"bit depth":    {"iasa", func(f folder) { f[wav].Audio.BitsPerSample = 16 }, "error bit-depth IT+B+00001.wav: 16 bit / at least 24 bit for each sample"},
		"profile":      {"high.color_profiles = ['srgb']", func(f folder) { f[jpg(2)].Image.ICCProfile = "e-sRGB" }, "error color-profile IT+A+00002.jpg: e-sRGB / srgb"},
		"no profile":   {"master.color_profiles = ['any']", func(f folder) { f[tif(2)].Image.ICCProfile = "" }, "error color-profile IT+A+00002.tif: no stated value / a colour profile"},
		"JPEG quality": {"", func(f folder) { f[jpg(2)].Image.JPEG.Quality = 74 }, "error jpeg-quality IT+A+00002.jpg: 74 / at least 75"},
		"sample rate":  {"", func(f folder) { f[wav].Audio.SampleRate = 48000 }, "error sample-rate IT+B+00001.wav: 48,000 Hz / at least 96,000 Hz"},
		"bit rate":     {"", func(f folder) { f[mp3].Audio.BitRate = 192000 }, "error bit-rate IT+B+00001.mp3: 192 kbit/s / at least 256 kbit/s"},
		"FLAC's rate":  {"", func(f folder) { f[mp3] = sound("FLAC", "audio/flac", "flac", 24, 2e6) }, ""},
		"frame rate":   {"high.frame_rates = [25, 30]", video, "error frame-rate film.mp4: 29.97 fps / 25 fps or 30 fps"},
		"NTSC":         {"high.frame_rates = [29.97]", video, ""},
		"naming": {`master.naming = 'IT\+[AB]\+\d{5}'`, func(f folder) { f["TIFF/xIT+A+00001.tif"] = master() },
			`error naming xIT+A+00001.tif: xIT+A+00001 / a name that matches IT\+[AB]\+\d{5}`},
		"no derivative": {"", func(f folder) { delete(f, jpg(5)) }, "error pairing IT+A+00005.tif: no “high” version / one of the same name"},
		"no master":     {"", func(f folder) { f[jpg(6)] = derivative() }, "error pairing IT+A+00006.jpg: no master / a master of the same name"},
		"a required use": {"master.audio.derivatives = ['high']", func(f folder) { delete(f, mp3) },
			"error pairing IT+B+00001.wav: no “high” version / one of the same name"},
		"another shape": {"", func(f folder) { f[jpg(2)].Image.Width, f[jpg(2)].Image.Height = 3500, 2500 },
			"error pairing IT+A+00002.jpg: 3500 × 2500 px / the shape of 5000 × 7000 px, as in TIFF/IT+A+00002.tif"},
		"turned by a tag": {"", func(f folder) {
			f[jpg(2)].Image.Width, f[jpg(2)].Image.Height, f[jpg(2)].Image.Orientation = 3500, 2500, 6
		}, ""},
		"another length": {"", func(f folder) { f[mp3].Duration = 58 }, "error pairing IT+B+00001.mp3: 58 s / 60 s, as in WAVE/IT+B+00001.wav"},
		"outlier": {"", func(f folder) { f[tif(1)].Capture.Model = "Flatbed 2" },
			"warning outlier IT+A+00001.tif: Acme Flatbed 2 (device) / Acme Flatbed 1, as its neighbours have"},
		"two cameras in turn":  {"", func(f folder) { f[tif(2)].Capture.Model, f[tif(4)].Capture.Model = "Left", "Left" }, ""},
		"the inner table wins": {"all.min_ppi = 9000\nmaster.min_ppi = 900\nmaster.image.min_ppi = 600", func(f folder) { clear(f); f[tif(1)] = master() }, ""},
	} {
		t.Run(name, func(t *testing.T) {
			f := book()
			c.plant(f)
			r := load(t, cmp.Or(c.policy, "pnd")).Evaluate(f.files(t.TempDir()))
			wantFindings(t, r, slices.DeleteFunc([]string{c.want}, func(s string) bool { return s == "" })...)
			if (r.Verdict == Pass) == strings.HasPrefix(c.want, "error") {
				t.Errorf("the verdict is %s", r.Verdict)
			}
		})
	}
}

func TestAPolicyThatIsForNoFileIsNoPass(t *testing.T) {
	for _, text := range []string{"iasa", "low.min_ppi = 72", "master.min_sample_rate = 48000"} {
		if r := load(t, text).Evaluate(folder{tif(1): master()}.files(t.TempDir())); r.Verdict != Incomplete || r.Files[0].Mark != Uncovered {
			t.Errorf("%s: %+v", text, r.Summary)
		}
	}
	if r := load(t, Basic).Evaluate(nil); r.Verdict != Incomplete {
		t.Errorf("no files: %+v", r.Summary)
	}
}

func TestDerivativesMayBeMadeLater(t *testing.T) {
	files := folder{tif(1): master(), tif(2): master()}.files(t.TempDir())
	wantFindings(t, load(t, "pnd").EvaluateSoFar(files))
	wantFindings(t, load(t, "pnd").Evaluate(files),
		"warning pairing TIFF: no “raw” version / one for each master", "warning pairing TIFF: no “high” version / one for each master")
}

func pages(stems []string) folder {
	f := folder{}
	for _, stem := range stems {
		f["TIFF/"+stem+".tif"] = master()
	}
	return f
}

func TestNumbersInNames(t *testing.T) {
	for stems, want := range map[string]string{
		"001r,001v,002r,002v":                        "",
		"001v,002r,002v,003r":                        "",
		"001r,002r,003r,003v,004r":                   "",
		"001r,001v,002r,003r,003v":                   "002v",
		"1_recto,1_verso,2_verso,3_recto,3_verso":    "2r",
		"001r,001v,003r,003v":                        "002",
		"p9,p10,p11":                                 "",
		"p1,p2,p2bis,p2a,p3,cover":                   "",
		"p1,p01,p2":                                  "repeat",
		"p1,p1 (2),p2,p2 - Copia":                    "repeat repeat",
		"book (1),book (2),book (4)":                 "3",
		"vol1_001,vol1_002,vol2_001,vol2_003":        "002",
		"0001_c1r_400dpi,0002_c1v_400dpi,0004_dorso": "0003",
		"ms12_001_400dpi,ms12_005_400dpi":            "002–004",
		"o1_1,o2_1,o2_2,o3_1":                        "",
		"0010,0020,0040":                             "0030",
		"Page_1,page_3":                              "2",
		"1,9000000000000000000":                      "2–8999999999999999999",
		"20230421101500,20230421113000":              "sparse",
		"99999999999999999999998,1":                  "",
	} {
		var got []string
		for _, f := range load(t, "[rules]").Evaluate(pages(strings.Split(stems, ",")).files(t.TempDir())).Findings {
			got = append(got, cmp.Or(f.Gap.String(), map[Mark]string{Failed: "repeat", Warned: "sparse"}[f.Mark()]))
		}
		if strings.Join(got, " ") != want {
			t.Errorf("%s: got %q, want %q", stems, got, want)
		}
	}
}

func TestAnyInnerPageThatIsTakenOutIsNamed(t *testing.T) {
	p, dir := load(t, "[rules]"), t.TempDir()
	random := rand.New(rand.NewPCG(1, 2))
	for range 200 {
		prefix := []string{"", "p", "IT-MI0185+MS12+", "2023_vol.2 ", "è"}[random.IntN(5)]
		suffix := []string{"", "_m", "_400dpi", "r"}[random.IntN(4)]
		first, n, width := random.IntN(1200), 3+random.IntN(28), 4+random.IntN(3)
		var stems []string
		for i := range n {
			stems = append(stems, fmt.Sprintf("%s%0*d%s", prefix, width, first+i, suffix))
		}
		out := 1 + random.IntN(n-2)
		found := p.Evaluate(pages(slices.Delete(stems, out, out+1)).files(dir)).Findings
		if len(found) != 1 || found[0].Gap.String() != fmt.Sprintf("%0*d", width, first+out) {
			t.Fatalf("%q: %v", stems, found)
		}
	}
}
