// Package use says what a file is for, from the folder that holds it, and
// which files are versions of one page.
package use

import (
	"slices"
	"strings"

	"github.com/techmd/techmd/formats/media"
)

// Use is a version's purpose. Each profile maps these to its own words.
type Use string

// The uses. None marks files that the settings leave out of a package.
const (
	Master  Use = "master"
	Raw     Use = "raw"
	High    Use = "high"
	Medium  Use = "medium"
	Low     Use = "low"
	Preview Use = "preview"
	Service Use = "service"
	None    Use = "none"
)

var uses = []Use{Master, Raw, High, Medium, Low, Preview, Service, None}

// Rank orders uses from the master down. An empty use comes last.
func (u Use) Rank() int { return rank(uses, u) }

// Kind is the medium of a file's content.
type Kind string

// The kinds. OCR is text read from a page's image.
const (
	Image  Kind = "image"
	Audio  Kind = "audio"
	Video  Kind = "video"
	Text   Kind = "text"
	OCR    Kind = "ocr"
	ThreeD Kind = "3d"
)

var kinds = []Kind{Image, Audio, Video, Text, OCR, ThreeD}

// Rank orders kinds as a document lists them. An empty kind comes last.
func (k Kind) Rank() int { return rank(kinds, k) }

func rank[T comparable](list []T, v T) int {
	if i := slices.Index(list, v); i >= 0 {
		return i
	}
	return len(list)
}

// KindOf returns the medium of what a parser found, or "" if it is none of them.
func KindOf(info *media.Info) Kind {
	switch {
	case info.Video != nil:
		return Video
	case info.Audio != nil:
		return Audio
	case info.Image != nil:
		return Image
	case info.Text != nil, info.Document != nil, info.MIME == "application/pdf":
		return Text
	}
	// A damaged file may have a type and nothing else.
	top, _, _ := strings.Cut(info.MIME, "/")
	if k := Kind(top); slices.Contains([]Kind{Image, Audio, Video, Text}, k) {
		return k
	}
	return ""
}
