package main

import (
	"context"
	"errors"
	"fmt"

	"github.com/spf13/cobra"

	"github.com/techmd/techmd/internal/pipeline"
	"github.com/techmd/techmd/internal/store"
)

func newScanCommand(a *app) *cobra.Command {
	return &cobra.Command{
		Use:   "scan DIR...",
		Short: "Describe a finished folder: sidecars, inventories, ledger",
		Long: `Scan gives every file in DIR a sidecar with its checksums and technical metadata,
and every folder an inventory. A second scan reads only what is new or has
changed. It reports a changed or deleted file and keeps the recorded checksums.`,
		Example: `  techmd scan book
  techmd scan /media/delivery --out sidecars --digests md5,sha512`,
		Args: wantArgs(1, -1, "the folder to scan"),
		RunE: func(cmd *cobra.Command, args []string) error { return runScan(cmd.Context(), a, expand(args)) },
	}
}

// scanLine is a result in JSON. Dir tells apart the results of several folders.
type scanLine struct {
	Dir string `json:"dir,omitempty"`
	*pipeline.Result
}

func runScan(ctx context.Context, a *app, dirs []string) error {
	favourSpeed()
	var total scanSummary
	err := a.eachFolder(ctx, dirs, func(dir string) error {
		tally := newScanTally()
		err := scanFolder(ctx, a, dir, func(r *pipeline.Result) error {
			a.raise(statusOf(r))
			if total.add(r); !a.flags.json {
				tally.add(r)
				return nil
			}
			line := scanLine{Result: r}
			if len(dirs) > 1 {
				line.Dir = dir
			}
			return a.json.Encode(line)
		}, &total.BytesRead)
		if !a.flags.json {
			tally.print(a, dir, err == nil)
		}
		return err
	})
	if total.Complete = err == nil && a.status < exitFailure; a.flags.json {
		return errors.Join(err, printSummary(a, total))
	}
	return err
}

func scanFolder(ctx context.Context, a *app, dir string, report func(*pipeline.Result) error, bytesRead *int64) error {
	st, s, err := a.open(ctx, dir, store.Options{Access: store.Write, Verify: true, RefuseEmpty: true})
	if err != nil {
		return err
	}
	defer st.Close()
	opts := pipeline.ScanOptions{Digests: s.digests, Engine: s.engine()}
	bar := a.startProgress(ctx, "Scanning", func(ctx context.Context) (int64, error) { return pipeline.Workload(ctx, st, s.digests) })
	defer bar.stop()
	opts.Engine.Progress = bar.add
	found := false
	err = pipeline.Scan(ctx, st, opts, func(r *pipeline.Result) error {
		found = found || r.State != pipeline.StateSkipped
		return report(r)
	})
	*bytesRead += bar.done.Load()
	if err == nil && !found {
		return fmt.Errorf("%s holds no files to describe; check the path and any --exclude", dir)
	}
	return err
}

func statusOf(r *pipeline.Result) int {
	switch {
	case r.Failed():
		return exitFailure
	case r.IsFinding():
		return exitFinding
	}
	return exitOK
}
