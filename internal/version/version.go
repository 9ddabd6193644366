// Package version names this build.
package version

import "runtime/debug"

// Number is the release. Sidecars name it, so it holds nothing that varies between builds.
const Number = "1.0.0"

// commit is set by the linker in builds made with make.
var commit string

// Commit returns the revision that this program was built from, or "unknown".
func Commit() string {
	if commit != "" {
		return commit
	}
	info, ok := debug.ReadBuildInfo()
	if !ok {
		return "unknown"
	}
	for _, s := range info.Settings {
		if s.Key == "vcs.revision" {
			return s.Value[:min(12, len(s.Value))]
		}
	}
	if v := info.Main.Version; v != "" && v != "(devel)" {
		return v
	}
	return "unknown"
}
