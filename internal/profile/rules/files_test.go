package rules

import (
	"bytes"
	"crypto/md5"
	"crypto/sha256"
	"encoding/binary"
	"fmt"
	"hash/crc32"
	"image"
	"image/draw"
	"image/png"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/techmd/techmd/formats/media"
)

// picture returns an RGB PNG of 8 by 6 pixels at 300 ppi.
func picture(t testing.TB) string {
	img := image.NewRGBA(image.Rect(0, 0, 8, 6))
	draw.Draw(img, img.Rect, image.White, image.Point{}, draw.Src)
	var b bytes.Buffer
	if err := png.Encode(&b, img); err != nil {
		t.Fatal(err)
	}
	density := []byte("pHYs\x00\x00\x2e\x23\x00\x00\x2e\x23\x01") // 11811 pixels a metre
	chunk := binary.BigEndian.AppendUint32(append([]byte{0, 0, 0, 9}, density...), crc32.ChecksumIEEE(density))
	const afterHeader = 33
	return b.String()[:afterHeader] + string(chunk) + b.String()[afterHeader:]
}

// silence is two seconds of 16-bit mono PCM at 8 kHz.
var silence = "RIFF\x24\x7d\x00\x00WAVEfmt \x10\x00\x00\x00\x01\x00\x01\x00\x40\x1f\x00\x00\x80\x3e\x00\x00\x02\x00\x10\x00data\x00\x7d\x00\x00" + strings.Repeat("\x00", 32000)

func md5Of(s string) string { return fmt.Sprintf("%x", md5.Sum([]byte(s))) }

const (
	pageName  = "img/città #1.png"
	pageHref  = `img/citt%C3%A0%20%231.png`
	soundName = "1.wav"
)

// delivery writes a folder, and returns the text of a METS or MAG document that is true of it.
func delivery(t testing.TB, dir, kind string) string {
	page := picture(t)
	write(t, filepath.Join(dir, soundName), silence)
	if kind == record {
		for _, name := range []string{"img/1.png", "img/1s.png", "img/2.png"} {
			write(t, filepath.Join(dir, name), page)
		}
		return strings.NewReplacer("00112233445566778899AABBCCDDEEFF", strings.ToUpper(md5Of(page)),
			"ffeeddccbbaa99887766554433221100", md5Of(silence), ">900<", fmt.Sprintf(">%d<", len(page))).Replace(fixture(t, record))
	}
	write(t, filepath.Join(dir, pageName), page)
	return strings.NewReplacer("@MD5", md5Of(page), "@SHA256", fmt.Sprintf("%x", sha256.Sum256([]byte(page))),
		"@SIZE", fmt.Sprint(len(page)), "@SOUND", md5Of(silence)).Replace(`<mets xmlns="http://www.loc.gov/METS/" xmlns:x="http://www.w3.org/1999/xlink"><amdSec>
<techMD ID="mix"><mdWrap MDTYPE="NISOIMG"><xmlData><mix xmlns="http://www.loc.gov/mix/v20">
<BasicDigitalObjectInformation><Compression><compressionScheme>Deflate</compressionScheme></Compression>
<Fixity><messageDigestAlgorithm>SHA-256</messageDigestAlgorithm><messageDigest>@SHA256</messageDigest></Fixity></BasicDigitalObjectInformation>
<BasicImageInformation><BasicImageCharacteristics><imageWidth>8</imageWidth><imageHeight>6</imageHeight>
<PhotometricInterpretation><colorSpace>RGB</colorSpace></PhotometricInterpretation></BasicImageCharacteristics></BasicImageInformation>
<ImageAssessmentMetadata><SpatialMetrics><samplingFrequencyUnit>cm</samplingFrequencyUnit>
<xSamplingFrequency><numerator>118</numerator></xSamplingFrequency></SpatialMetrics>
<ImageColorEncoding><BitsPerSample><bitsPerSampleValue>8</bitsPerSampleValue></BitsPerSample><samplesPerPixel>3</samplesPerPixel></ImageColorEncoding>
</ImageAssessmentMetadata></mix></xmlData></mdWrap></techMD>
<techMD ID="audio"><mdWrap MDTYPE="OTHER"><xmlData><AUDIOMD xmlns="http://www.loc.gov/audioMD/" ANALOGDIGITALFLAG="FileDigital">
<fileData><audioDataEncoding>PCM</audioDataEncoding><bitsPerSample>16</bitsPerSample><dataRate>128</dataRate><samplingFrequency>8</samplingFrequency></fileData>
<audioInfo><duration>00:00:02.000</duration><numChannels>1</numChannels></audioInfo></AUDIOMD></xmlData></mdWrap></techMD>
</amdSec><fileSec><fileGrp>
<file ID="page" ADMID="mix" MIMETYPE="image/png" SIZE="@SIZE" CHECKSUMTYPE="MD5" CHECKSUM="@MD5"><FLocat LOCTYPE="URL" x:href="./` + pageHref + `"/></file>
<file ID="sound" ADMID="audio" MIMETYPE="audio/vnd.wave" CHECKSUMTYPE="MD5" CHECKSUM="@SOUND"><FLocat LOCTYPE="URL" x:href="1.wav"/></file>
</fileGrp></fileSec><structMap><div>
<fptr><area FILEID="sound" BETYPE="TIME" BEGIN="00:00:00" END="00:00:02"/></fptr>
<fptr><area FILEID="page" SHAPE="RECT" COORDS="0,0,8,6"/></fptr></div></structMap></mets>`)
}

