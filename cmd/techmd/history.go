package main

import (
	"context"
	"fmt"
	"strings"
	"time"

	"github.com/spf13/cobra"

	"github.com/techmd/techmd/fixity"
	"github.com/techmd/techmd/internal/audit"
	"github.com/techmd/techmd/internal/names"
	"github.com/techmd/techmd/internal/record"
)

type historySummary struct {
	Events int `json:"events"`
}

func newHistoryCommand(a *app) *cobra.Command {
	return &cobra.Command{
		Use:   "history PATH",
		Short: "Show one file's events",
		Long: `History lists when a file was described, checked, changed, moved, repaired or
removed, and by whom. The file need not exist any more.`,
		Example: "  techmd history book/TIFF/book_0007.tif",
		Args:    wantArgs(1, 1, "one file"),
		RunE:    func(cmd *cobra.Command, args []string) error { return runHistory(cmd.Context(), a, args[0]) },
	}
}

func runHistory(ctx context.Context, a *app, file string) error {
	meant := a.meant(ctx, file)
	st, _, err := a.openAround(ctx, meant)
	if err != nil {
		return err
	}
	defer st.Close()
	a.noteLedgerDamage(st)
	p, _ := st.PathOf(meant)
	if p == "." {
		return fmt.Errorf("%s is a folder: name one file, or run techmd status", file)
	}
	events, err := audit.History(ctx, st, p)
	if err != nil {
		return fmt.Errorf("%s: %w", file, err)
	}
	if len(events) == 0 {
		return fmt.Errorf("%s: nothing is recorded about it; check the path, or run techmd scan on its folder", file)
	}
	for _, h := range events {
		if !a.flags.json {
			a.printf("%s  %-9s  %s\n", h.Time.Local().Format(time.DateTime), h.Kind, describeEvent(h, st.Key(p)))
		} else if err := a.json.Encode(h); err != nil {
			return err
		}
	}
	if a.flags.json {
		return printSummary(a, historySummary{len(events)})
	}
	return nil
}

func describeEvent(h audit.Happening, current string) string {
	var parts []string
	add := func(prefix, text string) {
		if text != "" {
			parts = append(parts, prefix+text)
		}
	}
	add("", h.Outcome)
	if h.Path != current {
		add("as ", names.Display(h.Path))
	}
	if h.Kind == record.Moved {
		add("from ", names.Display(h.Other))
	} else if h.Other != "" {
		add("to ", names.Display(h.Other))
	}
	if h.Kind != record.Moved {
		add("was ", shortDigest(h.Old))
		add("", shortDigest(h.Digests))
	}
	add("by ", h.Agent)
	add("", h.Reason)
	return strings.Join(parts, "; ")
}

func shortDigest(d fixity.Digests) string {
	if algorithm, sum := record.Checksum(d); sum != "" {
		return algorithm.String() + " " + sum
	}
	return ""
}
