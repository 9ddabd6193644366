package mp3_test

import (
	"bytes"
	"encoding/binary"
	"fmt"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/techmd/techmd/formats/internal/formattest"
	"github.com/techmd/techmd/formats/media"
)

func TestFixtures(t *testing.T) { formattest.Fixtures(t, "mp3") }

func TestEveryCutIsDamageButBetweenUncountedFrames(t *testing.T) {
	formattest.Truncations(t, "mp3", func(f formattest.Fixture, n int) bool {
		return strings.HasPrefix(f.Name, "bare") && bytes.HasPrefix(f.Data[n:], f.Data[:2])
	})
}

func FuzzMP3(f *testing.F) { formattest.Fuzz(f, "mp3") }

// frames returns silent MPEG-1 layer III at 48 kHz and 64 kbit/s: 144 * 64000 / 48000 bytes and 24 ms each.
func frames(n int) string { return strings.Repeat("\xFF\xFB\x54\x00"+strings.Repeat("\x00", 188), n) }

func be32(n int) string { return string(binary.BigEndian.AppendUint32(nil, uint32(n))) }
func le32(n int) string { return string(binary.LittleEndian.AppendUint32(nil, uint32(n))) }

func syncSafe(n int) string { return be32(n&0x7F | n<<1&0x7F00 | n<<2&0x7F0000 | n<<3&0x7F000000) }

func id3(version, flags byte, body string) string {
	return "ID3" + string([]byte{version, 0, flags}) + syncSafe(len(body)) + body
}

func frame3(id, body string) string { return id + be32(len(body)) + "\x00\x00" + body }

func vbri(count int) string {
	return (frames(1)[:36] + "VBRI\x00\x01\x00\x00\x00\x00" + be32(192*(count+1)) + be32(count) + frames(1)[4:])[:192]
}

func TestWhatSurroundsTheFrames(t *testing.T) {
	id3v1 := "TAG" + strings.Repeat(" ", 125)
	ape := func(flags int) string {
		return "APETAGEX" + le32(2000) + le32(32+len(frames(4))) + le32(1) + le32(flags) + le32(0) + le32(0)
	}
	for name, c := range map[string]struct {
		file   string
		status media.Status
		codes  []string
	}{
		"a large picture like frames": {id3(3, 0, frame3("APIC", frames(60000))) + frames(20), media.OK, nil},
		"two tags and padding":        {id3(3, 0, "") + id3(4, 0, "") + strings.Repeat("\x00", 9000) + frames(20), media.OK, nil},
		"APE, Lyrics3 and ID3v1":      {frames(20) + ape(0xA<<28) + frames(4) + ape(1<<31) + "LYRICSBEGIN000011LYRICS200" + id3v1, media.OK, nil},
		"APE with no header":          {frames(20) + frames(4) + ape(0), media.OK, nil},
		"ID3v2 at the end":            {frames(20) + id3(4, 0x10, "") + "3DI\x04\x00\x10" + be32(0), media.OK, nil},
		"two files joined":            {frames(10) + id3v1 + id3(3, 0, "") + frames(10), media.OK, nil},
		"VBRI":                        {vbri(20) + frames(20), media.OK, nil},
		"begins inside a frame":       {"end of a frame" + frames(20), media.OK, []string{"leading-data"}},
		"a little junk after":         {frames(20) + "junk", media.OK, []string{"trailing-data"}},
		"fewer frames than VBRI says": {vbri(21) + frames(20), media.Damaged, []string{"truncated"}},
		"cut, then tagged":            {frames(21)[:21*192-50] + id3v1, media.Damaged, []string{"truncated"}},
		"cut inside the last tag":     {frames(20) + id3v1[:60], media.Damaged, []string{"truncated"}},
		"a hole":                      {frames(10) + strings.Repeat("\x00", 4096) + frames(10), media.Damaged, []string{"lost-sync"}},
		"never filled in":             {frames(20) + strings.Repeat("\x00", 1<<20), media.Damaged, []string{"bad-structure"}},
	} {
		t.Run(name, func(t *testing.T) {
			info := formattest.Parse(t, []byte(c.file), "mp3")
			formattest.Want(t, info, c.status, c.codes...)
			formattest.Agree(t, info, `{"audio": {"samples": 23040, "bit_rate": 64000}, "duration": 0.48}`)
		})
	}
}

