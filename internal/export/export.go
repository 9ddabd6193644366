// Package export hands a baseline to other tools: as a checksum manifest, a
// table, PREMIS events, or the plan of a bag.
package export

import (
	"context"
	"errors"
	"fmt"
	"io"
	"strings"

	"github.com/techmd/techmd/fixity"
	"github.com/techmd/techmd/internal/names"
	"github.com/techmd/techmd/internal/store"
)

// Format is a form of export.
type Format struct {
	Name  string
	write func(*exporter, context.Context, io.Writer) error
}

var formats = [...]Format{
	{"md5sum", sumOf(fixity.MD5)},
	{"sha1sum", sumOf(fixity.SHA1)},
	{"sha256sum", sumOf(fixity.SHA256)},
	{"sha384sum", sumOf(fixity.SHA384)},
	{"sha512sum", sumOf(fixity.SHA512)},
	{"hashdeep", (*exporter).hashdeep},
	{"csv", (*exporter).table},
	{"premis", (*exporter).premis},
}

// FormatNames lists the formats for a message.
func FormatNames() string {
	list := make([]string, len(formats))
	for i, f := range formats {
		list[i] = f.Name
	}
	return strings.Join(list, ", ")
}

// ParseFormat returns the format of that name.
func ParseFormat(name string) (Format, error) {
	for _, f := range formats {
		if strings.EqualFold(name, f.Name) {
			return f, nil
		}
	}
	return Format{}, fmt.Errorf("--format must be one of %s", FormatNames())
}

// Options tunes an export.
type Options struct {
	Format  Format
	Digests fixity.Set             // the columns of hashdeep; empty means MD5 and SHA-256
	Skip    func(path string) bool // leaves out a file, such as the export itself
}

// Summary counts what an export holds, and what it lacks.
type Summary struct {
	Files      int64 `json:"files"`
	Absent     int64 `json:"absent"`     // exported, but gone from the folder
	Unrecorded int64 `json:"unrecorded"` // in the folder, but with no baseline to export
	Bags       int64 `json:"bags"`       // that have no baseline, and so are left out
}

type exporter struct {
	Options
	store   *store.Store
	summary Summary
}

// Write exports the baseline of the store's folder. It reads no media. A
// baseline that is in doubt is an error, after which w holds a part that must
// not be used: it would pass for the whole.
func Write(ctx context.Context, st *store.Store, opts Options, w io.Writer) (Summary, error) {
	x := &exporter{Options: opts, store: st}
	err := opts.Format.write(x, ctx, w)
	return x.summary, err
}

var errNoBaseline = errors.New("there is no baseline to export: run techmd scan first, or give the --out or --ledger that the scan used")

// each visits every file that has a baseline.
func (x *exporter) each(ctx context.Context, visit func(*store.Entry, store.Baseline) error) error {
	x.summary = Summary{}
	err := x.store.Walk(ctx, store.WalkOptions{}, func(e *store.Entry) error {
		if e.Retired || e.Kind == store.File && x.skips(e.Path) {
			return nil
		}
		switch why := doubt(e); {
		case why != "":
			return fmt.Errorf("%s: %s; see techmd audit, or leave it out with --exclude", names.Display(e.Path), why)
		case e.Kind == store.Special && e.IsBag():
			x.summary.Bags++
		case e.Kind != store.File:
		case e.IsNew():
			x.summary.Unrecorded++
		default:
			if x.summary.Files++; !e.Present {
				x.summary.Absent++
			}
			return visit(e, e.Baseline())
		}
		return nil
	})
	if err == nil && x.summary.Files == 0 {
		return errNoBaseline
	}
	return err
}

func (x *exporter) skips(p string) bool { return x.Skip != nil && x.Skip(p) }

// doubt says why an entry's baseline cannot be stated, if so.
func doubt(e *store.Entry) string {
	switch b := e.Baseline(); {
	case e.Err != nil:
		return e.Err.Error()
	case e.Opaque:
		return "the folder is gone, and its checksums with it"
	case e.Kind == store.Folder && e.Blind():
		return "its inventory is damaged, so what it should hold is not known"
	case e.Kind != store.File || e.IsNew():
		return ""
	case b.Conflict:
		return "its sidecar, inventory and ledger do not agree"
	case !b.Known:
		return "its sidecar is damaged, and nothing else holds its checksums"
	}
	return ""
}

// mimeOf returns the recorded media type, from whichever witness is left.
func mimeOf(e *store.Entry) string {
	switch {
	case e.Record != nil:
		return e.Record.Info.MIME
	case e.Listed != nil:
		return e.Listed.MIME
	}
	return e.Row.MIME
}
