package main

import (
	"cmp"
	"context"
	"errors"
	"fmt"

	"github.com/spf13/cobra"

	"github.com/techmd/techmd/internal/audit"
	"github.com/techmd/techmd/internal/bagit"
	"github.com/techmd/techmd/internal/checklist"
	"github.com/techmd/techmd/internal/durable"
	"github.com/techmd/techmd/internal/export"
	"github.com/techmd/techmd/internal/names"
	"github.com/techmd/techmd/internal/pipeline"
	"github.com/techmd/techmd/internal/record"
	"github.com/techmd/techmd/internal/store"
)

func newBagCommand(a *app) *cobra.Command {
	var info []string
	cmd := &cobra.Command{
		Use:   "bag DIR DEST",
		Short: "Copy a folder into a BagIt 1.0 bag, and verify the copy",
		Long: `Bag copies DIR, with its sidecars and inventories, into a new bag at DEST. Each
file is compared with its baseline as it is copied, and one that differs or is
missing means that no bag is made. The copy is then read back from the device.`,
		Example: `  techmd bag book /media/usb/book
  techmd bag book book-bag --digests sha512 --info "External-Identifier: MS 171"`,
		Args: wantArgs(2, 2, "the folder to copy and a new folder for the bag"),
		RunE: func(cmd *cobra.Command, args []string) error { return runBag(cmd.Context(), a, args[0], args[1], info) },
	}
	cmd.Flags().StringArrayVar(&info, "info", nil, "add \"`LABEL: VALUE`\" to bag-info.txt; repeatable")
	return cmd
}

func runBag(ctx context.Context, a *app, dir, dest string, info []string) error {
	plan := bagit.Plan{Date: record.Now()}
	for _, text := range info {
		element, err := bagit.ParseElement(text)
		if err != nil {
			return fmt.Errorf("--info: %w", err)
		}
		plan.Info = append(plan.Info, element)
	}
	st, s, err := a.open(ctx, dir, store.Options{Access: store.Read})
	if err != nil {
		return err
	}
	defer st.Close()
	if st.LedgerDamage != nil {
		a.warn(st.LedgerDamage.Error())
	}

	bar := a.startProgress(ctx, "Copying and verifying", nil)
	plan.Algorithms = cmp.Or(s.digests, pipeline.DefaultDigests)
	plan.Reading = checklist.Reading{Cached: true, Engine: s.engine()}
	plan.Reading.Engine.Progress = bar.add
	p := &auditPrinter{app: a}
	files, bytes, err := export.Bag(ctx, st, dest, plan, func(r checklist.Result) {
		if r.Verdict == record.VerdictNew && !a.flags.json {
			p.total.Add(audit.ResultOf(r)) // counted below, because a folder never scanned has nothing else
			return
		}
		_ = p.print(dir, audit.ResultOf(r), bar) // run reports an error in writing
	})
	bar.stop()

	switch {
	case err == nil:
		p.total.Bags = []audit.Bag{{Path: dest, Report: bagit.Report{Version: "1.0", Status: bagit.Valid, Files: files}}}
		if n := p.total.Verdicts[record.VerdictNew]; n > 0 {
			a.warn(fmt.Sprintf("%s had no baseline to compare with", count(n, "file")))
		}
		if !a.flags.json && !a.flags.quiet {
			a.printf("%s is a valid BagIt 1.0 bag: %s, %s, read back from the device.\n", names.Display(dest), count(files, "file"), size(bytes))
		}
	case errors.Is(err, bagit.ErrRefused):
		a.tell(fmt.Sprintf("techmd: no bag was made, because %s is not as recorded or cannot be read; see techmd repair and techmd accept", names.Display(dir)))
		return p.end() // the verdicts have set the status
	case ctx.Err() != nil:
		err = errors.New("interrupted; no bag was made")
	case durable.IsFull(err):
		err = fmt.Errorf("the disk of %s is full, so no bag was made; free some space, or choose another destination", names.Display(dest))
	}
	p.total.Complete = err == nil
	return errors.Join(err, p.end())
}
