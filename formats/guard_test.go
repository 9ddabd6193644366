package formats

import (
	"bytes"
	"testing"

	"github.com/techmd/techmd/formats/internal/source"
	"github.com/techmd/techmd/formats/media"
)

func TestAParserThatPanicsLeavesItsFileDamaged(t *testing.T) {
	f := source.New(bytes.NewReader(nil), 0)
	guarded(&parser{parse: func(*source.File) { panic("fault") }}, f)
	if f.Info.Status != media.Damaged || len(f.Info.Problems) != 1 || f.Info.Problems[0].Code != "parser-failed" {
		t.Errorf("got %+v", f.Info)
	}
}
