package main

import (
	"fmt"

	"github.com/spf13/cobra"

	"github.com/techmd/techmd/internal/version"
)

func newRootCommand(a *app) *cobra.Command {
	root := &cobra.Command{
		Use:   "techmd",
		Short: "Checksums and technical metadata for digitized books, pictures, sound and film",
		Long: `techmd writes a METS sidecar with checksums and technical metadata beside each
file, audits files against them, and builds METS ECO-MiC, MuseiD-Italia and MAG
documents from them.

Exit status: 0 all is well; 1 the job ran and found something; 2 the job could
not be done, or not for every file.`,
		Example: `  techmd scan book
  techmd audit book`,
		Version:           version.Number,
		SilenceErrors:     true,
		SilenceUsage:      true,
		DisableAutoGenTag: true,
		PersistentPreRunE: func(cmd *cobra.Command, _ []string) error { return a.flags.resolve(cmd) },
		RunE: func(cmd *cobra.Command, _ []string) error {
			// A script whose command went missing must not see success.
			a.raise(exitFailure)
			return cmd.Help()
		},
	}
	root.SetOut(a.out)
	root.SetErr(a.stderr)
	root.SetFlagErrorFunc(explainFlagError)
	a.flags.register(root.PersistentFlags())
	root.AddCommand(
		newScanCommand(a),
		newInspectCommand(a),
		newWatchCommand(a),
		newAuditCommand(a),
		newExportCommand(a),
		newBagCommand(a),
		newAcceptCommand(a),
		newRepairCommand(a),
		newStatusCommand(a),
		newHistoryCommand(a),
		newPackageCommand(a),

		newValidateCommand(a),
		newInitCommand(a),
		newServiceCommand(a),
		newCheckCommand(a),
		newReportCommand(a),
		newWorkerCommand(a),
		newLedgerCommand(a),
		newVersionCommand(a),
	)
	root.AddCommand(buildCommands()...)
	root.InitDefaultCompletionCmd()
	if completion, _, err := root.Find([]string{"completion"}); err == nil {
		completion.Example = "  techmd completion bash > /etc/bash_completion.d/techmd"
		for _, shell := range completion.Commands() {
			shell.Example = "  techmd completion " + shell.Name()
		}
	}
	return root
}

// wantArgs checks the number of arguments; most is -1 for no limit.
func wantArgs(least, most int, what string) cobra.PositionalArgs {
	return func(cmd *cobra.Command, args []string) error {
		switch {
		case len(args) < least:
			return fmt.Errorf("name %s: %s", what, cmd.UseLine())
		case most >= 0 && len(args) > most:
			return fmt.Errorf("%s takes %s, not %d names; put a path that has spaces in quotes", cmd.Name(), what, len(args))
		}
		return nil
	}
}
