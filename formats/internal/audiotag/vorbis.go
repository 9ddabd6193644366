package audiotag

import (
	"bytes"
	"cmp"
	"encoding/binary"
	"strings"

	"github.com/techmd/techmd/formats/internal/source"
)

const maxComments = 10_000

// ReadVorbis reads the Vorbis comments in size bytes at off, and their vendor string.
func ReadVorbis(f *source.File, off, size int64) (tags Tags, vendor string) {
	at, end := off, off+size
	number := func() (int64, bool) {
		n, ok := f.Uint32(at, binary.LittleEndian)
		at += 4
		return int64(n), ok && at <= end
	}
	text := func() ([]byte, bool) {
		n, ok := number()
		if at += n; !ok || at > end {
			return nil, false
		}
		return f.UpTo(at-n, min(n, source.MaxText)), true
	}
	name, _ := text()
	count, ok := number()
	for i := int64(0); ok && i < count; i++ {
		if i == maxComments {
			f.Warn(source.Limit, off, "only the first %d of %d comments were read", maxComments, count)
			break
		}
		var comment []byte
		comment, ok = text()
		key, value, _ := bytes.Cut(comment, []byte("="))
		switch strings.ToUpper(string(key[:min(len(key), 16)])) {
		case "DATE":
			tags.Created = cmp.Or(tags.Created, Date(f, off, "the DATE comment", source.Text(value)))
		case "ENCODER":
			tags.Software = cmp.Or(tags.Software, source.Text(value))
		case "ENCODED-BY", "ENCODED_BY", "ENCODEDBY":
			tags.Producer = cmp.Or(tags.Producer, source.Text(value))
		}
	}
	if !ok {
		f.Warn(source.BadTag, off, "a Vorbis comment runs past the end of its block")
	}
	return tags, source.Text(name)
}
