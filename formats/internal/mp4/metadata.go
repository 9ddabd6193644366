package mp4

import (
	"time"

	"github.com/techmd/techmd/formats/internal/essence"
	"github.com/techmd/techmd/formats/internal/field"
	"github.com/techmd/techmd/formats/internal/source"
	"github.com/techmd/techmd/formats/internal/timecode"
)

// setCreated takes the movie header's time: seconds since 1904, in UTC. Zero states none.
func (m *movie) setCreated(seconds, off int64) {
	const from1904To1970, to10000 = 2082844800, 255485145600
	switch c := m.f.Capture(); {
	case seconds == 0 || seconds == from1904To1970 || c.Created != "":
	case seconds < from1904To1970 || seconds >= to10000:
		// No movie file is older than 1970: the writer counted from another epoch, and which is a guess.
		m.f.Warn(source.BadDate, off, "the creation time, %d seconds after 1904, is impossible", seconds)
	default:
		c.Created = essence.UTC(time.Unix(seconds-from1904To1970, 0))
	}
}

func (m *movie) setItem(key string, value []byte) {
	text := source.Text(value)
	if text == "" {
		return
	}
	switch c := m.f.Capture(); key {
	case "\xA9mak", "com.apple.quicktime.make", "com.android.manufacturer":
		c.Make = text
	case "\xA9mod", "com.apple.quicktime.model", "com.android.model":
		c.Model = text
	case "\xA9too", "\xA9swr", "com.apple.quicktime.software", "encoder":
		c.Software = text
	case "com.apple.quicktime.creationdate":
		// This is the time of recording, with its offset; the header's is that of the last export.
		for _, layout := range []string{"2006-01-02T15:04:05Z0700", time.RFC3339} {
			if t, err := time.Parse(layout, text); err == nil && t.Year() > 0 {
				c.Created = t.Format(time.RFC3339)
				return
			}
		}
		m.f.Warn(source.BadDate, source.NoOffset, "the creation date %q cannot be read", text)
	}
}

func (m *movie) readUserData(udta box) {
	for b := range m.extras(udta) {
		if b.name == "meta" {
			m.readItems(b)
		} else if b.name[0] == 0xA9 {
			h := m.fields(b, source.MaxText)
			if text := h.From(4); h.Tag(4) == "data" {
				m.setItem(b.name, h.From(16))
			} else {
				m.setItem(b.name, text[:min(len(text), h.U16(0))])
			}
		}
	}
}

// readItems reads iTunes items, which are named by their box, and QuickTime's, which are numbered after a list of keys.
func (m *movie) readItems(meta box) {
	const maxKeys, maxKey, utf8Text = 1024, 64, 1
	if m.fields(meta, 4).U32(0) == 0 { // a full box in MP4, a plain one in QuickTime
		meta = meta.skip(4)
	}
	var keys []string
	for key := range m.extras(m.find(meta, "keys").skip(8)) {
		if keys = append(keys, string(m.fields(key, maxKey))); len(keys) == maxKeys {
			break
		}
	}
	for item := range m.extras(m.find(meta, "ilst")) {
		key := item.name
		if n := field.BE(key).U32(0); n >= 1 && n <= int64(len(keys)) {
			key = keys[n-1]
		}
		if data := m.find(item, "data"); m.fields(data, 4).U32(0) == utf8Text {
			m.setItem(key, m.fields(data.skip(8), source.MaxText))
		}
	}
}

// startTimecode reads a timecode track, whose first sample is a frame number.
func (m *movie) startTimecode(t *track) string {
	const dropFrame, counter = 1, 8
	h, sample := m.fields(t.entry, 26), field.BE(m.firstSample(t, 4))
	if len(sample) < 4 || h.U32(12)&counter != 0 {
		return ""
	}
	return timecode.FromFrames(int64(int32(sample.U32(0))), h.U8(24), h.U32(12)&dropFrame != 0)
}
