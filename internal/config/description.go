package config

// Description is what the settings say about the digitized object.
type Description struct {
	Capture     Capture           `toml:"capture"`
	Institution Institution       `toml:"institution"`
	Rights      Rights            `toml:"rights"`
	Object      Object            `toml:"object"`
	Use         map[string]string `toml:"use"` // folder to raw, master, high, medium, low, preview or service
	Ecomic      Ecomic            `toml:"ecomic"`
	Museid      Museid            `toml:"museid"`
	Mag         Mag               `toml:"mag"`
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
}

// Rights is the terms of use.
type Rights struct {
	Label     string `toml:"label"`
	License   string `toml:"license"`
	Statement string `toml:"statement"`
}

// Object is the original.
type Object struct {
	ID          string `toml:"id"`
	Title       string `toml:"title"`
	Creator     string `toml:"creator"`
	Date        string `toml:"date"`
	Type        string `toml:"type"`
	Extent      string `toml:"extent"`
	Labels      string `toml:"labels" config:"file"`
	Description string `toml:"description" config:"file"`
}

// Ecomic is what only the METS ECO-MiC profile asks for.
type Ecomic struct {
	Status       string        `toml:"status"`
	Relation     string        `toml:"relation"`
	RecordSource string        `toml:"record_source"`
	ManagementID string        `toml:"management_id"`
	DossierID    string        `toml:"dossier_id"`
	Context      EcomicContext `toml:"context"`
}

// EcomicContext is the rights context of an ECO-MiC document.
type EcomicContext struct {
	ID   string `toml:"id"`
	Type string `toml:"type"`
}

// Museid is what only the MuseiD-Italia profile asks for.
type Museid struct {
	Type       string   `toml:"type"`
	Collection string   `toml:"collection" config:"file"`
	Subjects   []string `toml:"subjects"`
	DCMIType   string   `toml:"dcmi_type"`
}

// Mag is what only MAG asks for. Zero is a value of both numbers, so nil means "not stated".
type Mag struct {
	Project      string `toml:"project"`
	Level        string `toml:"level"`
	AccessRights *int   `toml:"access_rights"`
	Completeness *int   `toml:"completeness"`
}
