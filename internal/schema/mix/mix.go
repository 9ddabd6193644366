// Package mix describes a still image in NISO MIX 2.0. Fields stand in the
// order that the schema requires.
package mix

import "encoding/xml"

// Namespace is that of MIX 2.0.
const Namespace = "http://www.loc.gov/mix/v20"

// Mix is the root element.
type Mix struct {
	XMLName    xml.Name   `xml:"http://www.loc.gov/mix/v20 mix"`
	Object     Object     `xml:"BasicDigitalObjectInformation"`
	Image      Image      `xml:"BasicImageInformation"`
	Capture    Capture    `xml:"ImageCaptureMetadata"`
	Assessment Assessment `xml:"ImageAssessmentMetadata"`
}

// Object is section 6 of Z39.87: the file.
type Object struct {
	IdentifierType string   `xml:"ObjectIdentifier>objectIdentifierType"`
	Size           int64    `xml:"fileSize"`
	Format         Format   `xml:"FormatDesignation"`
	ByteOrder      string   `xml:"byteOrder"`
	Compression    string   `xml:"Compression>compressionScheme"`
	Fixity         []Fixity `xml:"Fixity"`
}

// Format names the file format.
type Format struct {
	Name    string `xml:"formatName"`
	Version string `xml:"formatVersion"`
}

// Fixity is one digest.
type Fixity struct {
	Algorithm string `xml:"messageDigestAlgorithm"`
	Digest    string `xml:"messageDigest"`
}

// Image is section 7: the picture.
type Image struct {
	Basic    Characteristics `xml:"BasicImageCharacteristics"`
	JPEG2000 JPEG2000        `xml:"SpecialFormatCharacteristics>JPEG2000"`
}

// Characteristics are the picture's size and colour.
type Characteristics struct {
	Width       int64       `xml:"imageWidth"`
	Height      int64       `xml:"imageHeight"`
	Photometric Photometric `xml:"PhotometricInterpretation"`
}

// Photometric says how samples are to be read as colours.
type Photometric struct {
	ColorSpace  string       `xml:"colorSpace"`
	Profile     ColorProfile `xml:"ColorProfile"`
	Subsampling Subsampling  `xml:"YCbCr>YCbCrSubSampling"`
}

// ColorProfile is an embedded ICC profile, or a colour space that is only named.
type ColorProfile struct {
	ICC   ICCProfile `xml:"IccProfile"`
	Local string     `xml:"LocalProfile>localProfileName"`
}

// ICCProfile identifies an ICC profile.
type ICCProfile struct {
	Name    string `xml:"iccProfileName"`
	Version string `xml:"iccProfileVersion"`
}

// Subsampling is that of the chroma: 1, 2 or 4 in each direction.
type Subsampling struct {
	Horizontal int `xml:"yCbCrSubsampleHoriz"`
	Vertical   int `xml:"yCbCrSubsampleVert"`
}

// JPEG2000 holds a codestream's options.
type JPEG2000 struct {
	Profile string          `xml:"CodecCompliance>codestreamProfile"`
	Options EncodingOptions `xml:"EncodingOptions"`
}

// EncodingOptions are the tiles, layers and resolutions of a codestream.
type EncodingOptions struct {
	Tiles       Tiles `xml:"Tiles"`
	Layers      int   `xml:"qualityLayers"`
	Resolutions int   `xml:"resolutionLevels"`
}

// Tiles is the size of a tile in pixels.
type Tiles struct {
	Width  int64 `xml:"tileWidth"`
	Height int64 `xml:"tileHeight"`
}

// Capture is section 8: how the image was made.
type Capture struct {
	Source      Source  `xml:"SourceInformation"`
	General     General `xml:"GeneralCaptureInformation"`
	Scanner     Scanner `xml:"ScannerCapture"`
	Camera      Camera  `xml:"DigitalCameraCapture"`
	Orientation string  `xml:"orientation"`
}

// Source describes the original. No file states it, so only a profile fills it.
type Source struct {
	Type string     `xml:"sourceType"`
	ID   SourceID   `xml:"SourceID"`
	Size SourceSize `xml:"SourceSize"`
}

// SourceID identifies the original.
type SourceID struct {
	Type  string `xml:"sourceIDType"`
	Value string `xml:"sourceIDValue"`
}

// SourceSize is the size of the original.
type SourceSize struct {
	X SourceWidth  `xml:"SourceXDimension"`
	Y SourceHeight `xml:"SourceYDimension"`
}

