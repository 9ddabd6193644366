package flac_test

import (
	"bytes"
	"encoding/binary"
	"slices"
	"testing"

	"github.com/techmd/techmd/formats/internal/flac"
	"github.com/techmd/techmd/formats/internal/formattest"
)

// withBlocks puts count times block after the STREAMINFO of a whole file.
func withBlocks(t *testing.T, block []byte, count int64) formattest.Repeated {
	const streamInfoEnd = 42
	file := formattest.Read(t, "flac", "lpc-stereo.flac")
	return formattest.Repeated{Head: file[:streamInfoEnd], Unit: block, Count: count, Tail: file[streamInfoEnd:]}
}

func TestLimitOnBlocks(t *testing.T) {
	padding := []byte{1, 0, 0, 0}
	limit := formattest.Limit{Parse: flac.Parse, Says: "10000 metadata blocks", Reads: 256 << 10}
	limit.Allows(t, withBlocks(t, padding, 9990))
	limit.Refuses(t, withBlocks(t, padding, 1<<40))
}

func TestLimitOnComments(t *testing.T) {
	comments := func(n int) []byte {
		body := slices.Concat(make([]byte, 4), binary.LittleEndian.AppendUint32(nil, uint32(n)), bytes.Repeat([]byte("\x03\x00\x00\x00A=b"), n))
		return append(binary.BigEndian.AppendUint32(nil, 4<<24|uint32(len(body))), body...)
	}
	limit := formattest.Limit{Parse: flac.Parse, Says: "10000 of 10001 comments", Reads: 256 << 10}
	limit.Allows(t, withBlocks(t, comments(10_000), 1))
	limit.Warns(t, withBlocks(t, comments(10_001), 1))
}
