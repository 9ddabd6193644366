package mag

// Img is a page's first image. Alt has its other versions.
type Img struct {
	Sequence int    `xml:"sequence_number"`
	Label    string `xml:"nomenclature"`
	Picture
	Alt []Picture `xml:"altimg"`
}

// Picture is one image file.
type Picture struct {
	Group      string     `xml:"imggroupID,attr"`
	Usage      []string   `xml:"usage"`
	File       Link       `xml:"file"`
	MD5        string     `xml:"md5"`
	Size       int64      `xml:"filesize"`
	Dimensions Dimensions `xml:"image_dimensions"`
	Imaging
	Created string `xml:"datetimecreated"`
}

// ImgGroup is what several images share. It needs both Metrics and Format.
type ImgGroup struct {
	ID string `xml:"ID,attr"`
	Imaging
}

// Imaging is how an image is coded and was made.
type Imaging struct {
	Metrics  Metrics  `xml:"image_metrics"`
	Format   Format   `xml:"format"`
	Scanning Scanning `xml:"scanning"`
}

// Dimensions are in pixels, and the original's in inches.
type Dimensions struct {
	Height       int64  `xml:"http://www.niso.org/pdfs/DataDict.pdf imagelength"`
	Width        int64  `xml:"http://www.niso.org/pdfs/DataDict.pdf imagewidth"`
	SourceWidth  string `xml:"http://www.niso.org/pdfs/DataDict.pdf source_xdimension"`
	SourceHeight string `xml:"http://www.niso.org/pdfs/DataDict.pdf source_ydimension"`
}

// Metrics is image_metrics.
type Metrics struct {
	Unit        int    `xml:"http://www.niso.org/pdfs/DataDict.pdf samplingfrequencyunit"`
	Plane       int    `xml:"http://www.niso.org/pdfs/DataDict.pdf samplingfrequencyplane"`
	X           int    `xml:"http://www.niso.org/pdfs/DataDict.pdf xsamplingfrequency"`
	Y           int    `xml:"http://www.niso.org/pdfs/DataDict.pdf ysamplingfrequency"`
	Photometric string `xml:"http://www.niso.org/pdfs/DataDict.pdf photometricinterpretation"`
	Bits        string `xml:"http://www.niso.org/pdfs/DataDict.pdf bitpersample"`
}

// Format is that of an image or a text.
type Format struct {
	Name        string `xml:"http://www.niso.org/pdfs/DataDict.pdf name"`
	MIME        string `xml:"http://www.niso.org/pdfs/DataDict.pdf mime"`
	Compression string `xml:"http://www.niso.org/pdfs/DataDict.pdf compression"`
}

// Scanning says who made an image, and with what.
type Scanning struct {
	SourceType string `xml:"http://www.niso.org/pdfs/DataDict.pdf sourcetype"`
	Agency     string `xml:"http://www.niso.org/pdfs/DataDict.pdf scanningagency"`
	Device     string `xml:"http://www.niso.org/pdfs/DataDict.pdf devicesource"`
	System     System `xml:"http://www.niso.org/pdfs/DataDict.pdf scanningsystem"`
}

// System needs all three elements or none, so one that is not known is written empty.
type System struct {
	Make     *string `xml:"scanner_manufacturer"`
	Model    *string `xml:"scanner_model"`
	Software *string `xml:"capture_software"`
}
