package dv_test

import (
	"testing"

	"github.com/techmd/techmd/formats/internal/dv"
	"github.com/techmd/techmd/formats/internal/formattest"
)

// A first frame of another size makes the parser visit every frame.
func TestLimitOnFrames(t *testing.T) {
	const ntscFrame, palFrame = 120_000, 144_000
	file := formattest.Repeated{
		Head: formattest.Read(t, "dv", "ntsc.dv")[:ntscFrame], Unit: formattest.Read(t, "dv", "pal.dv")[:palFrame], Count: 1 << 30,
	}
	// With room for one frame, the change of system is not reached.
	info := formattest.Limit{Parse: dv.Parse, Ceiling: 1, Says: "after 1 frames", Reads: 256 << 10}.Refuses(t, file)
	if info.Video.Frames != 0 || info.Duration != 0 {
		t.Errorf("the frames that were visited are given as the whole: %s", formattest.Describe(info))
	}
}
