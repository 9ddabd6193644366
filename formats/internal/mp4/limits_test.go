package mp4_test

import (
	"bytes"
	"slices"
	"testing"

	"github.com/techmd/techmd/formats/internal/formattest"
	"github.com/techmd/techmd/formats/internal/mp4"
)

var oneTrack = trak(nil, stsd(picture()), oneChunk(dataOffset, 1, 100))

func TestLimitOnBoxes(t *testing.T) {
	file := func(boxes int64) formattest.Repeated {
		return formattest.Repeated{Head: withData(nil), Unit: box("free"), Count: boxes, Tail: moov(oneTrack)}
	}
	limit := formattest.Limit{Parse: mp4.Parse, Ceiling: 1000, Says: "1000 boxes", Reads: 64 << 10}
	limit.Allows(t, file(900))
	limit.Refuses(t, file(1<<40))
}

func TestLimitOnTracks(t *testing.T) {
	file := func(tracks int) *bytes.Reader {
		return bytes.NewReader(withData(moov(bytes.Repeat(oneTrack, tracks))))
	}
	limit := formattest.Limit{Parse: mp4.Parse, Says: "1024 tracks", Reads: 8 << 20}
	limit.Allows(t, file(1024))
	limit.Refuses(t, file(1025))
}

func TestLimitOnTableEntries(t *testing.T) {
	file := func(samples uint32) *bytes.Reader {
		times := box("stts", u32(0, samples), bytes.Repeat(u32(1, 1), int(samples)))
		tables := slices.Concat(times, box("stsc", u32(0, 1, 1, samples, 1)), box("stsz", u32(0, 1, samples)), box("stco", u32(0, 1, dataOffset)))
		return bytes.NewReader(slices.Concat(ftyp, box("mdat", make([]byte, samples)), moov(trak(nil, stsd(picture()), tables))))
	}
	limit := formattest.Limit{Parse: mp4.Parse, Ceiling: 1000, Says: "1000 entries", Reads: 256 << 10}
	limit.Allows(t, file(400))
	limit.Refuses(t, file(100_000))
}

func TestLimitOnACompressedHeader(t *testing.T) {
	header := box("moov", box("cmov", box("dcom", []byte("zlib")), box("cmvd", u32(16<<20+1), make([]byte, 1<<20))))
	formattest.Limit{Parse: mp4.Parse, Says: "16777217 bytes", Reads: 32 << 10}.Refuses(t, bytes.NewReader(withData(header)))
}
