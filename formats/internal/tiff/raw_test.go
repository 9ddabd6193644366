package tiff_test

import (
	"slices"
	"testing"

	"github.com/techmd/techmd/formats/internal/formattest"
	"github.com/techmd/techmd/formats/internal/ifd"
	"github.com/techmd/techmd/formats/internal/ifd/ifdtest"
	"github.com/techmd/techmd/formats/media"
)

var (
	preview = ifdtest.Gray(2, 2, 8).With(dir{254: longs(1), 330: longs(2000)})
	sensor  = gray.With(dir{262: shorts(32803)})
)

func TestCameraRawFilesAreNotPassedOffAsTIFF(t *testing.T) {
	by := func(maker string) dir { return dir{271: ifdtest.Text(maker)} }
	underPreview := func(maker string) []byte { return laidOut([]int64{0, 0}, preview.With(by(maker)), sensor) }
	marked := func(at int, mark string) []byte {
		return slices.Replace(file(by("Maker").With(dir{273: longs(16)})), at, at+len(mark), []byte(mark)...)
	}
	for _, c := range []struct {
		extension, mime string
		data            []byte
	}{
		{"cr2", "image/x-canon-cr2", marked(8, "CR\x02\x00")},
		{"orf", "image/x-olympus-orf", marked(2, "RO")},
		{"rw2", "image/x-panasonic-rw2", marked(2, "U\x00")},
		{"iiq", "image/x-phaseone-iiq", marked(8, "IIIICwaR")},
		{"nef", "image/x-nikon-nef", underPreview("NIKON CORPORATION")},
		{"arw", "image/x-sony-arw", underPreview("SONY")},
		{"pef", "image/x-pentax-pef", file(by("PENTAX Corporation").With(dir{259: shorts(65535), 262: shorts(32803)}))},
		{"raw", "image/x-dcraw", underPreview("Another maker")},
	} {
		t.Run(c.extension, func(t *testing.T) {
			info := formattest.Parse(t, c.data, c.extension)
			formattest.Want(t, info, media.Unknown)
			if info.MIME != c.mime || info.Capture == nil || info.Image != nil && info.Image.ColorSpace != "cfa" {
				t.Errorf("want %s with its maker and no preview, got %s", c.mime, formattest.Describe(info))
			}
			formattest.Want(t, formattest.Parse(t, c.data, "tif"), media.Unknown, "wrong-extension")
			if cut := formattest.Parse(t, c.data[:len(c.data)-1], ""); cut.Status != media.Damaged {
				t.Errorf("cut, it is %s", formattest.Describe(cut))
			}
		})
	}
}

func TestOrdinaryFilesAreNotTakenForRaw(t *testing.T) {
	const isTIFF = `{"mime": "image/tiff"}`
	formattest.Run(t,
		whole("developed from a camera", file(dir{271: ifdtest.Text("NIKON CORPORATION")}), isTIFF),
		whole("pixels that spell Canon's mark", slices.Replace(file(nil), 8, 12, []byte("CR\x02\x00")...), isTIFF),
		whole("pixels that spell Phase One's", slices.Replace(file(nil), 8, 12, []byte("IIII")...), isTIFF),
	)
	if info := formattest.Parse(t, []byte("MMORPG servers of the year"), ""); info.MIME == "image/x-olympus-orf" {
		t.Error("text is taken for an Olympus file")
	}
}

func TestDNGIsDescribedByItsRawImage(t *testing.T) {
	dng := dir{50706: {Type: ifd.Byte, Numbers: []int64{1, 6, 0, 0}}, 50708: ifdtest.Text("Back 100")}
	first := preview.With(dng).With(dir{282: ifdtest.Rationals(72, 1), 283: ifdtest.Rationals(72, 1), 296: shorts(2)})
	formattest.Run(t,
		whole("under a preview", laidOut([]int64{0, 0}, first, sensor), `{"mime": "image/x-adobe-dng", "format_version": "1.6.0.0",
			"image": {"width": 6, "color_space": "cfa", "x_ppi": null}, "capture": {"model": "Back 100"}}`),
		whole("after a reduced raw image", laidOut([]int64{0, 3000, 0}, first, sensor.With(dir{254: longs(1), 256: longs(3)}), sensor),
			`{"image": {"width": 6}}`),
		whole("first", file(dng.With(dir{262: shorts(34892)})), `{"image": {"color_space": "linear-raw"}}`),
		formattest.Case{
			Name: "absent", Data: file(dng), Status: media.Damaged, Codes: []string{"bad-structure"}, Values: `{"image": null}`,
		},
	)
}
