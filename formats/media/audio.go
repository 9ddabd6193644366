package media

// Audio describes one sound stream.
type Audio struct {
	// Codec is "pcm", "pcm-float", "alaw", "mulaw", "adpcm", "mp1", "mp2",
	// "mp3", "aac", "ac3", "flac", "alac", "opus", "vorbis" or another
	// codec's usual name.
	Codec         string  `json:"codec,omitempty"`
	Profile       string  `json:"profile,omitempty"` // "LC", "MPEG-2.5"
	SampleRate    int     `json:"sample_rate,omitempty"`
	Channels      int     `json:"channels,omitempty"`
	ChannelMode   string  `json:"channel_mode,omitempty"` // "mono", "stereo", "joint-stereo", "dual-mono", "5.1"
	BitsPerSample int     `json:"bits_per_sample,omitempty"`
	BitRate       int64   `json:"bit_rate,omitempty"`      // bit/s; the average where it varies
	BitRateMode   string  `json:"bit_rate_mode,omitempty"` // "constant" or "variable"
	ByteOrder     string  `json:"byte_order,omitempty"`
	Samples       int64   `json:"samples,omitempty"`  // in each channel
	Duration      float64 `json:"duration,omitempty"` // of this stream, where a container gives it one
	Language      string  `json:"language,omitempty"`
	Encoder       string  `json:"encoder,omitempty"`
	MD5           string  `json:"md5,omitempty"` // of the decoded samples, as FLAC states it

	Broadcast *Broadcast `json:"bext,omitempty"`
}

// Broadcast is the bext chunk of a Broadcast Wave file.
type Broadcast struct {
	Version       int     `json:"version"`
	Description   string  `json:"description,omitempty"`
	Originator    string  `json:"originator,omitempty"`
	Reference     string  `json:"originator_reference,omitempty"`
	TimeReference *uint64 `json:"time_reference,omitempty"` // samples since midnight
	UMID          string  `json:"umid,omitempty"`
	CodingHistory string  `json:"coding_history,omitempty"` // lines joined by "\n"
}
