package schema_test

import (
	"bytes"
	"fmt"
	"math/rand/v2"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"github.com/techmd/techmd/fixity"
	"github.com/techmd/techmd/formats/media"
	"github.com/techmd/techmd/internal/record"
	"github.com/techmd/techmd/internal/record/recordtest"
	"github.com/techmd/techmd/internal/schema/audiomd"
	"github.com/techmd/techmd/internal/schema/mix"
	"github.com/techmd/techmd/internal/schema/textmd"
	"github.com/techmd/techmd/internal/schema/videomd"
	"github.com/techmd/techmd/internal/schema/xmlenc"
	"github.com/techmd/techmd/internal/testenv"
	"github.com/techmd/techmd/internal/xmltree"
)

func payloads(r *record.Record) [][]byte {
	var list [][]byte
	if m := mix.From(r); m != nil {
		list = append(list, xmlenc.Marshal(m))
	}
	if r.Info.Audio != nil {
		list = append(list, xmlenc.Marshal(audiomd.From(r, *r.Info.Audio)))
	}
	if r.Info.Video != nil {
		list = append(list, xmlenc.Marshal(videomd.From(r, *r.Info.Video)))
	}
	if m := textmd.From(r); m != nil {
		list = append(list, xmlenc.Marshal(m))
	}
	return list
}

func assertValid(t *testing.T, records []*record.Record) {
	t.Helper()
	schemas, dir := filepath.Join(testenv.Shared(t), "schemas"), t.TempDir()
	args := []string{"--nonet", "--noout", "--quiet", "--schema", filepath.Join(schemas, "mets-all.xsd")}
	for i, r := range records {
		for j, payload := range payloads(r) {
			name := fmt.Sprintf("%d-%d.xml", i, j)
			if err := os.WriteFile(filepath.Join(dir, name), payload, 0o600); err != nil {
				t.Fatal(err)
			}
			args = append(args, name)
		}
	}
	if len(args) < len(records) {
		t.Fatalf("%d records gave only %d payloads", len(records), len(args))
	}
	cmd := exec.Command(testenv.Tool(t, "xmllint"), args...)
	cmd.Dir, cmd.Env = dir, append(os.Environ(), "XML_CATALOG_FILES="+filepath.Join(schemas, "catalog.xml"))
	if out, err := cmd.CombinedOutput(); err != nil {
		t.Fatalf("xmllint: %v\n%.4000s", err, out)
	}
}

func TestAnyRecordGivesValidPayloads(t *testing.T) {
	random := rand.New(rand.NewPCG(2, 6))
	records := make([]*record.Record, 1500)
	for i := range records {
		records[i] = recordtest.Random(random)
	}
	assertValid(t, records)
}

func TestEveryEnumerationValueGivesValidPayloads(t *testing.T) {
	var records []*record.Record
	for n := range 257 {
		camera := &media.Camera{ExposureProgram: &n, MeteringMode: &n, LightSource: &n, Flash: &n, SensingMethod: &n}
		records = append(records, &record.Record{Info: media.Info{
			Image:   &media.Image{Orientation: n, Subsampling: []int{n, n}},
			Capture: &media.Capture{Camera: camera},
		}})
	}
	for _, pattern := range []string{"ISO-8859-%d", "windows-125%d", "IBM85%d", "UTF-%d"} {
		for n := range 33 {
			records = append(records, &record.Record{Info: media.Info{Text: &media.Text{Charset: fmt.Sprintf(pattern, n)}}})
		}
	}
	for name := range strings.FieldsSeq("UTF-16BE UTF-32LE shift_jis EUC-JP EUC-KR GB2312 Big5 ISO-2022-JP ISO-2022-KR ISO-10646-UCS-2 " +
		"ISO-10646-UCS-4 KOI8-R KOI8-U macintosh IBM437 IBM866 TIS-620 unknown-8bit") {
		records = append(records, &record.Record{Info: media.Info{Text: &media.Text{Charset: name}}})
	}
	assertValid(t, records)
}

// assertValues compares all the elements of each name, joined by "|". An empty value means that there is none.
func assertValues(t *testing.T, payload []byte, want map[string]string) {
	t.Helper()
	root, err := xmltree.Parse(bytes.NewReader(payload))
	if err != nil {
		t.Fatal(err)
	}
	found := map[string][]string{}
	root.Walk(func(e *xmltree.Element) bool {
		found[e.Local] = append(found[e.Local], strings.Join(strings.Fields(e.Value()), " "))
		return true
	})
	for name, value := range want {
		if got := strings.Join(found[name], "|"); got != value || value == "" && found[name] != nil {
			t.Errorf("%s is %q, want %q", name, got, value)
		}
	}
}

