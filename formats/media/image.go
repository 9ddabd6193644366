package media

// Image describes a file's first full-resolution picture.
type Image struct {
	Width           int64    `json:"width,omitempty"`
	Height          int64    `json:"height,omitempty"`
	BitsPerSample   []int    `json:"bits_per_sample,omitempty"` // one entry a sample, alpha included
	SamplesPerPixel int      `json:"samples_per_pixel,omitempty"`
	SampleFormat    string   `json:"sample_format,omitempty"` // "signed" or "float"; empty for unsigned integers
	ExtraSamples    []string `json:"extra_samples,omitempty"` // "unspecified", "associated-alpha", "unassociated-alpha"

	// Compression is "none", "lzw", "ccitt-rle", "ccitt-g3", "ccitt-g4",
	// "packbits", "deflate", "jpeg", "jpeg2000-lossless", "jpeg2000-lossy" or
	// another scheme's usual name.
	Compression string `json:"compression,omitempty"`
	// ColorSpace is "gray", "rgb", "palette", "cmyk", "ycbcr", "ycck", "lab",
	// "cfa", "linear-raw" or another space's usual name.
	ColorSpace  string `json:"color_space,omitempty"`
	WhiteIsZero bool   `json:"white_is_zero,omitempty"`

	XPPI       float64     `json:"x_ppi,omitempty"` // only where a physical unit is stated
	YPPI       float64     `json:"y_ppi,omitempty"`
	Resolution *Resolution `json:"resolution,omitempty"`

	ICCProfile string `json:"icc_profile,omitempty"` // the embedded profile's description
	ICCVersion string `json:"icc_version,omitempty"`
	// NamedSpace is a colour space named without a profile, such as "sRGB".
	NamedSpace string     `json:"named_color_space,omitempty"`
	WhitePoint []Rational `json:"white_point,omitempty"` // x, y
	Primaries  []Rational `json:"primaries,omitempty"`   // x, y of red, green, blue

	ByteOrder   string `json:"byte_order,omitempty"` // "big" or "little"
	Pages       int    `json:"pages,omitempty"`
	Orientation int    `json:"orientation,omitempty"` // 1 to 8 as in TIFF; never applied
	Planar      bool   `json:"planar,omitempty"`
	Interlaced  bool   `json:"interlaced,omitempty"`
	TileWidth   int64  `json:"tile_width,omitempty"`
	TileHeight  int64  `json:"tile_height,omitempty"`
	Subsampling []int  `json:"subsampling,omitempty"` // of chroma: horizontal, vertical

	JPEG     *JPEG     `json:"jpeg,omitempty"`
	JPEG2000 *JPEG2000 `json:"jpeg2000,omitempty"`
}

// Resolution is the sampling frequency exactly as the file states it.
type Resolution struct {
	X    Rational `json:"x"`
	Y    Rational `json:"y"`
	Unit string   `json:"unit"` // "inch", "cm" or "none"
}

// JPEG holds the options of a JPEG stream.
type JPEG struct {
	Process string `json:"process,omitempty"` // "baseline", "extended", "progressive" or "lossless"
	Coding  string `json:"coding,omitempty"`  // "huffman" or "arithmetic"
	Quality int    `json:"quality,omitempty"` // estimated on the IJG scale, 1 to 100
}

// JPEG2000 holds the options of a JPEG 2000 codestream.
type JPEG2000 struct {
	Tiles       int64  `json:"tiles,omitempty"`
	Layers      int    `json:"layers,omitempty"`
	Levels      *int   `json:"levels,omitempty"` // of decomposition: one fewer than the resolutions
	Progression string `json:"progression,omitempty"`
	Profile     string `json:"profile,omitempty"`
}
