package djvu_test

import (
	"encoding/binary"
	"testing"

	"github.com/techmd/techmd/formats/internal/djvu"
	"github.com/techmd/techmd/formats/internal/formattest"
)

func TestLimitOnChunks(t *testing.T) {
	const page = "FORM\x00\x00\x00\x16DJVUINFO\x00\x00\x00\x0A\x00\x10\x00\x10\x18\x00\x2C\x01\x16\x01"
	file := func(pages int64) formattest.Repeated {
		const start = "DJVMDIRM\x00\x00\x00\x04\x81\x00\x00\x00"
		head := binary.BigEndian.AppendUint32([]byte("AT&TFORM"), uint32(int64(len(start))+pages*int64(len(page))))
		return formattest.Repeated{Head: append(head, start...), Unit: []byte(page), Count: pages}
	}
	limit := formattest.Limit{Parse: djvu.Parse, Ceiling: 1000, Says: "1000 chunks", Reads: 64 << 10}
	limit.Allows(t, file(499))
	if info := limit.Refuses(t, file(100_000_000)); info.Document.Pages != 0 {
		t.Errorf("the %d pages that were visited are given as the whole", info.Document.Pages)
	}
}
