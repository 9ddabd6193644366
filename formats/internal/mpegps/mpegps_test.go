package mpegps_test

import (
	"bytes"
	"slices"
	"testing"

	"github.com/techmd/techmd/formats/internal/formattest"
	"github.com/techmd/techmd/formats/media"
)

func TestFixtures(t *testing.T) { formattest.Fixtures(t, "mpegps") }
func FuzzMPEGPS(f *testing.F)   { formattest.Fuzz(f, "mpegps") }

func TestEveryCutInsideAPacketIsDamage(t *testing.T) {
	formattest.Truncations(t, "mpegps", func(f formattest.Fixture, n int) bool {
		rest := bytes.TrimLeft(f.Data[n:], "\x00") // a Video CD has zeros between packets
		return len(rest) == 0 || f.Name == "vcd.mpg" && bytes.HasSuffix(f.Data[:n], make([]byte, 20)) ||
			len(f.Data)-n-len(rest) >= 2 && len(rest) > 1 && rest[0] == 1 && rest[1] >= 0xB9
	})
}

func TestACutBetweenPacksShowsInTheFrames(t *testing.T) {
	// The first two packs end inside a frame of sound.
	formattest.Want(t, formattest.Parse(t, formattest.Read(t, "mpegps", "dts.mpg")[:4096], "mpg"), media.Damaged, "truncated")
}

func TestAZeroedPackIsDamage(t *testing.T) {
	for _, name := range []string{"lpcm.mpg", "system.mpg"} {
		file := formattest.Read(t, "mpegps", name)
		file = slices.Insert(file, 2048, make([]byte, 4096)...)
		formattest.Want(t, formattest.Parse(t, file, "mpg"), media.Damaged, "lost-sync")
	}
}

func TestAVideoCDsEmptySectorsAreNot(t *testing.T) {
	file, sectors := formattest.Read(t, "mpegps", "vcd.mpg"), make([]byte, 30*2324)
	formattest.Want(t, formattest.Parse(t, slices.Concat(sectors, file[:2048], sectors, file[2048:], sectors), "mpg"), media.OK)
}

func TestJunkAfterTheEndCodeIsAWarning(t *testing.T) {
	file := slices.Concat(formattest.Read(t, "mpegps", "wrap.mpg"), []byte("\x00\x00\x01\xB9junk"))
	formattest.Want(t, formattest.Parse(t, file, "mpg"), media.OK, "trailing-data")
}

func TestScrambledStreamsAreNotCalledWhole(t *testing.T) {
	file := formattest.Read(t, "mpegps", "wrap.mpg")
	file[bytes.LastIndex(file, []byte{0, 0, 1, 0xC0})+6] |= 0x10
	if info := formattest.Parse(t, file, "mpg"); info.Status != media.Damaged || !formattest.HasProblem(info, "limit") {
		t.Error(formattest.Describe(info))
	}
}
