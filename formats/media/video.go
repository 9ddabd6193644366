package media

// Video describes one stream of moving pictures.
type Video struct {
	// Codec is "mpeg1", "mpeg2", "mpeg4", "h264", "hevc", "mjpeg", "dv",
	// "ffv1", "prores", "raw", "vp8", "vp9", "av1" or another codec's usual name.
	Codec       string  `json:"codec,omitempty"`
	Profile     string  `json:"profile,omitempty"`
	Level       string  `json:"level,omitempty"`
	Width       int64   `json:"width,omitempty"`
	Height      int64   `json:"height,omitempty"`
	FrameRate   float64 `json:"frame_rate,omitempty"`
	Frames      int64   `json:"frames,omitempty"`
	AspectRatio float64 `json:"aspect_ratio,omitempty"` // of the display
	PixelAspect float64 `json:"pixel_aspect_ratio,omitempty"`
	Interlaced  *bool   `json:"interlaced,omitempty"`
	FieldOrder  string  `json:"field_order,omitempty"` // "top-first" or "bottom-first"
	BitDepth    int     `json:"bit_depth,omitempty"`
	Chroma      string  `json:"chroma,omitempty"`      // "4:2:0", "4:1:1", "4:2:2", "4:4:4"
	ColorSpace  string  `json:"color_space,omitempty"` // "ycbcr", "rgb" or "gray"
	Primaries   string  `json:"color_primaries,omitempty"`
	Transfer    string  `json:"color_transfer,omitempty"`
	Matrix      string  `json:"color_matrix,omitempty"`
	Standard    string  `json:"standard,omitempty"`      // "PAL", "NTSC" or "SECAM", where the stream says
	BitRate     int64   `json:"bit_rate,omitempty"`      // bit/s; the average where it varies
	BitRateMode string  `json:"bit_rate_mode,omitempty"` // "constant" or "variable"
	Timecode    string  `json:"timecode,omitempty"`      // of the first frame
	Duration    float64 `json:"duration,omitempty"`      // of this stream, where a container gives it one
}

// Track is a stream that is neither sound nor picture.
type Track struct {
	Kind     string `json:"kind"` // "timecode", "subtitle", "data"
	Codec    string `json:"codec,omitempty"`
	Language string `json:"language,omitempty"`
}
