package bagit

import (
	"bufio"
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"time"

	"github.com/techmd/techmd/fixity"
	"github.com/techmd/techmd/internal/checklist"
	"github.com/techmd/techmd/internal/version"
)

// Element is one statement of bag-info.txt.
type Element struct{ Label, Value string }

// ParseElement reads "Label: value" or "Label=value".
func ParseElement(text string) (Element, error) {
	i := strings.IndexAny(text, ":=")
	e := Element{strings.TrimSpace(text[:max(i, 0)]), strings.TrimSpace(text[i+1:])}
	if e.Label == "" || strings.ContainsAny(e.Label, "\r\n") {
		return e, fmt.Errorf(`%q is not "Label: value"`, text)
	}
	if strings.EqualFold(e.Label, "Payload-Oxum") {
		return e, fmt.Errorf("%s is measured, and cannot be given", e.Label)
	}
	return e, nil
}

// writeTags writes the tag files, and then the manifests of those.
func writeTags(ctx context.Context, dest string, plan Plan, payload oxum) error {
	type tagFile struct {
		name  string
		write func(io.Writer)
	}
	tags := []tagFile{
		{declarationName, func(w io.Writer) { fmt.Fprint(w, "BagIt-Version: 1.0\nTag-File-Character-Encoding: UTF-8\n") }},
		{infoName, func(w io.Writer) { writeInfo(w, plan, payload) }},
	}
	for _, a := range plan.Algorithms.List() {
		tags = append(tags, tagFile{"manifest-" + a.String() + ".txt", func(w io.Writer) { writeManifest(w, payloadName+"/", plan.Files, a) }})
	}

	written := make([]*File, len(tags))
	sources := make([]checklist.Source, len(tags))
	faults := make([]error, len(tags))
	for i, tag := range tags {
		written[i] = &File{Path: tag.name}
		sources[i] = checklist.Source{
			Path: filepath.Join(dest, tag.name), Algorithms: plan.Algorithms,
			Done: func(_ int64, found checklist.Digests, err error) { written[i].digests, faults[i] = found.Digests, err },
		}
		if err := writeFile(sources[i].Path, tag.write); err != nil {
			return err
		}
	}
	// From the cache, which holds what was written; verifyCopy then asks the device.
	err := checklist.Reading{Cached: true}.Digest(ctx, slices.Values(sources))
	if err = errors.Join(append(faults, err)...); err != nil {
		return err
	}
	for _, a := range plan.Algorithms.List() {
		if err := writeFile(filepath.Join(dest, "tagmanifest-"+a.String()+".txt"), func(w io.Writer) { writeManifest(w, "", written, a) }); err != nil {
			return err
		}
	}
	return nil
}

func writeManifest(w io.Writer, prefix string, files []*File, a fixity.Algorithm) {
	for _, f := range files {
		fmt.Fprintf(w, "%s  %s%s\n", f.digests.Get(a), prefix, pathEncoder.Replace(f.Path))
	}
}

func writeInfo(w io.Writer, plan Plan, payload oxum) {
	elements := slices.Clone(plan.Info)
	for _, own := range []Element{
		{"Bag-Software-Agent", "techmd " + version.Number},
		{"Bagging-Date", plan.Date.UTC().Format(time.DateOnly)},
		{"Payload-Oxum", fmt.Sprintf("%d.%d", payload.bytes, payload.files)},
	} {
		if !slices.ContainsFunc(plan.Info, func(e Element) bool { return strings.EqualFold(e.Label, own.Label) }) {
			elements = append(elements, own)
		}
	}
	for _, e := range elements {
		// Further lines are indented, so that none can pass for another element.
		lines := strings.FieldsFunc(e.Value, func(r rune) bool { return r == '\n' || r == '\r' })
		fmt.Fprintln(w, strings.ToValidUTF8(e.Label+": "+strings.Join(lines, "\n  "), "\ufffd"))
	}
}

// writeFile makes a new file. Its writer keeps the first error, so write need not check.
func writeFile(path string, write func(io.Writer)) error {
	f, err := os.OpenFile(path, os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o666)
	if err != nil {
		return err
	}
	w := bufio.NewWriter(f)
	write(w)
	return syncAndClose(f, w.Flush())
}
