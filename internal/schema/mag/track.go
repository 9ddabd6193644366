package mag

// Track is an audio or a video entry, with a proxy for each version.
type Track struct {
	Sequence int     `xml:"sequence_number"`
	Label    string  `xml:"nomenclature"`
	Proxies  []Proxy `xml:"proxies"`
}

// Proxy is one file. It fills the fields of sound or those of video.
type Proxy struct {
	AudioGroup    string   `xml:"audiogroupID,attr"`
	VideoGroup    string   `xml:"videogroupID,attr"`
	Usage         []string `xml:"usage"`
	File          Link     `xml:"file"`
	MD5           string   `xml:"md5"`
	Size          int64    `xml:"filesize"`
	AudioDuration string   `xml:"audio_dimensions>duration"`
	VideoDuration string   `xml:"video_dimensions>duration"`
	Coding
	Transcription Transfer `xml:"transcription"`
	Digitisation  Transfer `xml:"digitisation"`
	Created       string   `xml:"datetimecreated"`
}

// TrackGroup is what several proxies share. It needs both metrics and Format.
type TrackGroup struct {
	ID string `xml:"ID,attr"`
	Coding
}

// Coding is how sound or video is stored.
type Coding struct {
	Audio  AudioMetrics `xml:"audio_metrics"`
	Video  VideoMetrics `xml:"video_metrics"`
	Format TrackFormat  `xml:"format"`
}

// AudioMetrics has Bits or BitRate.
type AudioMetrics struct {
	Frequency string `xml:"samplingfrequency"` // kHz
	Bits      int    `xml:"bitpersample"`
	BitRate   int64  `xml:"bitrate"` // kbit/s
}

// VideoMetrics is video_metrics.
type VideoMetrics struct {
	Size        string `xml:"videosize"`
	AspectRatio string `xml:"aspectratio"`
	FrameRate   string `xml:"framerate"`
}

// TrackFormat has, after the MIME type, two fields of sound and four of video.
type TrackFormat struct {
	Name        string `xml:"name"`
	MIME        string `xml:"mime"`
	Compression string `xml:"compression"`
	Channels    string `xml:"channel_configuration"`
	Standard    string `xml:"videoformat"`
	Scan        string `xml:"encode"`
	Stream      string `xml:"streamtype"`
	Codec       string `xml:"codec"`
}

// Transfer is how a recording was digitized. Sound requires SourceType, and only sound has Date.
type Transfer struct {
	SourceType *string  `xml:"sourcetype"`
	Agency     string   `xml:"transcriptionagency"`
	Date       string   `xml:"transcriptiondate"`
	Device     string   `xml:"devicesource"`
	Chain      []Device `xml:"transcriptionchain"`
}

// Device is one link of the chain. Its pointers are required, and are written empty where nothing is known.
type Device struct {
	Description Description `xml:"device_description"`
	Make        *string     `xml:"device_manufacturer"`
	Model       Model       `xml:"device_model"`
	Software    string      `xml:"capture_software"`
	Settings    string      `xml:"device_settings"`
}

// Description says what a device is.
type Description struct {
	Type *string `xml:"Type,attr"`
	Text string  `xml:",chardata"`
}

// Model identifies a device.
type Model struct {
	Model  *string `xml:"Model,attr"`
	Serial string  `xml:"Serial_Number,attr"`
	Text   string  `xml:",chardata"`
}
