// Package extract is techmd's main job as a library: a file or a folder tree
// in, records and sidecars out.
package extract

import (
	"context"
	"errors"
	"fmt"

	"github.com/techmd/techmd/fixity"
	"github.com/techmd/techmd/formats/media"
	"github.com/techmd/techmd/internal/pipeline"
	"github.com/techmd/techmd/internal/record"
	"github.com/techmd/techmd/internal/sidecar"
	"github.com/techmd/techmd/internal/store"
)

// Options tunes File and Scan. The zero value does what the command line does by default.
type Options struct {
	// Digests are computed besides XXH3. Empty means MD5 and SHA-256.
	Digests fixity.Set
	// Reading limits and follows the reads.
	Reading fixity.Options

	// Out is a folder that takes the sidecars, inventories and ledger, leaving the media folder untouched.
	Out string
	// Ledger is the path or URL of a ledger other than the tree's own.
	Ledger string
	// Exclude holds glob patterns of files and folders to leave out.
	Exclude []string
}

// Record is what is known about one file.
type Record struct {
	// Path is as given to File, or relative to Scan's folder with "/".
	Path string
	Size int64
	// State is what Scan did: "new", "unchanged", "adopted", "updated",
	// "rebuilt" or "skipped"; or why it could not: "corrupt", "modified",
	// "missing", "conflict", "unreadable" or "offline".
	State string
	// Info has a problem of severity media.Error whenever something is wrong with the file or its record.
	Info    media.Info
	Digests fixity.Digests
	// Expected is the baseline, where the content does not match it.
	Expected fixity.Digests

	stored *record.Record
}

// Sidecar returns the record as a METS document, or nil if the file could not
// be read or does not match its baseline.
func (r Record) Sidecar() []byte {
	if r.stored == nil {
		return nil
	}
	return sidecar.Encode(r.stored)
}

func recordOf(result *pipeline.Result) Record {
	r := Record{
		Path: result.Path, State: string(result.State), Info: result.Info,
		Digests: result.Digests, Expected: result.Expected, stored: result.Record,
	}
	if result.Size != nil {
		r.Size = *result.Size
	}
	return r
}

// File describes one file and writes nothing. Damage is in the record; the error is one of reading.
func File(ctx context.Context, path string, opts Options) (Record, error) {
	got := pipeline.Read{File: path, Algorithms: pipeline.WithXXH3(opts.Digests), Parse: true}.Do(ctx, opts.Reading)
	if got.Err != nil {
		return Record{}, fmt.Errorf("%s: %w", path, got.Err)
	}
	return Record{Path: path, Size: got.Size, Info: got.Info, Digests: got.Digests, stored: got.Record(path)}, nil
}

// Scan gives every file below dir a sidecar and every folder an inventory, and
// never replaces a recorded checksum. It calls each, which may be nil, for one
// file at a time in a stable order; an error from it ends the scan.
//
// A file that cannot be read does not end the scan, but makes it return an
// error at the end. A damaged or changed file does not.
func Scan(ctx context.Context, dir string, opts Options, each func(Record) error) (err error) {
	st, err := store.Open(ctx, dir, store.Options{
		Access: store.Write, Verify: true, RefuseEmpty: true, Out: opts.Out, Ledger: opts.Ledger, Exclude: opts.Exclude,
	})
	if err != nil {
		return err
	}
	defer func() { err = errors.Join(err, st.Close()) }()
	var firstFailure error
	err = pipeline.Scan(ctx, st, pipeline.ScanOptions{Digests: opts.Digests, Engine: opts.Reading}, func(r *pipeline.Result) error {
		if r.Failed() && firstFailure == nil {
			firstFailure = fmt.Errorf("%s: %s", r.Path, r.Problems[len(r.Problems)-1].Message)
		}
		if each == nil {
			return nil
		}
		return each(recordOf(r))
	})
	return errors.Join(err, firstFailure)
}
