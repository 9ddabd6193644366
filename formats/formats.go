// Package formats turns bytes into facts: it identifies a file by its
// signature, reads its headers and checks its structure.
package formats

import (
	"io"
	"slices"
	"strings"

	"github.com/techmd/techmd/formats/internal/source"
	"github.com/techmd/techmd/formats/media"
)

// Options holds what the caller knows about a file besides its bytes.
type Options struct {
	// Extension, with or without its dot, is compared with the content. It
	// never decides the type.
	Extension string
}

// A parser reads one family of formats.
type parser struct {
	// match looks at the file's first bytes, and may read further through f.
	// It reports nothing.
	match func(f *source.File, head []byte) bool
	parse func(f *source.File)
	// extensions promise this family: other content under one is damage.
	extensions []string
	// tolerated extensions are usual for this family but promise nothing.
	tolerated []string
	// generic marks a family, such as text, that is no stand-in for promised
	// media and has no extension of its own to insist on.
	generic bool
}

// parsers are tried in order, those with the weakest signatures last.
var parsers = slices.Concat(imageParsers, containerParsers, documentParsers, streamParsers, textParsers)

const unknownMIME = "application/octet-stream"

// Parse describes the size bytes of r. Faults in the content are problems in
// the result; the error is only ever one of reading.
func Parse(r io.ReaderAt, size int64, opts Options) (media.Info, error) {
	f := source.New(r, size)
	defer f.Release()
	extension := strings.ToLower(strings.TrimPrefix(opts.Extension, "."))
	p := identify(f)
	if p == nil {
		f.Info.MIME, f.Info.Status = unknownMIME, media.Unknown
	} else {
		guarded(p, f)
	}
	if err := f.Err(); err != nil {
		return media.Info{Status: media.Unreadable}, err
	}
	checkExtension(f, p, extension)
	if c := f.Info.Capture; c != nil && *c == (media.Capture{}) {
		f.Info.Capture = nil
	}
	return *f.Info, nil
}

func identify(f *source.File) *parser {
	head := f.UpTo(0, source.HeadSize)
	for i := range parsers {
		if len(head) > 0 && parsers[i].match(f, head) {
			return &parsers[i]
		}
	}
	return nil
}

// guarded keeps a fault in one parser from ending a run over many files.
func guarded(p *parser, f *source.File) {
	defer func() {
		if r := recover(); r != nil {
			f.Damage("parser-failed", source.NoOffset, "techmd failed on this file (%v); please report it", r)
		}
	}()
	p.parse(f)
}

func checkExtension(f *source.File, found *parser, extension string) {
	if extension == "" || found != nil && (slices.Contains(found.extensions, extension) || slices.Contains(found.tolerated, extension)) {
		return
	}
	promised := slices.ContainsFunc(parsers, func(p parser) bool { return slices.Contains(p.extensions, extension) })
	switch {
	case found != nil && !found.generic:
		f.Warn("wrong-extension", source.NoOffset, "the name ends in .%s but the content is %s", extension, f.Info.Format)
	case promised && f.Size == 0:
		f.Damage("empty", 0, "the name ends in .%s but the file is empty", extension)
	case promised:
		f.Damage("unrecognized", 0, "the name ends in .%s but the content is no known media format", extension)
	}
}
