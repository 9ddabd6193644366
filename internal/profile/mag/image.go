package mag

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/techmd/techmd/formats/media"
	"github.com/techmd/techmd/internal/profile/object"
	"github.com/techmd/techmd/internal/schema/mag"
	"github.com/techmd/techmd/internal/schema/xsd"
)

var (
	imageNames   = map[string]string{"image/tiff": "TIF", "image/jpeg": "JPG", "image/png": "PNG", "image/gif": "GIF", "image/vnd.djvu": "DJVU"}
	compressions = map[string]string{
		"none": "Uncompressed", "ccitt-rle": "CCITT 1D", "ccitt-g3": "CCITT Group 3", "ccitt-g4": "CCITT Group 4", "lzw": "LZW", "jpeg": "JPG",
	}
	photometrics = map[string]string{"gray": "BlackIsZero", "rgb": "RGB", "palette": "Palette color", "cmyk": "CMYK", "ycbcr": "YCbCr", "lab": "CIELab"}
	depths       = []string{"1", "4", "8", "8,8,8", "16,16,16", "8,8,8,8"}
	devices      = map[string]string{"camera": "digital camera", "reflection-scanner": "scanner", "transmission-scanner": "scanner"}
)

// NISO's codes for the unit of the sampling frequency, and for the plane where it is measured.
const (
	noUnit, perInch, perCentimetre = 1, 2, 3
	focalPlane, objectPlane        = 1, 2
)

func (b *builder) addImages(item *object.Item, files []*object.File) entry {
	img := mag.Img{Sequence: len(b.doc.Img) + 1, Label: item.Label, Picture: b.picture(files[0])}
	for _, f := range files[1:] {
		img.Alt = append(img.Alt, b.picture(f))
	}
	b.doc.Img = append(b.doc.Img, img)
	return entry{"img", img.Sequence}
}

func (b *builder) picture(f *object.File) mag.Picture {
	const mmPerInch = 25.4
	source := b.Settings.Source
	p := mag.Picture{
		Usage: b.usage(f), File: link(f), MD5: f.Digests.MD5, Size: f.Size, Created: f.Created(),
		Dimensions: mag.Dimensions{
			Height: f.Info.Image.Height, Width: f.Info.Image.Width,
			SourceWidth: xsd.Decimal(source.WidthMM / mmPerInch), SourceHeight: xsd.Decimal(source.HeightMM / mmPerInch),
		},
	}
	shared := mag.Imaging{Metrics: b.imageMetrics(f), Format: b.imageFormat(f), Scanning: b.scanning(f)}
	if shared.Metrics.Unit == 0 || shared.Format.MIME == "" {
		p.Imaging = shared
		return p
	}
	if b.imgGroups[shared] == "" {
		b.imgGroups[shared] = fmt.Sprintf("IMG_%s_%d", shared.Format.Name, len(b.imgGroups)+1)
		b.doc.Gen.ImgGroups = append(b.doc.Gen.ImgGroups, mag.ImgGroup{ID: b.imgGroups[shared], Imaging: shared})
	}
	p.Group = b.imgGroups[shared]
	return p
}

func (b *builder) imageMetrics(f *object.File) mag.Metrics {
	img := f.Info.Image
	bits := make([]string, len(img.BitsPerSample))
	for i, n := range img.BitsPerSample {
		bits[i] = strconv.Itoa(n)
	}
	m := mag.Metrics{Unit: noUnit, Plane: focalPlane, Photometric: photometrics[img.ColorSpace], Bits: strings.Join(bits, ",")}
	if m.Photometric == "" || !slices.Contains(depths, m.Bits) || img.SampleFormat != "" {
		b.leftOut(f, "image_metrics", "%s with samples of %s bits", strings.TrimSpace(img.SampleFormat+" "+img.ColorSpace), m.Bits)
		return mag.Metrics{}
	}
	if img.ColorSpace == "gray" && img.WhiteIsZero {
		m.Photometric = "WhiteIsZero"
	}
	x, y, unit := img.XPPI, img.YPPI, perInch
	// A whole number of pixels to the centimetre is exact, unless it stands for a whole number to the inch.
	if r := img.Resolution; r != nil && r.Unit == "cm" && whole(r.X.Float(), 0) && whole(r.Y.Float(), 0) && !whole(x, 0.05) {
		x, y, unit = r.X.Float(), r.Y.Float(), perCentimetre
	}
	if min(x, y) >= 0.5 && max(x, y) < math.MaxInt32 {
		m.Unit, m.X, m.Y = unit, int(math.Round(x)), int(math.Round(y))
		if capture(f).Device != "camera" {
			m.Plane = objectPlane
		}
	}
	m.Plane = cmp.Or(b.Settings.Mag.SamplingPlane, m.Plane)
	return m
}

func whole(f, tolerance float64) bool { return math.Abs(f-math.Round(f)) <= tolerance }

func (b *builder) imageFormat(f *object.File) mag.Format {
	format := mag.Format{Name: imageNames[f.Info.MIME], MIME: f.Info.MIME, Compression: compressions[f.Info.Image.Compression]}
	switch {
	case format.Name == "":
		b.leftOut(f, "format", "%s", f.Info.MIME)
		return mag.Format{}
	case format.Name == "PNG" || format.Name == "DJVU":
		format.Compression = format.Name
	case format.Compression == "":
		b.leftOut(f, "compression", "%q", f.Info.Image.Compression)
	}
	return format
}

func capture(f *object.File) media.Capture {
	var c media.Capture
	if f.Info.Capture != nil {
		c = *f.Info.Capture
	}
	c.Producer, c.Make, c.Model = cmp.Or(c.Producer, f.Supplied.Producer), cmp.Or(c.Make, f.Supplied.Make), cmp.Or(c.Model, f.Supplied.Model)
	return c
}

func (b *builder) scanning(f *object.File) mag.Scanning {
	c := capture(f)
	s := mag.Scanning{SourceType: b.Settings.Source.Type, Agency: c.Producer, Device: devices[c.Device]}
	if c.Make != "" || c.Model != "" {
		s.System = mag.System{Make: b.required(c.Make), Model: b.required(c.Model), Software: b.required(c.Software)}
	}
	return s
}
