package main

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"strings"

	"golang.org/x/text/unicode/norm"

	"github.com/techmd/techmd/internal/finding"
	"github.com/techmd/techmd/internal/profile/packager"
	"github.com/techmd/techmd/internal/profile/rules"
	"github.com/techmd/techmd/internal/store"
)

// batch packages a folder for each row of a table, and goes on past one that fails.
func (p *packaging) batch(ctx context.Context, shared packager.Job, table string) error {
	if shared.From != "" {
		return errors.New(`--from names one object's record: with --batch, add a column "from"`)
	}
	rows, notes, err := packager.ReadBatch(table)
	if err != nil {
		return err
	}
	if _, _, err := p.findings("", notes); err != nil {
		return err
	}
	shared.Dir, shared.Inputs = cmp.Or(shared.Dir, filepath.Dir(table)), []string{table}
	p.summary.Objects = len(rows)
	outputs, ids := map[string]int{}, map[string]packager.Row{}
	for _, row := range rows {
		job, err := batchJob(shared, row)
		if line := outputs[store.Resolve(job.Output)]; err == nil && line > 0 {
			err = fmt.Errorf("line %d writes %s too: give each object a document of its own", line, job.Output)
		}
		var result packager.Result
		if err == nil {
			outputs[store.Resolve(job.Output)] = row.Line
			result, err = p.one(ctx, job, &row)
		}
		if ctx.Err() != nil {
			return cmp.Or(err, context.Cause(ctx))
		}
		if first, seen := ids[result.ID]; err == nil && seen && first.Folder != row.Folder {
			_, _, err = p.findings(job.Dir, []finding.Finding{{
				Rule: "repeated-id", Severity: finding.Warning, Path: table, Line: row.Line,
				Message: fmt.Sprintf("line %d has the identifier %q too: unless they are parts of one record, give each its own", first.Line, result.ID),
			}})
		} else if result.Written && result.ID != "" {
			ids[result.ID] = row
		}
		if err != nil {
			p.fail(fmt.Errorf("%s, line %d: %w", table, row.Line, err))
		}
	}
	return nil
}

// batchJob places a row's paths. A cell's path starts from the object's folder, and so does an -o that is a bare name.
func batchJob(job packager.Job, row packager.Row) (packager.Job, error) {
	if row.Folder == "" {
		return job, errors.New("the row names no folder")
	}
	job.Dir = cellPath(job.Dir, row.Folder)
	if row.From != "" {
		job.From = cellPath(job.Dir, row.From)
	}
	if row.Profile != "" {
		var err error
		if job.Profile, err = rules.ParseProfile(row.Profile); err != nil {
			return job, err
		}
	}
	name := filepath.Base(store.Resolve(job.Dir))
	switch info, err := os.Stat(job.Output); {
	case row.Output != "":
		job.Output = cellPath(job.Dir, row.Output)
	case err == nil && info.IsDir():
		job.Output = filepath.Join(job.Output, name+".xml")
	default:
		job.Output = strings.ReplaceAll(cmp.Or(job.Output, packager.DefaultName(job.Profile)), "{folder}", name)
		if filepath.Base(job.Output) == job.Output {
			job.Output = filepath.Join(job.Dir, job.Output)
		}
	}
	return job, nil
}

// cellPath reads a path from a spreadsheet, which may have been filled in on another system.
func cellPath(base, cell string) string {
	if filepath.IsAbs(cell) {
		return cell
	}
	path := filepath.Join(base, strings.ReplaceAll(cell, `\`, "/"))
	if _, err := os.Lstat(path); err != nil {
		// macOS stores accents apart from their letters, and keyboards do not.
		for _, form := range []norm.Form{norm.NFC, norm.NFD} {
			other := filepath.Join(base, form.String(strings.ReplaceAll(cell, `\`, "/")))
			if _, err := os.Lstat(other); err == nil {
				return other
			}
		}
	}
	return path
}
