package jp2_test

import (
	"testing"

	"github.com/techmd/techmd/formats/internal/formattest"
	"github.com/techmd/techmd/formats/internal/jp2"
)

func TestLimitOnBoxes(t *testing.T) {
	file := formattest.Repeated{Head: []byte(start("jp2 ")), Unit: []byte(box("free", "")), Count: 1 << 40}
	formattest.Limit{Parse: jp2.Parse, Ceiling: 1000, Says: "1000 boxes", Reads: 64 << 10}.Refuses(t, file)
}
