package sidecar

import (
	"bytes"
	"io/fs"
	"os"
	"path/filepath"
	"reflect"
	"strconv"
	"strings"
	"testing"
	"time"
	"unicode/utf8"

	"pgregory.net/rapid"

	"github.com/techmd/techmd/fixity"
	"github.com/techmd/techmd/formats"
	"github.com/techmd/techmd/formats/media"
	"github.com/techmd/techmd/internal/record"
	"github.com/techmd/techmd/internal/testenv"
)

func sampleRecord(name string) *record.Record {
	digests := fixity.Digests{MD5: strings.Repeat("a", 32), SHA256: strings.Repeat("b", 64), XXH3: strings.Repeat("c", 32)}
	when := time.Date(2026, 3, 2, 10, 11, 12, 0, time.UTC)
	return &record.Record{
		Name: name, ModTime: when.Add(123456789), Recorded: when, Digests: digests,
		Info: media.Info{MIME: "application/octet-stream", Status: media.Unknown},
		Events: []record.Event{{
			Kind: record.Moved, Time: when, Agent: "<op>", Reason: "a & b\nc", Other: "../x\xff #.tif",
			Old: fixity.Digests{MD5: strings.Repeat("d", 32)}, Digests: digests,
		}},
	}
}

func TestTheRecordOfEveryFixtureIsValidAndReadsBackWhole(t *testing.T) {
	out, count := t.TempDir(), 0
	err := filepath.WalkDir("../../testdata", func(file string, d fs.DirEntry, err error) error {
		if err != nil || d.IsDir() {
			return err
		}
		data, err := os.ReadFile(file)
		if err != nil {
			return err
		}
		// Half a file gives problems and partial facts.
		for _, content := range [][]byte{data, data[:len(data)/2]} {
			rec := sampleRecord(d.Name())
			if rec.Info, err = formats.Parse(bytes.NewReader(content), int64(len(content)), formats.Options{}); err != nil {
				return err
			}
			rec.Size, rec.Supplied.Make = int64(len(content)), "Esempio"
			encoded := Encode(rec)
			if back, err := Decode(bytes.NewReader(encoded)); err != nil || !reflect.DeepEqual(back, rec) {
				t.Errorf("%s: error %v\n got %+v\nwant %+v", file, err, back, rec)
			}
			count++
			if err := os.WriteFile(filepath.Join(out, strconv.Itoa(count)+Suffix), encoded, 0o666); err != nil {
				return err
			}
		}
		return nil
	})
	if err != nil || count == 0 {
		t.Fatalf("%d fixtures, error %v", count, err)
	}
	t.Run("schemas", func(t *testing.T) { testenv.CheckXML(t, out) })
}

func TestAnyNameReadsBackAndHasASidecarNameThatFits(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		raw := rapid.SliceOfN(rapid.Byte().Filter(func(b byte) bool { return b != 0 && b != '/' && b != '\\' }), 3, 255).Draw(t, "name")
		name := string(raw)
		if back, err := Decode(bytes.NewReader(Encode(sampleRecord(name)))); err != nil || back.Name != name {
			t.Fatalf("error %v", err)
		}
		if got := NameFor(name); len(got) > 255 || got == NameFor(name+"x") {
			t.Fatalf("the sidecar is named %q", got)
		}
	})
	if long := NameFor(strings.Repeat("書", 85)); !utf8.ValidString(long) || !IsShortened(long) {
		t.Errorf("a long name is cut to %q", long)
	}
}

func TestNoTruncationOfASidecarIsAccepted(t *testing.T) {
	whole := bytes.TrimSpace(Encode(sampleRecord("a.tif")))
	for n := range whole {
		if _, err := Decode(bytes.NewReader(whole[:n])); err == nil {
			t.Fatalf("the first %d bytes were accepted", n)
		}
	}
}

func TestASidecarThatContradictsItselfIsRefused(t *testing.T) {
	whole := string(Encode(sampleRecord("a.tif")))
	for fault, edit := range map[string][2]string{
		"two checksums":    {`CHECKSUM="a`, `CHECKSUM="b`},
		"two sizes":        {`SIZE="0"`, `SIZE="1"`},
		"a short digest":   {`>bb`, `>`},
		"another folder":   {`"./a.tif"`, `"../a.tif"`},
		"an encoded slash": {`"./a.tif"`, `"..%2Fa.tif"`},
		"no time":          {`modified=`, `modifiet=`},
		"trailing text":    {`</mets:mets>`, `</mets:mets>x`},
	} {
		if _, err := Decode(strings.NewReader(strings.Replace(whole, edit[0], edit[1], 1))); err == nil {
			t.Errorf("%s was accepted", fault)
		}
	}
}

func sampleInventory() *Inventory {
	inv, rec := NewInventory(), sampleRecord("1+a b#%.tif")
	item := ItemOf(rec)
	inv.Files[rec.Name], inv.Folders["sub\xff:"] = &item, true
	inv.Events = []NamedEvent{{"gone/", rec.Events[0]}}
	return inv
}

func TestAnInventoryReadsBackWhole(t *testing.T) {
	var out bytes.Buffer
	if err := sampleInventory().Encode(&out, time.Unix(0, 0)); err != nil {
		t.Fatal(err)
	}
	if !strings.Contains(out.String(), `href="./1+a%20b%23%25.tif"`) {
		t.Errorf("the href is not percent-encoded:\n%s", &out)
	}
	if back, err := DecodeInventory(&out); err != nil || !reflect.DeepEqual(back, sampleInventory()) {
		t.Errorf("got %+v, error %v", back, err)
	}
}

// FuzzDecode checks that whatever is accepted can be written and read again with the same checksums.
func FuzzDecode(f *testing.F) {
	var inventory bytes.Buffer
	if err := sampleInventory().Encode(&inventory, time.Unix(0, 0)); err != nil {
		f.Fatal(err)
	}
	f.Add(inventory.Bytes())
	rec := sampleRecord("a.tif")
	rec.Info.Image = &media.Image{Width: 3, BitsPerSample: []int{8, 8}, WhitePoint: []media.Rational{{Num: 1, Den: 3}, {Num: 1, Den: 3}}}
	rec.Info.Audio, rec.Info.Video = &media.Audio{Codec: "pcm", SampleRate: 48000}, &media.Video{Codec: "dv", FrameRate: 25}
	f.Add(Encode(rec))
	f.Fuzz(func(t *testing.T, data []byte) {
		if rec, err := Decode(bytes.NewReader(data)); err == nil {
			if back, err := Decode(bytes.NewReader(Encode(rec))); err != nil || back.Digests != rec.Digests || back.Name != rec.Name {
				t.Fatalf("it does not read back: %v", err)
			}
		}
		if inv, err := DecodeInventory(bytes.NewReader(data)); err == nil {
			var out bytes.Buffer
			if err := inv.Encode(&out, time.Unix(0, 0)); err != nil {
				t.Fatal(err)
			}
			if back, err := DecodeInventory(&out); err != nil || len(back.Files) != len(inv.Files) {
				t.Fatalf("it does not read back: %v", err)
			}
		}
	})
}
