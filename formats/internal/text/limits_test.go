package text_test

import (
	"strings"
	"testing"

	"github.com/techmd/techmd/formats/internal/formattest"
	"github.com/techmd/techmd/formats/media"
)

func TestLimitOnNames(t *testing.T) {
	named := func(size int) media.Info {
		return formattest.Parse(t, []byte(`<?xml version="1.0"?><a><`+strings.Repeat("n", size)+"/></a>"), "xml")
	}
	formattest.Want(t, named(1024), media.OK)
	formattest.Want(t, named(1025), media.Damaged, "limit")
}