func TestMIXHoldsEveryFieldThatECOMiCLists(t *testing.T) {
	flash, levels := 0x10, 5
	r := &record.Record{
		Size: 1234, Digests: fixity.Digests{MD5: "aa", SHA256: "bb", XXH3: "cc"},
		Supplied: record.Supplied{Producer: "Lab", Make: "Other", Model: "ES-1"},
		Info: media.Info{MIME: "image/jp2", Image: &media.Image{
			Width: 20, Height: 30, BitsPerSample: []int{8, 8, 8}, SamplesPerPixel: 3, Compression: "jpeg2000-lossless",
			ColorSpace: "rgb", ICCProfile: "sRGB", Orientation: 6, JPEG2000: &media.JPEG2000{Layers: 2, Levels: &levels},
			Resolution: &media.Resolution{X: media.Rational{Num: 11811, Den: 100}, Y: media.Rational{Num: 59, Den: 1}, Unit: "cm"},
		}, Capture: &media.Capture{Make: "Stated", Created: "2023-04-21T21:05:50", Camera: &media.Camera{
			Flash: &flash, ExposureTime: 0.008, ExposureBias: &media.Rational{Den: 3},
		}}},
	}
	assertValues(t, payloads(r)[0], map[string]string{
		"objectIdentifierType": "techmd", "formatName": "image/jp2", "byteOrder": "big endian", "fileSize": "1234",
		"compressionScheme": "JPEG 2000 Lossless", "Fixity": "MD5 aa|SHA-256 bb", "imageWidth": "20", "imageHeight": "30",
		"iccProfileName": "sRGB", "colorSpace": "RGB", "dateTimeCreated": "2023-04-21T21:05:50", "imageProducer": "Lab",
		"scannerManufacturer": "Stated", "scannerModelName": "ES-1", "samplingFrequencyUnit": "cm",
		"xSamplingFrequency": "11811 100", "ySamplingFrequency": "59 1", "bitsPerSampleValue": "8|8|8", "samplesPerPixel": "3",
		"orientation": "normal, rotated ccw 90°", "qualityLayers": "2", "resolutionLevels": "6",
		"flash": "Flash did not fire, compulsory flash mode", "exposureTime": "0.008", "exposureBiasValue": "0 3",
	})
}

func TestMIXInventsNothing(t *testing.T) {
	unlisted := 0x08
	r := &record.Record{Info: media.Info{
		MIME:    "image/tiff",
		Image:   &media.Image{Subsampling: []int{3, 1}, Resolution: &media.Resolution{Unit: "inch"}},
		Capture: &media.Capture{Camera: &media.Camera{Flash: &unlisted}},
	}}
	assertValues(t, payloads(r)[0], map[string]string{
		"byteOrder": "", "YCbCr": "", "ImageCaptureMetadata": "", "ImageAssessmentMetadata": "", "BasicImageInformation": "",
	})
	if mix.From(&record.Record{}) != nil || textmd.From(&record.Record{}) != nil {
		t.Error("a record with no image and no text has a payload")
	}
}

func TestSoundAndVideoUseTheSchemasUnits(t *testing.T) {
	r := &record.Record{Info: media.Info{
		Format: "AVI", Status: media.OK, Duration: 90059.9996,
		Audio: &media.Audio{Codec: "pcm", SampleRate: 44100, Channels: 2, BitsPerSample: 24, BitRate: 2116800, BitRateMode: "constant", Samples: 1 << 32},
		Video: &media.Video{Codec: "dv", Width: 720, Height: 480, FrameRate: 30000.0 / 1001, AspectRatio: 1.333, BitDepth: 8, Chroma: "4:1:1", Standard: "NTSC", Duration: 1.5},
	}}
	list := payloads(r)
	assertValues(t, list[0], map[string]string{
		"audioDataEncoding": "PCM", "bitsPerSample": "24", "dataRate": "2117", "dataRateMode": "Fixed", "samplingFrequency": "44.1",
		"duration": "25:01:00.000", "numChannels": "2", "soundField": "", "numSampleFrames": "", "compression": "",
	})
	assertValues(t, list[1], map[string]string{
		"color": "Color", "compression": "DV lossy", "pixelsHorizontal": "720", "frameRate": "29.97|29.97", "name": "AVI",
		"signalFormat": "NTSC", "sound": "Yes", "aspectRatio": "4:3", "duration": "00:00:01.500|00:00:01.500",
	})
	r.Info.Audio, r.Info.Status = nil, media.Damaged
	assertValues(t, payloads(r)[0], map[string]string{"sound": ""})
}

func TestTextOutsideTheClosedListsGoesInANote(t *testing.T) {
	r := &record.Record{Info: media.Info{Text: &media.Text{Charset: "utf-16le", ByteOrder: "little", LineBreak: "CRLF", Markup: "ALTO", OCRSoftware: "Reader"}}}
	assertValues(t, payloads(r)[0], map[string]string{
		"charset": "UTF-16LE", "byte_order": "little", "byte_size": "8", "linebreak": "CR/LF", "markup_language": "ALTO", "encoding_software": "Reader",
	})
	r.Info.Text = &media.Text{Charset: "GB18030", LineBreak: "mixed"}
	assertValues(t, payloads(r)[0], map[string]string{"character_info": "", "textNote": "Character set: GB18030|Line breaks: mixed"})
}
