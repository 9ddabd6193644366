package policy

import (
	"cmp"
	"slices"
	"strings"

	"github.com/techmd/techmd/formats/media"
	"github.com/techmd/techmd/internal/phrase"
)

// neighbours is how many pages a page is compared with. With four, the two
// cameras of a book scanner, which take turns, each have a like page among them.
const neighbours = 4

// traits are what should stay the same from one page to the next.
var traits = []struct {
	name phrase.Text
	of   func(*media.Info) phrase.Text
}{
	{phrase.New("resolution"), func(i *media.Info) phrase.Text { return PPI(i.Image) }},
	{phrase.New("depth"), func(i *media.Info) phrase.Text {
		return phrase.Join(" ", measured(Depth(i.Image), "bit"), phrase.Literal(colorSpace(i.Image)))
	}},
	{phrase.New("colour profile"), func(i *media.Info) phrase.Text { return stated(Profile(i.Image)) }},
	{phrase.New("device"), func(i *media.Info) phrase.Text { return stated(Device(i)) }},
}

// Device returns the make and model that a file states.
func Device(info *media.Info) string {
	c := cmp.Or(info.Capture, &media.Capture{})
	if strings.HasPrefix(c.Model, c.Make) {
		return c.Model
	}
	return strings.TrimSpace(c.Make + " " + c.Model)
}

// outliers finds each page that differs from all its neighbours, where three in four of them agree.
func outliers(shelf []*File) (findings []Finding) {
	pages := slices.DeleteFunc(slices.Clone(shelf), func(f *File) bool { return f.Info == nil || f.Info.Image == nil || f.isDamaged() })
	if len(pages) < 3 {
		return nil
	}
	values := make([]string, len(pages))
	for _, trait := range traits {
		for i, f := range pages {
			values[i] = trait.of(f.Info).String()
		}
		for i, f := range pages {
			from := max(0, min(i-neighbours/2, len(pages)-neighbours-1))
			window := values[from:min(len(pages), from+neighbours+1)]
			if occurrences(window, values[i]) > 1 {
				continue
			}
			for j, usual := range window {
				if usual != values[i] && 4*occurrences(window, usual) >= 3*(len(window)-1) {
					findings = append(findings, newFinding(Outlier, f.Path, phrase.New("%s (%s)", trait.of(f.Info), trait.name),
						phrase.New("%s, as its neighbours have", trait.of(pages[from+j].Info))))
					break
				}
			}
		}
	}
	return findings
}

func occurrences(list []string, value string) (n int) {
	for _, each := range list {
		if each == value {
			n++
		}
	}
	return n
}
