package config

// Description is what the settings say about the digitized object.
type Description struct {
	Capture       Capture           `toml:"capture"`
	Institution   Institution       `toml:"institution"`
	Rights        Rights            `toml:"rights"`
	Object        Object            `toml:"object"`
	Source        Source            `toml:"source"`
	Transcription Transcription     `toml:"transcription"`
	Use           map[string]string `toml:"use"` // folder to raw, master, high, medium, low, preview, service or none
	Ecomic        Ecomic            `toml:"ecomic"`
	Museid        Museid            `toml:"museid"`
	Mag           Mag               `toml:"mag"`
}

// Capture is used only where a file does not say how it was made.
type Capture struct {
	Producer string `toml:"producer"`
	Make     string `toml:"make"`
	Model    string `toml:"model"`
}

// Institution is the keeper of the original.
type Institution struct {
	Name      string `toml:"name"`
	ID        string `toml:"id"`
	Authority string `toml:"authority"`
	Email     string `toml:"email"`
	Address   string `toml:"address"`
	City      string `toml:"city"`
	ISTAT     string `toml:"istat"` // the city's code of 2001
}

// Rights is the terms of use.
type Rights struct {
	Label        string   `toml:"label"`
	License      string   `toml:"license"`
	Statement    string   `toml:"statement"`
	Copyright    string   `toml:"copyright"`    // its status, such as "copyrighted"
	Jurisdiction string   `toml:"jurisdiction"` // of that status
	Holders      []Holder `toml:"holders"`      // beside the institution
}

// Holder is a body that holds rights in the object.
type Holder struct {
	ID      string `toml:"id"`
	Name    string `toml:"name"`
	Email   string `toml:"email"`
	Address string `toml:"address"`
}

// Object is the original.
type Object struct {
	ID           string   `toml:"id"`
	Title        string   `toml:"title"`
	Creator      string   `toml:"creator"`
	CreatorRole  string   `toml:"creator_role"`
	CreatorDates string   `toml:"creator_dates"`
	Publisher    string   `toml:"publisher"`
	Date         string   `toml:"date"`
	DateText     string   `toml:"date_text"` // such as "sec. XVI"
	Type         string   `toml:"type"`
	Form         string   `toml:"form"`
	Extent       string   `toml:"extent"`
	Language     string   `toml:"language"`
	Abstract     string   `toml:"abstract"`
	Subjects     []string `toml:"subjects"`
	Collection   string   `toml:"collection"`
	Location     string   `toml:"location"`
	Shelfmark    string   `toml:"shelfmark"`
	Inventory    string   `toml:"inventory"`
	Numbering    string   `toml:"numbering"` // "pages" or "leaves"
	Labels       string   `toml:"labels" config:"file"`
	Description  string   `toml:"description" config:"file"`
}

// Source is the carrier that was digitized, such as a microfilm or a tape.
type Source struct {
	Type     string  `toml:"type"`
	ID       string  `toml:"id"`
	Note     string  `toml:"note"`
	WidthMM  float64 `toml:"width_mm"`
	HeightMM float64 `toml:"height_mm"`
}

// Transcription is how sound or video was transferred, for files that do not say.
type Transcription struct {
	Device string   `toml:"device"`
	Chain  []Device `toml:"chain"`
}

// Device is one link of a transcription chain.
type Device struct {
	Type        string `toml:"type"`
	Description string `toml:"description"`
	Make        string `toml:"make"`
	Model       string `toml:"model"`
	Serial      string `toml:"serial"`
	Software    string `toml:"software"`
	Settings    string `toml:"settings"`
}

// Ecomic is what only the METS ECO-MiC profile asks for.
type Ecomic struct {
	Status       string        `toml:"status"`
	Relation     string        `toml:"relation"`
	RecordSource string        `toml:"record_source"`
	ManagementID string        `toml:"management_id"`
	DossierID    string        `toml:"dossier_id"`
	DistID       string        `toml:"dist_id"`
	URI          string        `toml:"uri"`
	ResourceID   string        `toml:"resource_id"`
	Context      EcomicContext `toml:"context"`
	Manifest     string        `toml:"manifest"` // this or Viewer makes the package EXTERNAL
	Viewer       string        `toml:"viewer"`
	PreviewURL   string        `toml:"preview_url"`
	Constituents []Constituent `toml:"constituents"`
}

// EcomicContext is the rights context of an ECO-MiC document.
type EcomicContext struct {
	ID   string `toml:"id"`
	Type string `toml:"type"`
}

// Constituent is one of several records that share a package.
type Constituent struct {
	ID           string `toml:"id"`
	Status       string `toml:"status"`
	Title        string `toml:"title"`
	Creator      string `toml:"creator"`
	Date         string `toml:"date"`
	Type         string `toml:"type"`
	Extent       string `toml:"extent"`
	ManagementID string `toml:"management_id"`
	DossierID    string `toml:"dossier_id"`
}

// Museid is what only the MuseiD-Italia profile asks for.
type Museid struct {
	Type       string   `toml:"type"`
	Record     string   `toml:"record"` // "work" or "collection"
	Collection string   `toml:"collection" config:"file"`
	Subjects   []string `toml:"subjects"`
	DCMIType   string   `toml:"dcmi_type"`
	NCT        string   `toml:"nct"`
	PicoURL    string   `toml:"pico_url"`
}

// Mag is what only MAG asks for. Zero is a value of both pointers, so nil means "not stated".
type Mag struct {
	Project       string `toml:"project"`
	Collection    string `toml:"collection"`
	Agency        string `toml:"agency"`
	Level         string `toml:"level"`
	AccessRights  *int   `toml:"access_rights"`
	Completeness  *int   `toml:"completeness"`
	Usage         string `toml:"usage"` // added to each file's own, such as "b"
	Available     string `toml:"available"`
	SamplingPlane int    `toml:"sampling_plane"`
	Piece         Piece  `toml:"piece"`
}

// Piece is an issue of a serial, or a part of a work in several.
type Piece struct {
	Year       string `toml:"year"`
	Issue      string `toml:"issue"`
	PartNumber int    `toml:"part_number"`
	PartName   string `toml:"part_name"`
	Code       string `toml:"code"` // stpiece_per or stpiece_vol
}
