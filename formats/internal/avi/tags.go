package avi

import (
	"strings"
	"time"

	"github.com/techmd/techmd/formats/internal/source"
)

// dateLayouts are the forms that cameras give IDIT.
var dateLayouts = []string{"Mon Jan 2 15:04:05 2006", "2006:01:02 15:04:05", "2006/01/02 15:04:05", "2006-01-02 15:04:05", "2006/01/02/ 15:04:05", "2006-01-02T15:04:05"}

func (p *parser) readTag(c chunk) {
	if c.name != "INFO" {
		p.setTag(c)
		return
	}
	for item := range p.children(c, nil) {
		p.setTag(item)
	}
}

func (p *parser) setTag(c chunk) {
	if c.cut {
		return
	}
	switch c.name {
	case "ISFT":
		p.f.Capture().Software = source.Text(p.read(c))
	case "IDIT":
		text := strings.Join(strings.Fields(source.Text(p.read(c))), " ")
		for _, layout := range dateLayouts {
			if t, err := time.Parse(layout, text); err == nil && t.Year() > 0 {
				p.f.Capture().Created = t.Format("2006-01-02T15:04:05")
				return
			}
		}
		p.f.Warn(source.BadDate, c.start, "the date %q cannot be read", text)
	case "ISMP":
		p.timecode = source.Text(p.read(c))
	}
}
