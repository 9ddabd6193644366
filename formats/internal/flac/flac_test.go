package flac_test

import (
	"bytes"
	"slices"
	"testing"

	"github.com/techmd/techmd/formats/internal/formattest"
	"github.com/techmd/techmd/formats/media"
)

func TestFixtures(t *testing.T)         { formattest.Fixtures(t, "flac") }
func TestEveryCutIsDamage(t *testing.T) { formattest.Truncations(t, "flac", nil) }
func FuzzFLAC(f *testing.F)             { formattest.Fuzz(f, "flac") }

func TestWhatSurroundsTheFrames(t *testing.T) {
	file := formattest.Read(t, "flac", "lpc-stereo.flac")
	id3v1 := append([]byte("TAG"), make([]byte, 125)...)
	uncounted, flipped := bytes.Clone(file), bytes.Clone(file)
	clear(uncounted[22:26])
	flipped[len(file)-20] ^= 4
	for name, c := range map[string]struct {
		file    []byte
		samples int64
		status  media.Status
		codes   []string
	}{
		"ID3 at both ends":       {slices.Concat([]byte("ID3\x03\x00\x00\x00\x00\x00\x02\x00\x00"), file, id3v1), 500, media.OK, nil},
		"junk after":             {slices.Concat(file, []byte("junk")), 500, media.OK, []string{"trailing-data"}},
		"no count":               {uncounted, 500, media.OK, nil},
		"no count, and cut":      {uncounted[:len(file)-1], 384, media.Damaged, []string{"truncated"}},
		"a bit of the last lost": {flipped, 384, media.Damaged, []string{"truncated"}},
		"never filled in":        {slices.Concat(file[:len(file)-9], make([]byte, 100<<10)), 384, media.Damaged, []string{"truncated"}},
	} {
		t.Run(name, func(t *testing.T) {
			info := formattest.Parse(t, c.file, "flac")
			if formattest.Want(t, info, c.status, c.codes...); info.Audio.Samples != c.samples {
				t.Errorf("want %d samples, got %d", c.samples, info.Audio.Samples)
			}
		})
	}
}
