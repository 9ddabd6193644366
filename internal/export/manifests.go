package export

import (
	"cmp"
	"context"
	"fmt"
	"io"
	"strconv"
	"strings"
	"time"
	"unicode/utf8"

	"github.com/techmd/techmd/fixity"
	"github.com/techmd/techmd/fixity/manifest"
	"github.com/techmd/techmd/internal/names"
	"github.com/techmd/techmd/internal/pipeline"
	"github.com/techmd/techmd/internal/record"
	"github.com/techmd/techmd/internal/store"
	"github.com/techmd/techmd/internal/textfile"
)

func sumOf(a fixity.Algorithm) func(*exporter, context.Context, io.Writer) error {
	return func(x *exporter, ctx context.Context, w io.Writer) error {
		return x.manifest(ctx, manifest.NewSumWriter(w, a), fixity.SetOf(a))
	}
}

func (x *exporter) hashdeep(ctx context.Context, w io.Writer) error {
	set := cmp.Or(x.Digests, pipeline.DefaultDigests) & fixity.SetOf(fixity.MD5, fixity.SHA1, fixity.SHA256)
	out, err := manifest.NewHashdeepWriter(w, set)
	if err != nil {
		return fmt.Errorf("%w: choose with --digests", err)
	}
	return x.manifest(ctx, out, set)
}

func (x *exporter) manifest(ctx context.Context, out *manifest.Writer, set fixity.Set) error {
	err := x.each(ctx, func(e *store.Entry, b store.Baseline) error {
		if lacking := set &^ b.Digests.Algorithms(); lacking != 0 {
			return fmt.Errorf("%s: its %s was never recorded (it has %s); techmd scan --digests %s checks the files and adds it",
				names.Display(e.Path), listOf(lacking), listOf(b.Digests.Algorithms()), listOf(set|b.Digests.Algorithms()&^fixity.SetOf(fixity.XXH3)))
		}
		return out.Write(manifest.Entry{Path: e.Path, Size: b.Size, Digests: b.Digests})
	})
	if err != nil {
		return err
	}
	return out.Flush()
}

func listOf(set fixity.Set) string {
	var list []string
	for _, a := range set.List() {
		list = append(list, a.String())
	}
	return strings.Join(list, ",")
}

func (x *exporter) table(ctx context.Context, w io.Writer) error {
	out := textfile.NewCSVWriter(w)
	err := out.Write("path", "size", "mime", "modified", "recorded", "md5", "sha1", "sha256", "sha384", "sha512", "xxh3", "encoded_path")
	if err != nil {
		return err
	}
	err = x.each(ctx, func(e *store.Entry, b store.Baseline) error {
		var modified, recorded, encoded string
		if e.Record != nil {
			modified, recorded = timeCell(e.Record.ModTime), timeCell(e.Record.Recorded)
		}
		if !utf8.ValidString(e.Path) || strings.ContainsAny(e.Path, "\r\n\\") {
			encoded = record.Href(e.Path)
		}
		d := b.Digests
		return out.Write(e.Path, strconv.FormatInt(b.Size, 10), mimeOf(e), modified, recorded, d.MD5, d.SHA1, d.SHA256, d.SHA384, d.SHA512, d.XXH3, encoded)
	})
	if err != nil {
		return err
	}
	return out.Flush()
}

func timeCell(t time.Time) string {
	if t.IsZero() {
		return ""
	}
	return t.UTC().Format(time.RFC3339)
}
