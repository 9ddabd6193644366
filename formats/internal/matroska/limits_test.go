package matroska_test

import (
	"bytes"
	"slices"
	"testing"

	"github.com/techmd/techmd/formats/internal/formattest"
	"github.com/techmd/techmd/formats/internal/matroska"
)

const tagsID = "\x12\x54\xC3\x67"

// padded is a whole file with count times unit between its headers and its one cluster.
func padded(headers, unit []byte, count int64) formattest.Repeated {
	cluster := element(clusterID, number("\xE7", 0), block(1, []byte("frame")))
	size := int64(len(headers)+len(cluster)) + count*int64(len(unit))
	return formattest.Repeated{Head: slices.Concat(ebml, head(segmentID, size), headers), Unit: unit, Count: count, Tail: cluster}
}

func TestLimitOnElements(t *testing.T) {
	limit := formattest.Limit{Parse: matroska.Parse, Ceiling: 1000, Says: "1000 elements", Reads: 64 << 10}
	limit.Allows(t, padded(headers(40, pictures), element("\xEC"), 900))
	limit.Refuses(t, padded(headers(40, pictures), element("\xEC"), 1<<40))
}

func TestLimitsOnTracks(t *testing.T) {
	subtitles := element("\xAE", number("\xD7", 2), number("\x83", 17), element("\x86", []byte("S_TEXT/UTF8")))
	limit := formattest.Limit{Parse: matroska.Parse, Says: "1024 tracks", Reads: 1 << 20}
	limit.Allows(t, padded(headers(40, pictures, bytes.Repeat(subtitles, 1023)), nil, 0))
	limit.Refuses(t, padded(headers(40, pictures, bytes.Repeat(subtitles, 1024)), nil, 0))

	limit.Says = "96 tracks of pictures and sound"
	limit.Allows(t, padded(headers(40, bytes.Repeat(pictures, 96)), nil, 0))
	limit.Refuses(t, padded(headers(40, bytes.Repeat(pictures, 97)), nil, 0))
}

func TestLimitOnSections(t *testing.T) {
	limit := formattest.Limit{Parse: matroska.Parse, Says: "256 sections", Reads: 64 << 10}
	limit.Allows(t, padded(headers(40, pictures), element(tagsID), 254))
	limit.Warns(t, padded(headers(40, pictures), element(tagsID), 255))
}

func TestLimitOnCRCs(t *testing.T) {
	const size = 32<<20 + 1
	cues := slices.Concat(head("\x1C\x53\xBB\x6B", 6+size), []byte("\xBF\x84\x00\x00\x00\x00"))
	file := padded(slices.Concat(headers(40, pictures), cues), []byte{0}, size)
	formattest.Limit{Parse: matroska.Parse, Says: "CRC of the Cues element was not checked", Reads: 64 << 10}.Warns(t, file)
}
