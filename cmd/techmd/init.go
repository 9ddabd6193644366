package main

import (
	"errors"
	"fmt"
	"os"
	"path/filepath"

	"github.com/spf13/cobra"

	"github.com/techmd/techmd/internal/config"
	"github.com/techmd/techmd/internal/durable"
)

func newInitCommand(a *app) *cobra.Command {
	return &cobra.Command{
		Use:   "init DIR",
		Short: "Write a commented techmd.toml",
		Long: `Init writes a techmd.toml in DIR, with the usual settings as comments to fill in.
It makes the folder if need be, and never replaces a file that is there.`,
		Example: `  techmd init book`,
		Args:    wantArgs(1, 1, "the folder"),
		RunE:    func(_ *cobra.Command, args []string) error { return runInit(a, args[0]) },
	}
}

func runInit(a *app, dir string) error {
	file := filepath.Join(dir, config.FileName)
	if err := os.MkdirAll(dir, 0o777); err != nil {
		return err
	}
	if _, err := os.Lstat(file); err == nil {
		return fmt.Errorf("%s is already there: edit it, or move it away first", file)
	} else if !errors.Is(err, os.ErrNotExist) {
		return err
	}
	if err := durable.WriteFile(file, durable.Bytes([]byte(config.Template))); err != nil {
		return err
	}
	if a.flags.json {
		return printSummary(a, struct {
			Written string `json:"written"`
		}{file})
	}
	if !a.flags.quiet {
		a.printf("Wrote %s. Remove the # before each setting that you fill in.\n", file)
	}
	return nil
}
