package config

import _ "embed"

// Template is a settings file that states nothing: each setting in it is a comment.
//
//go:embed template.toml
var Template string