// SourceWidth is a length in "mm" or "in.".
type SourceWidth struct {
	Value string `xml:"sourceXDimensionValue"`
	Unit  string `xml:"sourceXDimensionUnit"`
}

// SourceHeight is a length in "mm" or "in.".
type SourceHeight struct {
	Value string `xml:"sourceYDimensionValue"`
	Unit  string `xml:"sourceYDimensionUnit"`
}

// General says when and by whom.
type General struct {
	Created  string `xml:"dateTimeCreated"`
	Producer string `xml:"imageProducer"`
	Device   string `xml:"captureDevice"`
}

// Scanner names the capture device and its software.
type Scanner struct {
	Make     string       `xml:"scannerManufacturer"`
	Model    ScannerModel `xml:"ScannerModel"`
	Software string       `xml:"ScanningSystemSoftware>scanningSoftwareName"`
}

// ScannerModel identifies a scanner.
type ScannerModel struct {
	Name   string `xml:"scannerModelName"`
	Serial string `xml:"scannerModelSerialNo"`
}

// Camera names a camera and its settings.
type Camera struct {
	Make     string      `xml:"digitalCameraManufacturer"`
	Model    CameraModel `xml:"DigitalCameraModel"`
	Settings Settings    `xml:"CameraCaptureSettings>ImageData"`
}

// CameraModel identifies a camera.
type CameraModel struct {
	Name   string `xml:"digitalCameraModelName"`
	Serial string `xml:"digitalCameraModelSerialNo"`
}

// Settings are Exif's picture-taking conditions.
type Settings struct {
	FNumber         string   `xml:"fNumber"`
	ExposureTime    string   `xml:"exposureTime"`
	ExposureProgram string   `xml:"exposureProgram"`
	ISO             int      `xml:"isoSpeedRatings"`
	ShutterSpeed    Rational `xml:"shutterSpeedValue"`
	Aperture        Rational `xml:"apertureValue"`
	Brightness      Rational `xml:"brightnessValue"`
	ExposureBias    Rational `xml:"exposureBiasValue"`
	MaxAperture     Rational `xml:"maxApertureValue"`
	Distance        string   `xml:"SubjectDistance>distance"`
	MeteringMode    string   `xml:"meteringMode"`
	LightSource     string   `xml:"lightSource"`
	Flash           string   `xml:"flash"`
	FocalLength     string   `xml:"focalLength"`
	SensingMethod   string   `xml:"sensingMethod"`
}

// Assessment is section 9: resolution and colour encoding.
type Assessment struct {
	Spatial  Spatial  `xml:"SpatialMetrics"`
	Encoding Encoding `xml:"ImageColorEncoding"`
}

// Spatial is the sampling frequency.
type Spatial struct {
	Unit string   `xml:"samplingFrequencyUnit"`
	X    Rational `xml:"xSamplingFrequency"`
	Y    Rational `xml:"ySamplingFrequency"`
}

// Encoding describes the samples of a pixel.
type Encoding struct {
	Bits       Bits       `xml:"BitsPerSample"`
	Samples    int        `xml:"samplesPerPixel"`
	Extra      []string   `xml:"extraSamples"`
	WhitePoint WhitePoint `xml:"WhitePoint"`
	Primaries  Primaries  `xml:"PrimaryChromaticities"`
}

// Bits has a value for each sample.
type Bits struct {
	Values []int  `xml:"bitsPerSampleValue"`
	Unit   string `xml:"bitsPerSampleUnit"`
}

// WhitePoint is a chromaticity.
type WhitePoint struct {
	X Rational `xml:"whitePointXValue"`
	Y Rational `xml:"whitePointYValue"`
}

// Primaries are the chromaticities of red, green and blue.
type Primaries struct {
	RedX   Rational `xml:"primaryChromaticitiesRedX"`
	RedY   Rational `xml:"primaryChromaticitiesRedY"`
	GreenX Rational `xml:"primaryChromaticitiesGreenX"`
	GreenY Rational `xml:"primaryChromaticitiesGreenY"`
	BlueX  Rational `xml:"primaryChromaticitiesBlueX"`
	BlueY  Rational `xml:"primaryChromaticitiesBlueY"`
}

// Rational is a fraction. Its parts are text so that a numerator of zero is written.
type Rational struct {
	Numerator   string `xml:"numerator"`
	Denominator string `xml:"denominator"`
}
