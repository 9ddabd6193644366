package mpegps_test

import (
	"bytes"
	"fmt"
	"io"
	"math"
	"runtime"
	"slices"
	"testing"
	"time"

	"github.com/techmd/techmd/formats"
	"github.com/techmd/techmd/formats/internal/formattest"
	"github.com/techmd/techmd/formats/media"
)

// A film is a program stream of any length, made up as it is read. Each of its
// scenes is five pictures at 25 Hz and 0.2 s of LPCM, in packs of 2048 bytes.
type film struct {
	scene  []byte
	stamps []int // where a scene's time stamps are
	clock  func(scene int64) int64
	skew   int64 // how far the sound's stamps are ahead
}

const sceneTicks = 18000

func newFilm(tb testing.TB, sceneSize int, clock func(scene int64) int64) *film {
	f := &film{clock: clock}
	add := func(id byte, prefix string, payload []byte) {
		stamp := []byte{0x80, 0x80, 5, 0, 0, 0, 0, 0}
		f.stamps = append(f.stamps, len(f.scene)+14+9)
		for piece := range slices.Chunk(payload, 2016) {
			n := len(stamp) + len(prefix) + len(piece)
			f.scene = append(f.scene, "\x00\x00\x01\xBA\x44\x00\x04\x00\x04\x01\x01\x89\xC3\xF8"...)
			f.scene = append(append(append(append(f.scene, 0, 0, 1, id, byte(n>>8), byte(n)), stamp...), prefix...), piece...)
			stamp = []byte{0x80, 0, 0}
		}
	}
	pictures := formattest.Read(tb, "mpeges", "studio.m2v")
	add(0xE0, "", append(pictures, bytes.Repeat([]byte{0x55}, sceneSize)...))
	add(0xBD, "\xA0\x01\x00\x04\x00\x00\x80", make([]byte, 48000*2/5))
	return f
}

func (f *film) size(seconds int64) int64 { return seconds * 5 * int64(len(f.scene)) }

func (f *film) ReadAt(p []byte, off int64) (int, error) {
	for n := 0; n < len(p); {
		at := off + int64(n)
		ticks := f.clock(at / int64(len(f.scene)))
		for stream, i := range f.stamps {
			ticks += int64(stream) * f.skew
			copy(f.scene[i:], []byte{0x21 | byte(ticks>>29&14), byte(ticks >> 22), byte(ticks>>14 | 1), byte(ticks >> 7), byte(ticks<<1 | 1)})
		}
		n += copy(p[n:], f.scene[at%int64(len(f.scene)):])
	}
	return len(p), nil
}

func from(start int64) func(int64) int64 {
	return func(scene int64) int64 { return start + scene*sceneTicks }
}

func wantSeconds(t *testing.T, info media.Info, seconds int64) {
	t.Helper()
	formattest.Want(t, info, media.OK)
	for _, got := range []float64{info.Duration, info.Video.Duration, info.Audio.Duration} {
		if math.Abs(got-float64(seconds)) > 0.001 {
			t.Fatalf("want %d s, got %s", seconds, formattest.Describe(info))
		}
	}
}

func TestLongFilesAreTimedFromAFewMegabytes(t *testing.T) {
	for name, c := range map[string]struct{ start, seconds, skew int64 }{
		"two hours":            {45000, 7200, 0},
		"streams far apart":    {0, 120, 10 * 90000},
		"across a wrap":        {1<<33 - 90000*3600, 7200, 0},
		"a wrap in the tail":   {1<<33 - 90000*7199, 7200, 0},
		"longer than its wrap": {0, 30 * 3600, 0},
	} {
		t.Run(name, func(t *testing.T) {
			f := newFilm(t, 180<<10, from(c.start))
			f.skew = c.skew
			var before, after runtime.MemStats
			runtime.ReadMemStats(&before)
			info, read := formattest.ParseAt(t, f, f.size(c.seconds), "mpg")
			runtime.ReadMemStats(&after)
			wantSeconds(t, info, c.seconds)
			formattest.Agree(t, info, `{"video": {"width": 64, "frames": null}, "audio": {"codec": "pcm", "samples": null}}`)
			if allocated := after.TotalAlloc - before.TotalAlloc; read > 24<<20 || allocated > 32<<20 {
				t.Errorf("read %d bytes and allocated %d", read, allocated)
			}
			cut, _ := formattest.ParseAt(t, f, f.size(c.seconds)-100, "mpg")
			formattest.Want(t, cut, media.Damaged, "truncated")
		})
	}
}

func TestABrokenClockMakesTheFramesCount(t *testing.T) {
	for name, clock := range map[string]func(int64) int64{
		"restarts": func(scene int64) int64 { return scene % 600 * sceneTicks },
		"leaps":    func(scene int64) int64 { return (scene + scene/600*50000) * sceneTicks },
	} {
		t.Run(name, func(t *testing.T) {
			f := newFilm(t, 0, clock)
			info, _ := formattest.ParseAt(t, f, f.size(200), "mpg")
			wantSeconds(t, info, 200)
			formattest.Agree(t, info, `{"video": {"frames": 5000}}`)
		})
	}
}

// zeroTail is a file whose bytes from an offset on were never written.
type zeroTail struct {
	io.ReaderAt
	from int64
}

func (z zeroTail) ReadAt(p []byte, off int64) (int, error) {
	n, err := z.ReaderAt.ReadAt(p, off)
	clear(p[min(max(z.from-off, 0), int64(n)):])
	return n, err
}

func TestALongFileNeverFilledInIsDamage(t *testing.T) {
	f := newFilm(t, 0, from(0))
	for _, written := range []int64{100, 199} {
		t.Run(fmt.Sprint(written, " of 200 s"), func(t *testing.T) {
			info, _ := formattest.ParseAt(t, zeroTail{f, f.size(written)}, f.size(200), "mpg")
			formattest.Want(t, info, media.Damaged, "lost-sync")
		})
	}
}

// BenchmarkTwoHours reads the headers of 7 GB, and reports the time as a share of that for counting one minute.
func BenchmarkTwoHours(b *testing.B) {
	long, joined := newFilm(b, 180<<10, from(0)), newFilm(b, 180<<10, func(scene int64) int64 { return scene % 100 * sceneTicks })
	parse := func(f *film, seconds int64) {
		if info, err := formats.Parse(f, f.size(seconds), formats.Options{}); err != nil || info.Status != media.OK {
			b.Fatal(err, formattest.Describe(info))
		}
	}
	start := time.Now()
	parse(joined, 60)
	peer := time.Since(start)
	b.ReportAllocs()
	for b.Loop() {
		parse(long, 7200)
	}
	b.ReportMetric(b.Elapsed().Seconds()/float64(b.N)/peer.Seconds(), "x-one-minute")
}
