package main

import (
	"runtime"

	"github.com/spf13/cobra"

	"github.com/techmd/techmd/fixity"
	"github.com/techmd/techmd/internal/version"
)

type versionSummary struct {
	Version  string `json:"version"`
	Commit   string `json:"commit"`
	Go       string `json:"go"`
	Platform string `json:"platform"`
	Kernels  string `json:"kernels"`
}

func newVersionCommand(a *app) *cobra.Command {
	return &cobra.Command{
		Use:     "version",
		Short:   "Print the version, the commit and the hashing kernels in use",
		Example: "  techmd version",
		Args:    cobra.NoArgs,
		RunE: func(*cobra.Command, []string) error {
			v := versionSummary{version.Number, version.Commit(), runtime.Version(), runtime.GOOS + "/" + runtime.GOARCH, fixity.Kernels()}
			if a.flags.json {
				return printSummary(a, v)
			}
			a.printf("techmd %s (commit %s, %s, %s)\nkernels: %s\n", v.Version, v.Commit, v.Go, v.Platform, v.Kernels)
			return nil
		},
	}
}
