package mix

import (
	"cmp"
	"slices"
	"strconv"

	"github.com/techmd/techmd/fixity"
	"github.com/techmd/techmd/formats/media"
	"github.com/techmd/techmd/internal/record"
	"github.com/techmd/techmd/internal/schema/xsd"
)

// From describes a record's image, or returns nil if it has none.
func From(r *record.Record) *Mix {
	img := r.Info.Image
	if img == nil {
		return nil
	}
	m := &Mix{
		Object:     object(r),
		Image:      Image{Basic: characteristics(img), JPEG2000: codestream(img)},
		Capture:    capture(r),
		Assessment: Assessment{Spatial: spatial(img.Resolution), Encoding: encoding(img)},
	}
	m.Capture.Orientation = orientations[img.Orientation]
	return m
}

func object(r *record.Record) Object {
	img := r.Info.Image
	o := Object{
		IdentifierType: "techmd", // ECO-MiC asks here for the tool that read the file
		Size:           xsd.Positive(r.Size),
		Format:         Format{Name: r.Info.MIME, Version: r.Info.Version},
		ByteOrder:      byteOrders[cmp.Or(img.ByteOrder, fixedByteOrders[r.Info.MIME])],
		Compression:    cmp.Or(compressions[img.Compression], img.Compression),
	}
	for _, a := range r.Digests.Algorithms().List() {
		if a != fixity.XXH3 { // not in MIX's list
			o.Fixity = append(o.Fixity, Fixity{Algorithm: a.Label(), Digest: r.Digests.Get(a)})
		}
	}
	return o
}

func characteristics(img *media.Image) Characteristics {
	p := Photometric{
		ColorSpace: cmp.Or(colorSpaces[img.ColorSpace], img.ColorSpace),
		Profile:    ColorProfile{ICC: ICCProfile{Name: img.ICCProfile, Version: img.ICCVersion}, Local: img.NamedSpace},
	}
	if img.ColorSpace == "gray" && img.WhiteIsZero {
		p.ColorSpace = "WhiteIsZero"
	}
	listed := func(n int) bool { return n == 1 || n == 2 || n == 4 }
	if s := img.Subsampling; len(s) == 2 && listed(s[0]) && listed(s[1]) {
		p.Subsampling = Subsampling{Horizontal: s[0], Vertical: s[1]}
	}
	return Characteristics{Width: xsd.Positive(img.Width), Height: xsd.Positive(img.Height), Photometric: p}
}

func codestream(img *media.Image) JPEG2000 {
	j := img.JPEG2000
	if j == nil {
		return JPEG2000{}
	}
	options := EncodingOptions{
		Tiles:  Tiles{Width: xsd.Positive(img.TileWidth), Height: xsd.Positive(img.TileHeight)},
		Layers: xsd.Positive(j.Layers),
	}
	if j.Levels != nil {
		options.Resolutions = xsd.Positive(*j.Levels + 1)
	}
	return JPEG2000{Profile: j.Profile, Options: options}
}

func capture(r *record.Record) Capture {
	var c media.Capture
	if r.Info.Capture != nil {
		c = *r.Info.Capture
	}
	// ECO-MiC reads the scanner's fields as those of any capture device, so a camera is named there too.
	out := Capture{
		General: General{Producer: cmp.Or(c.Producer, r.Supplied.Producer), Device: devices[c.Device]},
		Scanner: Scanner{
			Make:     cmp.Or(c.Make, r.Supplied.Make),
			Model:    ScannerModel{Name: cmp.Or(c.Model, r.Supplied.Model), Serial: c.Serial},
			Software: c.Software,
		},
		Camera: Camera{Settings: settings(c.Camera)},
	}
	if xsd.IsDateTime(c.Created) || xsd.IsDate(c.Created) {
		out.General.Created = c.Created
	}
	if c.Device == "camera" {
		out.Camera.Make, out.Camera.Model = c.Make, CameraModel{Name: c.Model, Serial: c.Serial}
	}
	return out
}

func settings(c *media.Camera) Settings {
	if c == nil {
		return Settings{}
	}
	return Settings{
		FNumber:         xsd.Float(c.FNumber),
		ExposureTime:    xsd.Float(c.ExposureTime),
		ExposureProgram: term(exposurePrograms, c.ExposureProgram),
		ISO:             xsd.Positive(c.ISO),
		ShutterSpeed:    rational(c.ShutterSpeed),
		Aperture:        rational(c.Aperture),
		Brightness:      rational(c.Brightness),
		ExposureBias:    rational(c.ExposureBias),
		MaxAperture:     rational(c.MaxAperture),
		Distance:        xsd.Decimal(c.SubjectDistance),
		MeteringMode:    term(meteringModes, c.MeteringMode),
		LightSource:     term(lightSources, c.LightSource),
		Flash:           term(flashes, c.Flash),
		FocalLength:     xsd.Decimal(c.FocalLength),
		SensingMethod:   term(sensingMethods, c.SensingMethod),
	}
}

func spatial(r *media.Resolution) Spatial {
	if r == nil || frequencyUnits[r.Unit] == "" || min(r.X.Num, r.X.Den, r.Y.Num, r.Y.Den) <= 0 {
		return Spatial{}
	}
	return Spatial{Unit: frequencyUnits[r.Unit], X: rational(&r.X), Y: rational(&r.Y)}
}

func encoding(img *media.Image) Encoding {
	e := Encoding{Samples: xsd.Positive(img.SamplesPerPixel)}
	// Both lists go by position, so neither is written with a gap.
	if len(img.BitsPerSample) > 0 && slices.Min(img.BitsPerSample) > 0 {
		e.Bits = Bits{Values: img.BitsPerSample, Unit: "integer"}
		if img.SampleFormat == "float" {
			e.Bits.Unit = "floating point"
		}
	}
	for _, kind := range img.ExtraSamples {
		e.Extra = append(e.Extra, extraSamples[kind])
	}
	if slices.Contains(e.Extra, "") {
		e.Extra = nil
	}
	if w := img.WhitePoint; len(w) == 2 {
		e.WhitePoint = WhitePoint{X: rational(&w[0]), Y: rational(&w[1])}
	}
	if p := img.Primaries; len(p) == 6 {
		e.Primaries = Primaries{
			RedX: rational(&p[0]), RedY: rational(&p[1]),
			GreenX: rational(&p[2]), GreenY: rational(&p[3]),
			BlueX: rational(&p[4]), BlueY: rational(&p[5]),
		}
	}
	return e
}

func rational(r *media.Rational) Rational {
	if r == nil || r.Den == 0 {
		return Rational{}
	}
	return Rational{Numerator: strconv.FormatInt(r.Num, 10), Denominator: strconv.FormatInt(r.Den, 10)}
}

func term(list map[int]string, code *int) string {
	if code == nil {
		return ""
	}
	return list[*code]
}
