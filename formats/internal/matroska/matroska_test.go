package matroska_test

import (
	"bytes"
	"encoding/binary"
	"math"
	"slices"
	"testing"

	"github.com/techmd/techmd/formats/internal/formattest"
	"github.com/techmd/techmd/formats/media"
)

func TestFixtures(t *testing.T) { formattest.Fixtures(t, "matroska") }

func FuzzMatroska(f *testing.F) { formattest.Fuzz(f, "matroska") }

const clusterID = "\x1F\x43\xB6\x75"

func TestEveryTruncationIsDamage(t *testing.T) {
	formattest.Truncations(t, "matroska", func(f formattest.Fixture, n int) bool {
		// A Segment of unknown size may end after any cluster.
		return f.Name == "live.mkv" && bytes.HasPrefix(f.Data[n:], []byte(clusterID)) && bytes.Contains(f.Data[:n], []byte(clusterID))
	})
}

func u64(v int64) []byte { return binary.BigEndian.AppendUint64(nil, uint64(v)) }

const unknown = 1<<56 - 1

func head(id string, size int64) []byte { return append([]byte(id), u64(1<<56|size)...) }

func element(id string, parts ...[]byte) []byte {
	body := slices.Concat(parts...)
	return append(head(id, int64(len(body))), body...)
}

func number(id string, n int64) []byte { return element(id, u64(n)) }

const segmentID = "\x18\x53\x80\x67"

var (
	ebml = element("\x1A\x45\xDF\xA3", element("\x42\x82", []byte("matroska")))
	// pictures is track 1, at 25 frames a second.
	pictures = element("\xAE", number("\xD7", 1), number("\x83", 1), element("\x86", []byte("V_THEORA")), number("\x23\xE3\x83", 40e6),
		element("\xE0", number("\xB0", 720), number("\xBA", 576)))
)

func headers(milliseconds float64, tracks ...[]byte) []byte {
	return slices.Concat(element("\x15\x49\xA9\x66", number("\x44\x89", int64(math.Float64bits(milliseconds)))), element("\x16\x54\xAE\x6B", tracks...))
}

func block(track byte, frame []byte) []byte {
	return element("\xA3", []byte{0x80 | track, 0, 0, 0x80}, frame)
}

func TestWhatTheRecipeSetIsReported(t *testing.T) {
	for name, want := range map[string]string{
		"ffv1-flac.mkv": `{"mime":"video/x-matroska","video":{"profile":"3.4","timecode":"10:00:00:00"},"capture":{"created":"2019-03-04T05:06:07Z"}}`,
		"ffv1-rgb.mkv":  `{"video":{"color_space":"rgb","chroma":null},"audio":null}`,
		"laced.mkv":     `{"audio":{"bit_rate":32000}}`,
		"vp9-opus.webm": `{"mime":"video/webm","format":"WebM"}`,
		"live.mkv":      `{"duration":0.2}`,
	} {
		formattest.Agree(t, formattest.Parse(t, formattest.Read(t, "matroska", name), ""), want)
	}
}

func TestFrameRatesAreExact(t *testing.T) {
	for name, want := range map[string]float64{"ffv1-pcm.mkv": 30, "ffv1-flac.mkv": 30000.0 / 1001} {
		if got := formattest.Parse(t, formattest.Read(t, "matroska", name), "mkv").Video.FrameRate; got != want {
			t.Errorf("%s: want %v, got %v", name, want, got)
		}
	}
}

func TestFaultsAreFound(t *testing.T) {
	good := formattest.Read(t, "matroska", "ffv1-flac.mkv")
	changed := func(change func(b []byte)) []byte {
		b := slices.Clone(good)
		change(b)
		return b
	}
	cluster := element(clusterID, number("\xE7", 0), block(1, nil))
	for name, c := range map[string]struct {
		data []byte
		code string
	}{
		"a changed byte in Tracks":   {changed(func(b []byte) { b[bytes.Index(b, []byte("A_FLAC"))+2]++ }), "bad-checksum"},
		"a copy that was not filled": {changed(func(b []byte) { clear(b[len(b)-200:]) }), "bad-offset"},
		"no tracks":                  {slices.Concat(ebml, element(segmentID, headers(40), cluster)), "bad-structure"},
		"no clusters":                {slices.Concat(ebml, element(segmentID, headers(40, pictures))), "bad-structure"},
		"a block that overruns":      {slices.Concat(ebml, element(segmentID, headers(40, pictures), element(clusterID, head("\xA3", 1<<40)), cluster)), "bad-structure"},
		"zeros for a Segment":        {slices.Concat(ebml, make([]byte, 100)), "bad-structure"},
	} {
		if info := formattest.Parse(t, c.data, "mkv"); info.Status != media.Damaged || !formattest.HasProblem(info, c.code) {
			t.Errorf("%s: want %s, got %s", name, c.code, formattest.Describe(info))
		}
	}
}

