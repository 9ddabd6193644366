package config

import "time"

// Watch is the settings of the daemon.
type Watch struct {
	Settle Duration `toml:"settle"`  // how long a file must be quiet
	GiveUp Duration `toml:"give_up"` // how long a quiet file may stay incomplete
	Seal   Duration `toml:"seal"`    // how long a file is open to retakes
	Poll   Duration `toml:"poll"`    // between sweeps; zero lets the kind of storage decide
	Listen string   `toml:"listen" config:"trusted"`
	Token  string   `toml:"token" config:"trusted"`
	Hosts  []string `toml:"hosts" config:"trusted"` // further names by which the listener is reached
	Log    string   `toml:"log" config:"trusted,path"`
	Policy string   `toml:"policy" config:"trusted,path"` // a file, or the name of a built-in one
	// LogFormat is "text" or "json".
	LogFormat string `toml:"log_format"`
}

// DefaultWatch returns the daemon's settings where no file states them.
func DefaultWatch() Watch {
	return Watch{
		Settle:    Duration(2 * time.Second),
		GiveUp:    Duration(10 * time.Minute),
		Seal:      Duration(24 * time.Hour),
		LogFormat: "text",
	}
}

// Schedule says when the daemon audits a folder.
type Schedule struct {
	Every Duration `toml:"every"` // each file is read again this often; zero is never
	Hours Hours    `toml:"hours"`
	Limit Rate     `toml:"limit"`
}

// Root is a folder for the daemon, with what differs from the other folders.
type Root struct {
	Path   string   `toml:"path" config:"path"`
	Out    string   `toml:"out" config:"path"`
	Ledger string   `toml:"ledger" config:"path"`
	Poll   Duration `toml:"poll"`
	Audit  Schedule `toml:"audit"`
}

// Notify says where the daemon's notices go.
type Notify struct {
	Batch   Duration `toml:"batch"` // how long notices gather before they are sent together
	Email   Email    `toml:"email"`
	Webhook Webhook  `toml:"webhook"`
	Command []string `toml:"command" config:"literal"` // a program and its arguments
}

// Email is an SMTP server and the addresses to write to.
type Email struct {
	Server   string   `toml:"server"`   // host:port
	Security string   `toml:"security"` // "starttls" (the default), "tls" or "none"
	From     string   `toml:"from"`
	To       []string `toml:"to"`
	User     string   `toml:"user" config:"literal"`
	Password string   `toml:"password" config:"literal"`
}

// Webhook is a URL to which notices are posted.
type Webhook struct {
	URL   string `toml:"url"`
	Token string `toml:"token"` // sent as a bearer token
}
