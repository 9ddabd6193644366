package media

// Capture says who made a file, when and with what.
type Capture struct {
	Make     string `json:"make,omitempty"`
	Model    string `json:"model,omitempty"`
	Serial   string `json:"serial,omitempty"`
	Software string `json:"software,omitempty"`
	// Created is "2006-01-02T15:04:05", followed by a fraction and an offset
	// only where the file states them. A date with no time is "2006-01-02".
	Created  string `json:"created,omitempty"`
	Producer string `json:"producer,omitempty"`
	// Device is "camera", "reflection-scanner" or "transmission-scanner".
	Device string  `json:"device,omitempty"`
	Camera *Camera `json:"camera,omitempty"`
}

// Camera holds Exif's picture-taking conditions. Enumerations keep Exif's numbers.
type Camera struct {
	Lens            string    `json:"lens,omitempty"`
	FNumber         float64   `json:"f_number,omitempty"`
	ExposureTime    float64   `json:"exposure_time,omitempty"` // seconds
	FocalLength     float64   `json:"focal_length,omitempty"`  // millimetres
	SubjectDistance float64   `json:"subject_distance,omitempty"`
	ISO             int       `json:"iso,omitempty"`
	ShutterSpeed    *Rational `json:"shutter_speed,omitempty"` // this and the next four are APEX values
	Aperture        *Rational `json:"aperture,omitempty"`
	Brightness      *Rational `json:"brightness,omitempty"`
	ExposureBias    *Rational `json:"exposure_bias,omitempty"`
	MaxAperture     *Rational `json:"max_aperture,omitempty"`
	ExposureProgram *int      `json:"exposure_program,omitempty"`
	MeteringMode    *int      `json:"metering_mode,omitempty"`
	LightSource     *int      `json:"light_source,omitempty"`
	Flash           *int      `json:"flash,omitempty"`
	SensingMethod   *int      `json:"sensing_method,omitempty"`
}
