package djvu_test

import (
	"bytes"
	"testing"

	"github.com/techmd/techmd/formats/internal/formattest"
	"github.com/techmd/techmd/formats/media"
)

func TestFixtures(t *testing.T)         { formattest.Fixtures(t, "djvu") }
func TestEveryCutIsDamage(t *testing.T) { formattest.Truncations(t, "djvu", nil) }
func FuzzDjVu(f *testing.F)             { formattest.Fuzz(f, "djvu") }

func TestBrokenPartsAreDamage(t *testing.T) {
	for _, c := range []struct {
		chunk string
		at    int
		code  string
	}{{"INFO", 0, "bad-structure"}, {"DIRM", 0, "bad-structure"}, {"Sjbz", 7, "bad-structure"}, {"DIRM", 14, "bad-offset"}} {
		file := formattest.Read(t, "djvu", "bundled.djvu")
		file[bytes.Index(file, []byte(c.chunk))+c.at] ^= 0x20
		formattest.Want(t, formattest.Parse(t, file, "djvu"), media.Damaged, c.code)
	}
}
