// Package record is what techmd knows about one file: the content of a sidecar.
package record

import (
	"time"

	"github.com/techmd/techmd/fixity"
	"github.com/techmd/techmd/formats/media"
	"github.com/techmd/techmd/internal/schema/xsd"
)

// Record is one file's baseline and description.
type Record struct {
	Name     string // within its folder; any bytes that the file system allows
	Size     int64
	ModTime  time.Time
	Digests  fixity.Digests
	Info     media.Info
	Supplied Supplied
	// Generated marks a document or report that techmd wrote. It is audited, but is never the content of a package.
	Generated bool
	Recorded  time.Time // when this baseline was made
	Events    []Event   // changes of baseline, oldest first
}

// Supplied is the capture data that the settings give for files that do not state it.
type Supplied struct {
	Producer string `json:"producer,omitempty"`
	Make     string `json:"make,omitempty"`
	Model    string `json:"model,omitempty"`
}

// Supply gives a picture, sound or video file the capture data of the settings,
// and reports whether that changed the record. Settings that are absent change
// nothing, because a folder may travel without them.
func (r *Record) Supply(s Supplied) bool {
	isMedia := r.Info.Image != nil || r.Info.Audio != nil || r.Info.Video != nil
	if !isMedia || s == (Supplied{}) || s == r.Supplied {
		return false
	}
	r.Supplied = s
	return true
}

// Created returns an xsd:dateTime: the one that the file states, else its modification time in UTC.
func (r *Record) Created() string {
	if c := r.Info.Capture; c != nil && xsd.IsDateTime(c.Created) {
		return c.Created
	}
	return r.ModTime.UTC().Format(time.RFC3339)
}

// Checksum picks the digest for a METS file element: MD5 where it was
// computed, else the most usual other. XXH3 is not legal there.
func Checksum(d fixity.Digests) (fixity.Algorithm, string) {
	for _, a := range [...]fixity.Algorithm{fixity.MD5, fixity.SHA256, fixity.SHA512, fixity.SHA384, fixity.SHA1} {
		if sum := d.Get(a); sum != "" {
			return a, sum
		}
	}
	return fixity.MD5, ""
}
