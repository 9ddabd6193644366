package mp4

import (
	"slices"
	"strings"

	"github.com/techmd/techmd/formats/internal/field"
	"github.com/techmd/techmd/formats/internal/source"
)

// A kind is one of the formats that share the box structure.
type kind struct{ format, mime, soundMIME string }

var (
	kindMP4       = kind{"MP4", "video/mp4", "audio/mp4"}
	kindQuickTime = kind{"QuickTime", "video/quicktime", "video/quicktime"}
	kind3GP       = kind{"3GP", "video/3gpp", "audio/3gpp"}
	kind3G2       = kind{"3G2", "video/3gpp2", "audio/3gpp2"}

	// foreignBrands mark still images and raw files, some of which also claim "isom".
	foreignBrands = []string{
		"mif1", "mif2", "msf1", "miaf", "heic", "heix", "heim", "heis", "hevc", "hevx", "avif", "avis", "avci",
		"crx ", "jp2 ", "jpx ", "jpm ", "jph ", "mjp2", "mj2s", "jxl ", "jxs ",
	}
	soundBrands = []string{"M4A ", "M4B ", "M4P ", "F4A ", "F4B "}
	// movieBrands are matched as prefixes.
	movieBrands = []string{"iso", "mp4", "mp7", "avc1", "M4", "F4", "f4v", "dash", "cmf", "MSNV", "XAVC", "mmp4", "isml", "piff", "NDA", "NDS", "NDX", "FACE", "dby1"}
)

func brandKind(brand string) (kind, bool) {
	switch {
	case brand == "qt  " || brand == "mqt ":
		return kindQuickTime, true
	case strings.HasPrefix(brand, "3g2"):
		return kind3G2, true
	case strings.HasPrefix(brand, "3g"):
		return kind3GP, true
	}
	return kindMP4, slices.ContainsFunc(movieBrands, func(p string) bool { return strings.HasPrefix(brand, p) })
}

// classify reads the ftyp box at the start of head. The first brand that names a movie format decides.
func classify(head field.BE) (k kind, known bool) {
	end := int(min(head.U32(0), int64(len(head))))
	for off := 8; off+4 <= end; off += 4 {
		if off == 12 { // the minor version
			continue
		}
		brand := head.Tag(off)
		if slices.Contains(foreignBrands, brand) {
			return kind{}, false
		}
		if !known {
			k, known = brandKind(brand)
		}
	}
	return k, known
}

// Match reports whether the file is an MP4, QuickTime or 3GPP movie.
func Match(f *source.File, head []byte) bool {
	if len(head) < 8 {
		return false
	}
	if string(head[4:8]) == "ftyp" {
		_, known := classify(head)
		return known
	}
	// Early QuickTime has no ftyp. Prose may have "free" or "wide" in the right
	// place, but then the length before it is made of letters and leads nowhere.
	b := field.BE(head)
	for off, n := int64(0), 0; n < 8; n++ {
		size := b.U32(0)
		switch b.Tag(4) {
		case "moov", "mdat":
			return off > 0 || b[0] < '\t' || f.Has(off, size)
		case "free", "skip", "wide", "pnot", "PICT", "junk":
		default:
			return false
		}
		if size < 8 {
			return false
		}
		off += size
		b = f.UpTo(off, 8)
	}
	return false
}
