package object

import (
	"os"
	"path/filepath"
	"strings"
	"testing"
	"unicode/utf8"

	"github.com/techmd/techmd/formats/media"
	"github.com/techmd/techmd/internal/record"
	"github.com/techmd/techmd/internal/use"
)

func pageAndTrack() *Object {
	o := &Object{}
	add := func(path, name string, kind use.Kind, info media.Info) {
		item := &Item{Name: name, Kind: kind, Label: "unlabelled"}
		item.Files = []*File{{Path: path, Record: &record.Record{Size: 2048, Info: info}, Item: item}}
		o.Items = append(o.Items, item)
	}
	add("TIFF/0001.tif", "0001", use.Image, media.Info{Image: &media.Image{Width: 100, Height: 200}})
	add("WAVE/lato_a.wav", "lato_a", use.Audio, media.Info{Audio: &media.Audio{Codec: "pcm"}, Duration: 300})
	return o
}

// FuzzLabels wants any table either refused by name, or read into text that a document can hold.
func FuzzLabels(f *testing.F) {
	f.Add([]byte("file,label,section\n0001,Carta: 1r,Testo / Della città\n"))
	f.Add([]byte("Elenco\r\nNome file;Etichetta;Inizio;Fine\r\nlato_a.wav;\"Annuncio \xe8\";00:00:00;00:03:43.5\r\n;;;\r\n"))
	f.Add([]byte("\xef\xbb\xbfsep=\t\nfile\tlabel\tregion\tbytes\n1\tIniziale\t0,0,10,20\t\nlato_a\tTesta\t\t0-1023\n"))
	f.Add([]byte("\xff\xfef\x00i\x00l\x00e\x00,\x00l\x00a\x00b\x00e\x00l\x00\n\x001\x00,\x00A\x00"))
	table := filepath.Join(f.TempDir(), "labels.csv")
	f.Fuzz(func(t *testing.T, data []byte) {
		if err := os.WriteFile(table, data, 0o666); err != nil {
			t.Fatal(err)
		}
		o := pageAndTrack()
		if err := o.ReadLabels(table); err != nil {
			if !strings.Contains(err.Error(), table) {
				t.Fatalf("the error does not name the table: %v", err)
			}
			return
		}
		for _, item := range o.Items {
			if item.Label == "" || !utf8.ValidString(item.Label+strings.Join(item.Section, "")+item.Record) {
				t.Fatalf("%s has the label %q and the sections %q", item.Name, item.Label, item.Section)
			}
		}
	})
}
