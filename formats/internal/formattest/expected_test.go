package formattest

import (
	"testing"

	"github.com/techmd/techmd/formats/media"
)

// verdict records a failure without failing the real test.
type verdict struct {
	testing.TB
	failed bool
}

func (v *verdict) Errorf(string, ...any) { v.failed = true }

func TestAgreeFailsOnEveryKindOfDifference(t *testing.T) {
	info := media.Info{
		Status:    media.OK,
		Image:     &media.Image{Width: 3, XPPI: 300, BitsPerSample: []int{8, 8}},
		MoreAudio: []media.Audio{{Codec: "pcm", Channels: 2}},
	}
	for want, agrees := range map[string]bool{
		`{"image": {"width": 3, "height": null}}`: true,
		`{"image": {"x_ppi": 299.9}}`:             true,
		`{"image": {"bits_per_sample": [8, 8]}}`:  true,
		`{"more_audio": [{"codec": "pcm"}]}`:      true,
		`{"capture": null}`:                       true,
		`{"image": {"width": 4}}`:                 false,
		`{"image": {"height": 0}}`:                false,
		`{"image": {"x_ppi": 290}}`:               false,
		`{"image": {"bits_per_sample": [8]}}`:     false,
		`{"image": null}`:                         false,
		`{"more_audio": [{"codec": "aac"}]}`:      false,
		`{"more_audio": [{}, {}]}`:                false,
		`{"status": "damaged"}`:                   false,
		`{"path": "nothing.tif"}`:                 false,
	} {
		v := &verdict{TB: t}
		if Agree(v, info, want); v.failed == agrees {
			t.Errorf("%s: want agreement to be %v", want, agrees)
		}
	}
}

func TestSparseReadsPiecesAmongZeros(t *testing.T) {
	got := []byte("xxxxxx")
	if _, err := (Sparse{8: []byte("abc"), 14: []byte("def")}).ReadAt(got, 9); err != nil || string(got) != "bc\x00\x00\x00d" {
		t.Errorf("got %q, %v", got, err)
	}
}
