// Package xmp reads from an XMP packet what a file's own tags leave unsaid
// about its capture. It resolves no entity and follows no reference.
package xmp

import (
	"bytes"
	"encoding/xml"
	"errors"
	"io"
	"strings"
	"unicode/utf8"

	"github.com/techmd/techmd/formats/internal/region"
	"github.com/techmd/techmd/formats/internal/source"
	"github.com/techmd/techmd/formats/media"
)

// MaxPacket is how much of a packet is read.
const MaxPacket = 1 << 20

// Read fills the empty fields of f's capture record. A packet that names none
// of them is not parsed.
func Read(f *source.File, r region.Region) {
	packet := r.UpTo(0, MaxPacket)
	cut := r.Size > MaxPacket
	// The limit may fall inside a character, and so may not decide the encoding.
	sample := packet
	if cut {
		sample = packet[:bytes.LastIndexByte(packet, '>')+1]
	}
	packet = asUTF8(packet, utf8.Valid(sample))

	capture, camera := f.Capture(), media.Camera{}
	if capture.Camera != nil {
		camera = *capture.Camera
	}
	found := values{}
	for _, p := range properties {
		if p.field(capture, &camera).empty() && mentions(packet, p.local) {
			found[xml.Name{Space: p.space, Local: p.local}] = nil
		}
	}
	var err error
	if len(found) > 0 {
		err = found.collect(packet)
	}
	switch {
	case cut && (err != nil || len(found) == 0):
		f.Warn(source.Limit, r.Place(0), "only the first %d of the XMP packet's %d bytes were read", MaxPacket, r.Size)
	case errors.Is(err, io.EOF):
		f.Warn(source.BadTag, r.Place(0), "the XMP packet has no RDF element")
	case err != nil:
		f.Warn(source.BadTag, r.Place(0), "the XMP packet was read only in part: %.200v", err)
	}

	for _, p := range properties {
		items, field := found[xml.Name{Space: p.space, Local: p.local}], p.field(capture, &camera)
		if len(items) == 0 || !field.empty() || field.set(items) {
			continue
		}
		code := source.BadTag
		if _, isDate := field.(date); isDate {
			code = source.BadDate
		}
		f.Warn(code, r.Place(0), "XMP's %s, %.40q, cannot be used and is left out", p.local, strings.Join(items, "; "))
	}
	if camera != (media.Camera{}) {
		capture.Camera = &camera
	}
}

// mentions reports whether the packet may have an element or attribute of that local name.
func mentions(packet []byte, local string) bool {
	for {
		i := bytes.Index(packet, []byte(local))
		if i < 0 || i+len(local) == len(packet) {
			return false
		}
		if i > 0 && (packet[i-1] == ':' || packet[i-1] == '<') && strings.IndexByte(">= \t\r\n", packet[i+len(local)]) >= 0 {
			return true
		}
		packet = packet[i+len(local):]
	}
}
