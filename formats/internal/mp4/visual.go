package mp4

import (
	"github.com/techmd/techmd/formats/internal/codec/colour"
	"github.com/techmd/techmd/formats/internal/essence"
	"github.com/techmd/techmd/formats/media"
)

const visualEntrySize = 78

// codingName returns the code of a sample description, looking behind encryption.
func (m *movie) codingName(entry, extensions box) string {
	if original := m.fields(m.find(m.find(extensions, "sinf"), "frma"), 4); len(original) == 4 {
		return string(original)
	}
	return entry.name
}

func (m *movie) video(t *track) media.Video {
	h, extensions := m.fields(t.entry, visualEntrySize), t.entry.skip(visualEntrySize)
	name := m.codingName(t.entry, extensions)
	v := essence.FourCC(name)
	v.Width, v.Height = int64(h.U16(24)), int64(h.U16(26))
	if name == "raw " {
		essence.SetRGB(&v, h.U16(74))
	}
	var config []byte
	for b := range m.extras(extensions) {
		switch b.name {
		case "avcC", "hvcC", "av1C", "vpcC", "glbl":
			config = m.read(b)
		case "esds":
			d := parseDescriptor(m.read(b))
			config = d.config
			if codec, ok := objectTypes[d.objectType]; ok {
				v.Codec = codec
			}
		case "pasp":
			if p := m.fields(b, 8); p.U32(0) > 0 && p.U32(4) > 0 {
				v.PixelAspect = float64(p.U32(0)) / float64(p.U32(4))
			}
		case "fiel":
			if p := m.fields(b, 2); p.U8(0) == 1 {
				v.Interlaced = new(false)
			} else if p.U8(0) == 2 {
				v.Interlaced, v.FieldOrder = new(true), essence.FieldOrder(p.U8(1))
			}
		case "colr":
			if p := m.fields(b, 10); p.Tag(0) == "nclc" || p.Tag(0) == "nclx" {
				colour.Set(&v, p.U16(4), p.U16(6), p.U16(8))
			}
		}
	}
	// The track header gives the size on screen. Where it only repeats the stored size, the bitstream knows better.
	if t.width == float64(v.Height) && t.height == float64(v.Width) { // given after rotation
		t.width, t.height = t.height, t.width
	}
	var shown float64
	if t.width > 0 && t.height > 0 {
		shown = t.width / t.height
	}
	if v.PixelAspect == 0 && t.width*float64(v.Height) != t.height*float64(v.Width) {
		v.AspectRatio = shown
	}
	v.FrameRate = t.rate(t.timescale)
	var frame []byte
	if name == t.entry.name && essence.ReadsFrame(v.Codec) {
		frame = m.firstSample(t, essence.FrameHead)
	}
	v = essence.Video(m.file, v, config, frame)
	essence.DefaultAspect(&v, shown)
	return v
}
