//go:build manpages

package main

import (
	"github.com/spf13/cobra"
	"github.com/spf13/cobra/doc"

	"github.com/techmd/techmd/internal/version"
)

// buildCommands adds what only packaging needs, and so stays out of the program that ships.
func buildCommands() []*cobra.Command {
	return []*cobra.Command{{
		Use: "manpages DIR", Hidden: true, Args: cobra.ExactArgs(1),
		RunE: func(cmd *cobra.Command, args []string) error {
			return doc.GenManTree(cmd.Root(), &doc.GenManHeader{Section: "1", Source: "techmd " + version.Number, Manual: "techmd"}, args[0])
		},
	}}
}
