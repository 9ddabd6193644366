package service

import (
	"slices"
	"strings"
)

// Unit returns the service as a systemd unit. The library's own leaves % and $
// in a path to be expanded, and does not wait for network shares.
func (s Spec) Unit() string {
	arguments := make([]string, len(s.Arguments))
	for i, argument := range s.Arguments {
		arguments[i] = strings.ReplaceAll(argument, "$", "$$")
	}
	lines := []string{
		"[Unit]",
		"Description=" + description,
		"Wants=network-online.target",
		"After=network-online.target remote-fs.target",
		"",
		"[Service]",
		"ExecStart=" + quote(slices.Concat([]string{s.Executable}, arguments)...),
		"Restart=on-failure",
		"RestartSec=30",
		// Without it, only the owner of a file can ask whether it is open for writing.
		"AmbientCapabilities=CAP_LEASE",
		"NoNewPrivileges=yes",
	}
	if s.User != "" {
		lines = append(lines, "User="+strings.ReplaceAll(s.User, "%", "%%"))
	}
	return strings.Join(append(lines, "", "[Install]", "WantedBy=multi-user.target", ""), "\n")
}

// quote writes words as systemd.syntax(7) reads them. Braces are escaped for the library, which takes the unit for a template.
func quote(words ...string) string {
	escape := strings.NewReplacer(`\`, `\\`, `"`, `\"`, "%", "%%", "{", `\x7b`)
	quoted := make([]string, len(words))
	for i, word := range words {
		quoted[i] = `"` + escape.Replace(word) + `"`
	}
	return strings.Join(quoted, " ")
}
