// Package config reads techmd.toml.
//
// The struct tags are the schema. `toml` names a key, and `config` says how far it is trusted:
//
//	config:"file"          names a file that describes the object. It is made absolute, must lie in the
//	                       folder of the techmd.toml that names it, and is listed by [Settings.NamedFiles]
//	config:"trusted"       counts only from the --config file; on a table, this holds for all its keys
//	config:"trusted,path"  the same, and it is made absolute
//	config:"literal"       may hold a Windows path, so that "\t" in it is a mistake and not a tab
package config

import "slices"

// FileName is the name of a folder's settings file.
const FileName = "techmd.toml"

// Settings is the sum of the settings files. A key that none of them states
// has its zero value, except in Watch, which has defaults.
type Settings struct {
	Description

	Digests []string `toml:"digests"`
	Exclude []string `toml:"exclude" config:"literal"`
	Out     string   `toml:"out" config:"trusted,path"`
	Ledger  string   `toml:"ledger" config:"trusted,path"` // a path, or a URL that is left as it is
	Readers int      `toml:"readers"`
	Limit   Rate     `toml:"limit"`

	Watch  Watch    `toml:"watch"`
	Audit  Schedule `toml:"audit"`
	Roots  []Root   `toml:"root" config:"trusted"`
	Notify Notify   `toml:"notify" config:"trusted"`

	// Files lists the files that were read, the weakest first.
	Files []string `toml:"-"`
	// Warnings has a sentence for each key that was ignored.
	Warnings []string `toml:"-"`

	named []string
}

// NamedFiles returns the absolute paths of the files that the settings name,
// sorted. They describe the object and are no part of it, so they get no sidecar.
func (s *Settings) NamedFiles() []string {
	return slices.Compact(slices.Sorted(slices.Values(s.named)))
}
