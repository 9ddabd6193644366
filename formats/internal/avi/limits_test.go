package avi_test

import (
	"bytes"
	"testing"

	"github.com/techmd/techmd/formats/internal/avi"
	"github.com/techmd/techmd/formats/internal/formattest"
)

func TestLimitOnChunks(t *testing.T) {
	file := func(chunks int64) formattest.Repeated {
		return formattest.Repeated{Head: movie(rawStream(1), nil, []byte("frame")), Unit: chunk("JUNK"), Count: chunks}
	}
	limit := formattest.Limit{Parse: avi.Parse, Ceiling: 1000, Says: "1000 chunks", Reads: 64 << 10}
	limit.Allows(t, file(900))
	limit.Refuses(t, file(1<<40))
}

func TestLimitOnStreams(t *testing.T) {
	file := func(streams int) *bytes.Reader {
		return bytes.NewReader(movie(append(rawStream(1), bytes.Repeat(rawStream(0), streams-1)...), nil, []byte("frame")))
	}
	limit := formattest.Limit{Parse: avi.Parse, Says: "100 streams", Reads: 128 << 10}
	limit.Allows(t, file(100))
	limit.Refuses(t, file(101))
}