func TestVariableRateIsCountedWithNoHeader(t *testing.T) {
	at320 := "\xFF\xFB\xE4\x00" + strings.Repeat("\x00", 956)
	formattest.Agree(t, formattest.Parse(t, []byte(frames(1000)+strings.Repeat(at320, 1000)), ""),
		`{"status": "ok", "duration": 48, "audio": {"samples": 2304000, "bit_rate": 192000, "bit_rate_mode": "variable"}}`)
}

func TestLayerOneIsPaddedByFourBytes(t *testing.T) {
	// 12 * 384000 / 44100 is 104 slots.
	pair := "\xFF\xFF\xC0\x00" + strings.Repeat("\x00", 412) + "\xFF\xFF\xC2\x00" + strings.Repeat("\x00", 416)
	formattest.Agree(t, formattest.Parse(t, []byte(strings.Repeat(pair, 5)), "mp1"),
		`{"problems": null, "format": "MP1", "audio": {"codec": "mp1", "bit_rate": 384000, "samples": 3840}}`)
}

func TestID3Variants(t *testing.T) {
	long := frame3("COMM", strings.Repeat("\x01", 300))
	for name, tag := range map[string]string{
		"2.2":                  id3(2, 0, "TSS\x00\x00\x05\x00R\xffc\x00"),
		"2.3, extended header": id3(3, 0x40, be32(6)+"\x00\x00\x00\x00\x00\x00"+frame3("TSSE", "\x00R\xffc")),
		"2.3, unsynchronised":  id3(3, 0x80, "TSSE"+be32(4)+"\x00\x00\x00R\xff\x00c"),
		"2.4, UTF-16BE":        id3(4, 0, frame3("TSSE", "\x02\x00R\x00\xff\x00c")),
		"2.4, length first":    id3(4, 0, "TSSE"+be32(9)+"\x00\x03"+be32(4)+"\x00R\xff\x00c"),
		"2.4 with 2.3's sizes": id3(4, 0, long+frame3("TSSE", "\x03Rÿc")),
	} {
		t.Run(name, func(t *testing.T) {
			formattest.Agree(t, formattest.Parse(t, []byte(tag+frames(3)), "mp3"), `{"problems": null, "capture": {"software": "Rÿc"}}`)
		})
	}
}

func TestID3DatesAreNeverFilledOut(t *testing.T) {
	for date, want := range map[string]string{
		"1999": "", "1999-05": "", "1999-05-06T07:08": "1999-05-06", "1999-05-06T07:08:09": "1999-05-06T07:08:09", "1999-02-29": "bad", "spring": "bad",
	} {
		info := formattest.Parse(t, []byte(id3(4, 0, frame3("TDRC", "\x00"+date))+frames(3)), "mp3")
		got := ""
		if formattest.HasProblem(info, "bad-date") {
			got = "bad"
		}
		if info.Capture != nil {
			got += info.Capture.Created
		}
		if got != want || info.Status != media.OK {
			t.Errorf("%s: want %q, got %s", date, want, formattest.Describe(info))
		}
	}
}

func TestOtherDataIsNotTakenForMPEGAudio(t *testing.T) {
	others := map[string]string{
		"UTF-16 text":  "\xFF\xFE" + strings.Repeat("H\x00i\x00", 500),
		"quiet PCM":    strings.Repeat("\xFF\xFF\x00\x00", 5000),
		"a stored zip": "PK\x03\x04" + strings.Repeat("\x00", 30) + frames(30),
		"a tar":        fmt.Sprintf("%257sustar%250s", "", "") + frames(30),
		"tagged AAC":   id3(3, 0, "") + strings.Repeat("\xFF\xF1\x50\x80\x01\x1F\xFC\x00", 500),
	}
	noise, random := make([]byte, 16<<10), rand.NewChaCha8([32]byte{})
	for i := range 200 {
		_, _ = random.Read(noise) // it never fails
		others[fmt.Sprint("noise ", i)] = string(noise)
	}
	for name, file := range others {
		if info := formattest.Parse(t, []byte(file), ""); info.MIME == "audio/mpeg" {
			t.Errorf("%s: %s", name, formattest.Describe(info))
		}
	}
}
