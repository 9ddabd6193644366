package exif

import (
	"cmp"
	"math"

	"github.com/techmd/techmd/formats/media"
)

const (
	tagExposureTime     = 33434
	tagFNumber          = 33437
	tagExposureProgram  = 34850
	tagSensitivity      = 34855
	tagStandardOutput   = 34865
	tagRecommendedIndex = 34866
	tagISOSpeed         = 34867
	tagShutterSpeed     = 37377
	tagAperture         = 37378
	tagBrightness       = 37379
	tagExposureBias     = 37380
	tagMaxAperture      = 37381
	tagSubjectDistance  = 37382
	tagMeteringMode     = 37383
	tagLightSource      = 37384
	tagFlash            = 37385
	tagFocalLength      = 37386
	tagSensingMethodEP  = 37399
	tagSensingMethod    = 41495
	tagLensModel        = 42036
)

func (t *Tags) camera() media.Camera {
	c := media.Camera{
		Lens:            t.text(tagLensModel),
		FNumber:         t.measure(tagFNumber),
		ExposureTime:    t.measure(tagExposureTime),
		FocalLength:     t.measure(tagFocalLength),
		SubjectDistance: t.measure(tagSubjectDistance),
		ISO:             t.sensitivity(),
		ShutterSpeed:    t.fraction(tagShutterSpeed),
		Aperture:        t.fraction(tagAperture),
		Brightness:      t.fraction(tagBrightness),
		ExposureBias:    t.fraction(tagExposureBias),
		MaxAperture:     t.fraction(tagMaxAperture),
		ExposureProgram: t.enumeration(tagExposureProgram),
		MeteringMode:    t.enumeration(tagMeteringMode),
		LightSource:     t.enumeration(tagLightSource),
		Flash:           t.enumeration(tagFlash),
		SensingMethod:   cmp.Or(t.enumeration(tagSensingMethod), t.enumeration(tagSensingMethodEP)),
	}
	// A numerator of all ones, which is -1 in this signed tag, means unknown.
	if c.Brightness != nil && c.Brightness.Num == -1 {
		c.Brightness = nil
	}
	return c
}

// fraction leaves out an unsigned numerator of all ones, which means infinite or unknown.
func (t *Tags) fraction(tag uint16) *media.Rational {
	if v := t.fractions(t.find(tag), 1); v != nil && v[0].Num != math.MaxUint32 {
		return &v[0]
	}
	return nil
}

func (t *Tags) measure(tag uint16) float64 {
	if v := t.fraction(tag); v != nil && v.Num > 0 {
		return v.Float()
	}
	return 0
}

func (t *Tags) enumeration(tag uint16) *int {
	if v, ok := t.integer(tag); ok {
		return &v
	}
	return nil
}

// sensitivity looks further when the usual tag is absent, or full: 65535 means that much or more.
func (t *Tags) sensitivity() int {
	for _, tag := range []uint16{tagSensitivity, tagISOSpeed, tagRecommendedIndex, tagStandardOutput} {
		if v, _ := t.integer(tag); v > 0 && v != math.MaxUint16 {
			return v
		}
	}
	return 0
}
