package dv_test

import (
	"slices"
	"testing"

	"github.com/techmd/techmd/formats/internal/formattest"
	"github.com/techmd/techmd/formats/media"
)

func TestFixtures(t *testing.T) { formattest.Fixtures(t, "dv") }

func TestEveryTruncationIsDamage(t *testing.T) { formattest.Truncations(t, "dv", nil) }

func FuzzDV(f *testing.F) {
	f.Add(formattest.Read(f, "dv", "ntsc.dv")[:4800]) // short enough for mutations to hit the packs
	formattest.Fuzz(f, "dv")
}

// withPack rewrites every pack of a kind in the auxiliary blocks of a frame.
func withPack(frame []byte, kind byte, change func(sequence int, pack []byte)) []byte {
	const videoAux, sound = 2, 3
	frame = slices.Clone(frame)
	for block := range slices.Chunk(frame, 80) {
		packs := map[byte]int{videoAux: 15, sound: 1}[block[0]>>5]
		for pack := range slices.Chunk(block[3:3+5*packs], 5) {
			if pack[0] == kind {
				change(int(block[1]>>4), pack)
			}
		}
	}
	return frame
}

func TestWhatTheRecipeSetIsReported(t *testing.T) {
	formattest.Agree(t, formattest.Parse(t, formattest.Read(t, "dv", "pal.dv"), "dv"),
		`{"mime":"video/dv","video":{"standard":"PAL","timecode":"02:03:04:05"},"capture":{"created":"2004-05-06T07:08:09"}}`)
	formattest.Agree(t, formattest.Parse(t, formattest.Read(t, "dv", "ntsc.dv"), "dv"),
		`{"video":{"standard":"NTSC","timecode":"00:10:00;02"},"capture":null,"problems":null}`)
}

func TestDates(t *testing.T) {
	frame := formattest.Read(t, "dv", "pal.dv")
	dated := func(day, month, year byte) media.Info {
		return formattest.Parse(t, withPack(frame, 0x62, func(_ int, p []byte) { p[2], p[3], p[4] = day, month, year }), "dv")
	}
	formattest.Agree(t, dated(0x31, 0x12, 0x99), `{"capture":{"created":"1999-12-31T07:08:09"}}`)
	// The subcode has a copy.
	formattest.Agree(t, dated(0xFF, 0xFF, 0xFF), `{"capture":{"created":"2004-05-06T07:08:09"},"problems":null}`)
	formattest.Want(t, dated(0x30, 0x02, 0x04), media.OK, "bad-date")
	timeless := withPack(frame, 0x63, func(_ int, p []byte) { copy(p[1:], "\xFF\xFF\xFF\xFF") })
	if c := formattest.Parse(t, timeless, "dv").Capture; c == nil || c.Created != "2004-05-06" {
		t.Errorf("with no time: %+v", c)
	}
}

func TestTwelveBitSoundMayHaveTwoPairs(t *testing.T) {
	for pairs := 1; pairs <= 2; pairs++ {
		frame := withPack(formattest.Read(t, "dv", "pal.dv"), 0x50, func(sequence int, p []byte) {
			if p[4] = 2<<3 | 1; pairs == 1 && sequence >= 6 {
				p[2] |= 15
			}
		})
		info := formattest.Parse(t, frame, "dv")
		formattest.Agree(t, info, `{"audio":{"sample_rate":32000,"bits_per_sample":12,"channels":2}}`)
		if got := len(info.AudioStreams()); got != pairs {
			t.Errorf("want %d pairs, got %d", pairs, got)
		}
	}
}

func TestTwoHoursAreReadFromBothEnds(t *testing.T) {
	const frames = 180000
	frame := formattest.Read(t, "dv", "pal.dv")
	file := formattest.Sparse{0: frame, (frames - 1) * 144000: frame}
	info, read := formattest.ParseAt(t, file, frames*144000, "dv")
	formattest.Agree(t, info, `{"status":"ok","duration":7200,"video":{"frames":180000}}`)
	if read > 256<<10 {
		t.Errorf("read %d bytes", read)
	}
	info, _ = formattest.ParseAt(t, file, frames*144000+5, "dv")
	formattest.Want(t, info, media.Damaged, "truncated")
	info, _ = formattest.ParseAt(t, file, (frames+1)*144000, "dv")
	formattest.Want(t, info, media.Damaged, "bad-structure")
}

func TestATapeThatChangesSystemIsWhole(t *testing.T) {
	pal, ntsc := formattest.Read(t, "dv", "pal.dv"), formattest.Read(t, "dv", "ntsc.dv")
	info := formattest.Parse(t, slices.Concat(pal, ntsc, ntsc), "dv")
	formattest.Want(t, info, media.OK, "disagreement")
	formattest.Agree(t, info, `{"video":{"frames":3,"height":576}}`)
}