func must(t testing.TB, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func symlink(t *testing.T, target, name string) {
	err := os.Symlink(target, name)
	if info, statErr := os.Lstat(name); err != nil || statErr != nil || info.Mode()&os.ModeSymlink == 0 {
		t.Skip("skipped: symbolic links cannot be made here")
	}
}

// A fileCase changes the document, the folder or both. A true copy of the sound lies just outside the folder.
type fileCase struct {
	want, name string
	kind       string
	edits      []string
	change     func(t *testing.T, dir string)
	// progress runs when the first bytes have been read.
	progress func(dir string)
}

func stating(want, kind string, edits ...string) fileCase {
	return fileCase{want: want, name: edits[len(edits)-1], kind: kind, edits: edits}
}

var fileCases = []fileCase{
	{want: "", name: "true METS"},
	{want: "", name: "true MAG", kind: record},
	stating("", plain, `href="1.wav"`, `href="img/../1.wav"`),
	stating("files-none", plain, `<amdSec>.*</structMap>`, `<structMap><div/></structMap>`),
	stating("file-refused", plain, `"1.wav"`, `"../1.wav"`),
	stating("file-refused", plain, `"1.wav"`, `"%2E%2E%2F1.wav"`),
	stating("file-refused", plain, `"1.wav"`, `"%2F1.wav"`),
	stating("file-refused", plain, `"1.wav"`, `"/1.wav"`),
	stating("file-refused", plain, `"1.wav"`, `"C:/1.wav"`),
	stating("file-refused", plain, `"1.wav"`, `"https://example.org/1.wav"`),
	stating("file-refused", plain, `"1.wav"`, `"img"`),
	stating("file-refused href-syntax", record, `"1.wav"`, `"..\1.wav"`),
	{want: "file-refused", name: "linked file", edits: []string{`"1.wav"`, `"link.wav"`}, change: func(t *testing.T, dir string) {
		symlink(t, filepath.Join("..", soundName), filepath.Join(dir, "link.wav"))
	}},
	{want: "file-refused", name: "linked folder", edits: []string{`"1.wav"`, `"up/1.wav"`}, change: func(t *testing.T, dir string) {
		symlink(t, "..", filepath.Join(dir, "up"))
	}},
	stating("file-elsewhere", plain, `"1.wav"/>`, `$0<FLocat LOCTYPE="URL" x:href="https://example.org/1.wav"/>`),
	stating("file-elsewhere", plain, `<FLocat LOCTYPE="URL" x:href="1.wav"/>`, `<FContent><binData>AAAA</binData></FContent>`),
	stating("file-missing", plain, `"1.wav"`, `"2.wav"`),
	stating("file-missing", plain, `"1.wav"`, `"1.wav/2.wav"`),
	stating("file-missing", plain, `<amdSec>`, `<dmdSec ID="d"><mdRef LOCTYPE="URL" MDTYPE="MODS" x:href="mods.xml"/></dmdSec>$0`),
	stating("file-missing", record, `img/1s.png"/><preview>`, `img/3.png"/><preview>`),
	stating("file-name", plain, `img/citt%C3%A0`, `IMG/citta%CC%80`),
	stating("href-syntax", record, `img/2.png`, `img\2.png`),
	stating("href-encoding", plain, pageHref, pageName),
	{want: "file-unreadable", name: "changed while read", edits: []string{`<techMD ID="mix">.*?</techMD>`, ``, `<file ID="page".*?</file>`, ``, `<fptr><area FILEID="page".*?</fptr>`, ``},
		progress: func(dir string) { _ = os.Truncate(filepath.Join(dir, soundName), 10) }},
	stating("file-size", plain, `SIZE="`, `SIZE="1`),
	stating("file-size", record, `<filesize>`, `<filesize>1`),
	stating("file-checksum", plain, `<messageDigest>\w+`, `<messageDigest>`+strings.Repeat("0", 64)),
	stating("file-checksum", plain, `SHA-256(</messageDigestAlgorithm><messageDigest>)\w+(.*?CHECKSUM=")(\w+)`, `SHA-1${1}${3}${2}${3}`),
	{want: "file-checksum", name: "one bit in METS", change: flipBit},
	{want: "file-checksum", name: "one bit in MAG", kind: record, change: flipBit},
	stating("file-algorithm", plain, `(wave" CHECKSUMTYPE=)"MD5"`, `$1"TIGER"`),
	stating("file-no-checksum", plain, `(wave") CHECKSUMTYPE="MD5" CHECKSUM="\w+"`, `$1`),
	{want: "file-damaged", name: "cut short before it was described", edits: []string{md5Of(silence), md5Of(silence[:31000])},
		change: func(t *testing.T, dir string) { write(t, filepath.Join(dir, soundName), silence[:31000]) }},
	stating("file-type", plain, `image/png`, `image/tiff`),
	stating("file-type", plain, `image/png`, `text/plain`),
	stating("file-type", record, `image/png`, `image/gif`),
	stating("file-property", plain, `Width>8`, `Width>9`),
	stating("file-property", plain, `Height>6`, `Height>8`),
	stating("file-property", plain, `Deflate`, `LZW`),
	stating("file-property", plain, `>RGB`, `>BlackIsZero`),
	stating("file-property", plain, `>cm`, `>in.`),
	stating("file-property", plain, `Value>8`, `Value>16`),
	stating("file-property", plain, `Pixel>3`, `Pixel>4`),
	stating("file-property", plain, `>PCM`, `>FLAC`),
	stating("file-property", plain, `Sample>16`, `Sample>24`),
	stating("file-property", plain, `Rate>128`, `Rate>256`),
	stating("file-property", plain, `Frequency>8`, `Frequency>8000`),
	stating("file-property", plain, `:02.000`, `:04.000`),
	stating("file-property", plain, `Channels>1`, `Channels>2`),
	stating("file-property", plain, `END="00:00:02"`, `END="00:01:02"`),
	stating("file-property", plain, `0,0,8,6`, `0,0,8,7`),
	stating("file-property", record, `<ppi>300`, `<ppi>400`),
	stating("file-property", record, `>8,8,8<`, `>16,16,16<`),
	stating("file-property", record, `>8,8,8<`, `>8<`),
	stating("file-property", record, `length>6`, `length>8`),
	stating("file-property", record, `Mono`, `Stereo`),
	stating("file-property", record, `>8.0<`, `>44.1<`),
	stating("file-unconfirmed", plain, `</colorSpace>`, `$0<ColorProfile><IccProfile><iccProfileName>sRGB</iccProfileName></IccProfile></ColorProfile>`),
	stating("file-unconfirmed", plain, `SHA-256`, `TIGER`),
	stating("file-unconfirmed", plain, `Deflate`, `our own`),
}

func flipBit(t *testing.T, dir string) {
	write(t, filepath.Join(dir, soundName), silence[:999]+"\x01"+silence[1000:])
}

func TestFilesAreComparedWithTheDocument(t *testing.T) {
	for _, c := range fileCases {
		t.Run(c.want, func(t *testing.T) {
			outside := t.TempDir()
			dir := filepath.Join(outside, "object")
			write(t, filepath.Join(outside, soundName), silence)
			text, _ := edit(t, delivery(t, dir, c.kind), c.edits...)
			if c.change != nil {
				c.change(t, dir)
			}
			opts := Options{Files: true}
			if c.progress != nil {
				opts.Engine.Progress = func(int64) { c.progress(dir) }
			}
			report, err := CheckFile(t.Context(), write(t, filepath.Join(dir, "doc.xml"), text), opts)
			if rulesIn(report.Findings) != c.want || (err != nil) != (c.want == "file-unreadable") {
				t.Fatalf("%s: got %v, %v", c.name, report.Findings, err)
			}
			switch n := report.Files; c.want {
			case "":
				if n.Listed < 2 || n.Matched != n.Listed {
					t.Errorf("%s: a pass, with %+v", c.name, n)
				}
			case "file-refused":
				if n.Read != n.Listed-1 || n.Bytes >= int64(len(silence)) {
					t.Errorf("%s: the file was read: %+v", c.name, n)
				}
			case "file-checksum", "file-algorithm", "file-no-checksum":
				if n.Matched != n.Listed-1 {
					t.Errorf("%s: counted as a match: %+v", c.name, n)
				}
			}
		})
	}
}

func TestRootWidensOrMovesTheFolder(t *testing.T) {
	dir := t.TempDir()
	text := delivery(t, dir, record)
	for document, content := range map[string]string{
		filepath.Join(dir, "xml", "doc.xml"):  strings.ReplaceAll(text, `href="`, `href="../`),
		filepath.Join(t.TempDir(), "doc.xml"): text,
	} {
		report, err := CheckFile(t.Context(), write(t, document, content), Options{Files: true, Root: dir})
		if err != nil || len(report.Findings) > 0 || report.Files.Matched != 4 {
			t.Errorf("%s: %v, %v", document, report.Findings, err)
		}
	}
}

func TestAnExternalPackageHasNothingToCheckAndDoesNotPass(t *testing.T) {
	if got := rulesIn(mustCheck(t, fixture(t, external), Options{Files: true, Root: t.TempDir()}).Findings); got != "file-elsewhere files-none" {
		t.Errorf("got %q", got)
	}
}

func TestTwoNamesThatFoldAlikeAreNotGuessedBetween(t *testing.T) {
	dir := t.TempDir()
	write(t, filepath.Join(dir, "ab"), "1")
	write(t, filepath.Join(dir, "AB"), "2")
	if entries, _ := os.ReadDir(dir); len(entries) != 2 {
		t.Skip("skipped: this file system ignores case")
	}
	f, err := openFolder(filepath.Join(dir, "doc.xml"), "")
	must(t, err)
	defer f.root.Close()
	for href, want := range map[string]string{"ab": "ab", "AB": "AB", "Ab": ""} {
		if got, _, _ := f.find(href); got != want {
			t.Errorf("%s: got %q", href, got)
		}
	}
}

func TestStatedTypesAgainstContent(t *testing.T) {
	for _, c := range []struct {
		stated, found string
		agrees        bool
	}{
		{"Audio/X-WAV; codec=1", "audio/wav", true},
		{"image/tiff", "image/x-adobe-dng", true},
		{"image/x-nikon-nef", "image/tiff", true},
		{"image/webp", "application/octet-stream", true},
		{"image/svg+xml", "text/xml", true},
		{"text/csv", "text/plain", true},
		{"image/x-adobe-dng", "image/tiff", false},
		{"image/jpeg", "application/octet-stream", false},
		{"image/webp", "text/html", false},
		{"image/webp", "image/png", false},
		{"video/mp4", "video/quicktime", false},
	} {
		if typeAgrees(c.stated, c.found) != c.agrees {
			t.Errorf("%+v", c)
		}
	}
}

func TestPropertiesOfVideoAndText(t *testing.T) {
	film := &facts{Info: media.Info{MIME: "video/mp4", Duration: 60.4, Video: &media.Video{Codec: "h264", Width: 720, Height: 480, FrameRate: 29.97},
		Audio: &media.Audio{Codec: "aac", SampleRate: 48000}, MoreAudio: []media.Audio{{Codec: "pcm", SampleRate: 44100}}}}
	ascii := &facts{Info: media.Info{Text: &media.Text{Charset: "US-ASCII"}}}
	latin := &facts{Info: media.Info{Text: &media.Text{Charset: "windows-1252"}}}
	tiff := &facts{Info: media.Info{MIME: "image/tiff", Image: &media.Image{ByteOrder: "big", ICCProfile: "sRGB IEC61966-2.1"}}}
	for _, c := range []struct {
		property     *property
		file         *facts
		right, wrong string
	}{
		{frameWidth, film, "720", "704"},
		{frameHeight, film, "480", "576"},
		{frameRate, film, "30", "25"},
		{duration, film, "00:01:00", "00:01:02"},
		{videoCodec, film, "H.264", "MPEG-2 Video"},
		{audioCodec, film, "Linear PCM", "MPEG-1 layer 3"},
		{kilohertz, film, "44.1", "96"},
		{sound, film, "Yes", "No"},
		{charset, ascii, "UTF-8", "UTF-16"},
		{charset, latin, "ISO-8859-1", "UTF-8"},
		{byteOrder, tiff, "big endian", "little endian"},
		{iccProfile, tiff, "sRGB\n  IEC61966-2.1", "Adobe RGB (1998)"},
	} {
		_, right := c.property.compare(c.right, c.file)
		if found, wrong := c.property.compare(c.wrong, c.file); !right || wrong || found == "" {
			t.Errorf("%s: %q agrees: %t; %q agrees: %t", c.property.name, c.right, right, c.wrong, wrong)
		}
	}
}