func TestAChangedFFV1RecordIsDamage(t *testing.T) {
	data := formattest.Read(t, "matroska", "ffv1-rgb.mkv")
	data[bytes.Index(data, []byte("\x63\xA2"))+60] ^= 1
	info := formattest.Parse(t, data, "mkv")
	if !slices.ContainsFunc(info.Problems, func(p media.Problem) bool { return p.Message == "the FFV1 configuration record does not match its CRC" }) {
		t.Error(formattest.Describe(info))
	}
}

func TestStrippedHeadersArePutBack(t *testing.T) {
	encodings := element("\x6D\x80", element("\x62\x40", element("\x50\x34", number("\x42\x54", 3), element("\x42\x55", []byte{0x0B, 0x77}))))
	sound := element("\xAE", number("\xD7", 1), number("\x83", 2), element("\x86", []byte("A_AC3")), encodings)
	// A/52: 44.1 kHz, 192 kbit/s, bsid 8, two channels.
	frame := []byte{0, 0, 1<<6 | 20, 8 << 3, 2 << 5, 0, 0, 0}
	info := formattest.Parse(t, slices.Concat(ebml, element(segmentID, headers(35, sound), element(clusterID, block(1, frame)))), "mka")
	formattest.Agree(t, info, `{"status":"ok","mime":"audio/x-matroska","audio":{"sample_rate":44100,"channels":2,"bit_rate":192000}}`)
}

func TestClustersOfUnknownSize(t *testing.T) {
	data := slices.Concat(ebml, head(segmentID, unknown), headers(0, pictures))
	for i := range int64(1000) {
		data = slices.Concat(data, head(clusterID, unknown), number("\xE7", 40*i), block(1, []byte("frame")))
	}
	info := formattest.Parse(t, data, "mkv")
	formattest.Want(t, info, media.OK, "unfinished")
	if math.Abs(info.Duration-40) > 1e-6 {
		t.Errorf("want 40 s, got %v", info.Duration)
	}
	formattest.Want(t, formattest.Parse(t, data[:len(data)-1], "mkv"), media.Damaged, "unfinished", "truncated")
}

func TestAFilePast4GiBIsReadFromBothEnds(t *testing.T) {
	const clusters, frameSize = 2000, 3 << 20
	front := headers(40*clusters, pictures)
	opening := func(i int64) []byte {
		inner := slices.Concat(number("\xE7", 40*i), head("\xA3", 4+frameSize), []byte{0x81, 0, 0, 0x80})
		return append(head(clusterID, int64(len(inner))+frameSize), inner...)
	}
	step := int64(len(opening(0))) + frameSize
	file := formattest.Sparse{0: slices.Concat(ebml, head(segmentID, int64(len(front))+clusters*step), front)}
	size := int64(len(file[0]))
	for i := range int64(clusters) {
		file[size] = opening(i)
		size += step
	}
	info, read := formattest.ParseAt(t, file, size, "mkv")
	formattest.Want(t, info, media.OK)
	formattest.Agree(t, info, `{"duration":80,"video":{"width":720,"aspect_ratio":1.25}}`)
	if read > 5<<20 {
		t.Errorf("read %d bytes", read)
	}
	info, _ = formattest.ParseAt(t, file, size-1<<32, "mkv")
	formattest.Want(t, info, media.Damaged, "truncated")
	delete(file, size-step)
	info, _ = formattest.ParseAt(t, file, size, "mkv")
	formattest.Want(t, info, media.Damaged, "bad-structure")
}
