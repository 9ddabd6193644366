package rules

import (
	"fmt"
	"slices"
	"strings"

	"github.com/techmd/techmd/fixity"
	"github.com/techmd/techmd/formats/media"
)

// algorithmOf returns the algorithm of a checksum claim, if the engine has it.
func algorithmOf(c claim) (fixity.Algorithm, bool) {
	if c.property != checksum {
		return 0, false
	}
	a, err := fixity.ParseAlgorithm(c.algorithm)
	return a, err == nil
}

// compare sets what a document states beside what a file holds.
func (run *fileCheck) compare(e *entry, stated []claim, f *facts, digests fixity.Digests) {
	// A value that stands in several records is judged once.
	type statement struct {
		property         *property
		value, algorithm string
	}
	seen := map[statement]bool{}
	stated = slices.DeleteFunc(stated, func(c claim) bool {
		key := statement{c.property, strings.ToLower(c.value), letters(c.algorithm)}
		repeated := seen[key]
		seen[key] = true
		return repeated
	})
	matched := run.compareDigests(e, stated, digests)
	if !e.aside {
		run.counts.Read++
		run.counts.Bytes += f.size
		if matched {
			run.counts.Matched++
		}
	}
	if f.Status == media.Damaged {
		cause := "its structure is broken"
		if i := slices.IndexFunc(f.Problems, func(p media.Problem) bool { return p.Severity == media.Error }); i >= 0 {
			cause = f.Problems[i].Message
		}
		run.fail(fileDamaged, e.line, "%.200q is damaged: %s", e.href, cause)
	}
	var unconfirmed []string
	for _, c := range stated {
		switch c.property {
		case checksum:
			if _, computed := algorithmOf(c); !computed && matched {
				unconfirmed = append(unconfirmed, fmt.Sprintf("%.40s checksum", c.algorithm))
			}
		case fileSize:
			if size, ok := integer(c.value); !ok || size != f.size {
				run.fail(fileSizeRule, c.line, "%.200q has %d bytes, not %.40s", e.href, f.size, c.value)
			}
		case mimeClaim:
			if f.Status != media.Damaged && !typeAgrees(c.value, f.MIME) {
				run.fail(fileType, c.line, "%.200q is %s, not %.80s", e.href, f.MIME, c.value)
			}
		default:
			if found, agrees := c.property.compare(c.value, f); found == "" {
				unconfirmed = append(unconfirmed, c.property.name)
			} else if !agrees {
				run.fail(fileProperty, c.line, "the %s is stated as %.80s, but %.200q has %.80s", c.property.name, c.value, e.href, found)
			}
		}
	}
	if slices.Sort(unconfirmed); len(unconfirmed) > 0 && f.Status != media.Damaged {
		run.fail(fileUnconfirmed, e.line, "%.200q does not confirm the stated %s", e.href, strings.Join(slices.Compact(unconfirmed), ", "))
	}
}

// compareDigests reports whether a checksum was compared, and all those compared match.
func (run *fileCheck) compareDigests(e *entry, stated []claim, digests fixity.Digests) bool {
	var unknown *claim
	compared, matched := false, true
	for i, c := range stated {
		if a, ok := algorithmOf(c); ok {
			if compared = true; !strings.EqualFold(digests.Get(a), c.value) {
				matched = false
				run.fail(fileChecksum, c.line, "the %s of %.200q is %s, not %.140s", a.Label(), e.href, digests.Get(a), c.value)
			}
		} else if c.property == checksum {
			unknown = &stated[i]
		}
	}
	switch {
	case compared:
	case unknown != nil:
		run.fail(fileAlgorithm, unknown.line, "the checksum of %.200q was not verified: its algorithm is %.40q", e.href, unknown.algorithm)
	case !e.aside:
		run.fail(fileNoChecksum, e.line, "the document gives no checksum for %.200q", e.href)
	}
	return compared && matched
}

// typeAgrees is strict only as far as the content shows its type.
func typeAgrees(stated, found string) bool {
	want, known := lookUpMIME(stated)
	got, _ := lookUpMIME(found)
	switch {
	case want.usual == got.usual, want.usual == "application/octet-stream":
		return true
	case want.parsed:
		return want.usual == "image/tiff" && got.usual == "image/x-adobe-dng"
	case !got.parsed: // text, or unknown; such as a server's error page saved as a picture
		medium, kind, _ := strings.Cut(want.usual, "/")
		textual := strings.HasSuffix(kind, "+xml") || kind == "x-portable-anymap" || kind == "vnd.dxf"
		return got.usual == "application/octet-stream" || textual || medium != "image" && medium != "audio" && medium != "video"
	}
	// Camera raw files are built on TIFF, and some containers on MP4.
	return got.usual == "image/tiff" && strings.HasPrefix(want.usual, "image/x-") ||
		got.usual == "video/mp4" && (strings.Contains(want.usual, "/3gpp") || want.usual == "video/mj2") ||
		!known && strings.HasPrefix(want.usual, found[:strings.IndexByte(found, '/')+1]) // mime-type has warned of it
}
