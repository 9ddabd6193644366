package xmp

import (
	"bytes"
	"encoding/xml"
	"unicode/utf8"
)

// Simple returns the texts of the named properties of one namespace, each ""
// where the packet lacks it. What came before an error is given too.
func Simple(packet []byte, space string, names ...string) ([]string, error) {
	texts := make([]string, len(names))
	packet = asUTF8(packet, utf8.Valid(packet))
	if !bytes.Contains(packet, []byte(space)) {
		return texts, nil
	}
	found := values{}
	for _, name := range names {
		found[xml.Name{Space: space, Local: name}] = nil
	}
	err := found.collect(packet[:min(len(packet), MaxPacket)])
	for i, name := range names {
		if items := found[xml.Name{Space: space, Local: name}]; len(items) > 0 {
			texts[i] = items[0]
		}
	}
	return texts, err
}
