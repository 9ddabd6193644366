package pipeline

import (
	"context"
	"errors"
	"io/fs"
	"os"
	"path/filepath"

	"github.com/techmd/techmd/fixity"
	"github.com/techmd/techmd/formats/media"
	"github.com/techmd/techmd/internal/store"
)

// InspectOptions tunes Inspect.
type InspectOptions struct {
	Digests fixity.Set
	Engine  fixity.Options
	Exclude []string // within folders
}

// Inspect reads files, and those below folders, and writes nothing. Each result's path is as given.
func Inspect(ctx context.Context, paths []string, opts InspectOptions, report func(*Result) error) error {
	return Run(ctx, nil, Options{Engine: opts.Engine}, func(_ context.Context, submit Submit) error {
		for _, top := range paths {
			if info, err := os.Stat(top); err == nil && info.IsDir() {
				top += string(filepath.Separator) // a folder that is named is entered, even through a link
			}
			err := filepath.WalkDir(top, func(file string, d fs.DirEntry, err error) error {
				if rel, _ := filepath.Rel(top, file); err == nil && file != top &&
					(!store.IsContent(d.Name()) || store.Excluded(opts.Exclude, filepath.ToSlash(rel))) {
					if d.IsDir() {
						return fs.SkipDir
					}
					return nil
				}
				if err == nil && d.IsDir() {
					return nil
				}
				return submit(inspectStep(file, file == top, err, opts, report))
			})
			if err != nil {
				return err
			}
		}
		return nil
	})
}

func inspectStep(file string, named bool, err error, opts InspectOptions, report func(*Result) error) *Step {
	r := newResult(file, "")
	step := &Step{Report: func(error) error {
		r.State = "" // there is no baseline to be in a state with
		return report(r)
	}}
	var info fs.FileInfo
	if err == nil {
		info, err = os.Lstat(file)
	}
	switch {
	case err != nil:
		r.fail(store.Cause(err))
	case !info.Mode().IsRegular() && named:
		r.fail(errors.New(Skipped(info.Mode()) + "; name the file itself"))
	case !info.Mode().IsRegular():
		r.Status = media.Unknown
		r.add(media.Warning, "not-regular", Skipped(info.Mode()))
	default:
		step.Read = &Read{File: file, Size: info.Size(), Algorithms: WithXXH3(opts.Digests), Parse: true}
		step.Decide = func(got Reading) *store.Change {
			if got.Err != nil {
				r.fail(got.Err)
				return nil
			}
			r.describe(got.Record(file))
			return nil
		}
	}
	return step
}
