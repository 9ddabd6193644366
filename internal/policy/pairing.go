package policy

import (
	"math"
	"path"
	"slices"

	"github.com/techmd/techmd/formats/media"
	"github.com/techmd/techmd/internal/phrase"
	"github.com/techmd/techmd/internal/use"
)

const (
	shapeSlack  = 0.02 // of the ratio of the sides
	lengthSlack = 0.5  // seconds, well over an encoder's padding
)

var (
	derivedUses = []use.Use{use.Raw, use.High, use.Medium, use.Low, use.Preview, use.Service}
	// fullSets are the uses that, once an object has any file of them, need one for every master.
	fullSets = []use.Use{use.Raw, use.High, use.Medium, use.Low}
)

// pairing compares masters with their other versions, object by object.
func (p *Policy) pairing(files []File, finished bool) (findings []Finding) {
	var versions []*File
	on := p.rules.Pairing
	for i := range files {
		if f := &files[i]; !f.aside && !f.Gone && (f.IsPage() && f.Use != "" || f.Use == use.Service) {
			versions = append(versions, f)
			on = on || f.Use == use.Master && (p.limitsOf(f).Derivatives != nil || p.limitsOf(f).AdvisedDerivatives != nil)
		}
	}
	if !on {
		return nil
	}
	for _, object := range groupBy(versions, func(f *File) string { return path.Dir(f.Key()) }) {
		pages := groupBy(object, func(f *File) string { return f.Key() })
		for _, page := range pages {
			findings = append(findings, compareVersions(page, finished)...)
		}
		if finished {
			findings = append(findings, p.missingVersions(object, pages)...)
		}
	}
	return findings
}

// masterOf returns the master among a page's versions, one of the same kind if there is one.
func masterOf(page []*File, kind use.Kind) (master *File) {
	for _, f := range page {
		if f.Use == use.Master && (master == nil || master.Content != kind && f.Content == kind) {
			master = f
		}
	}
	return master
}

func compareVersions(page []*File, finished bool) (findings []Finding) {
	for _, f := range page {
		master := masterOf(page, f.Content)
		switch {
		case f.Use == use.Master || !f.IsMedia():
		case master == nil:
			if finished {
				findings = append(findings, newFinding(Pairing, f.Path, phrase.New("no master"), phrase.New("a master of the same name")))
			}
		case f.Use == use.Raw || f.Info == nil || master.Info == nil || f.isDamaged() || master.isDamaged():
		default:
			if found, wanted, differ := difference(f, master); differ {
				findings = append(findings, newFinding(Pairing, f.Path, found, phrase.New("%s, as in %s", wanted, nameBeside(f, master))))
			}
		}
	}
	return findings
}

// difference compares a derivative's shape and length with its master's.
func difference(f, master *File) (found, wanted phrase.Text, differ bool) {
	own, its := f.Info, master.Info
	if own.Image != nil && its.Image != nil {
		// Rounding to whole pixels changes the shape of a small picture.
		slack := shapeSlack + 1/float64(max(1, min(own.Image.Width, own.Image.Height)))
		return Pixels(own.Image), phrase.New("the shape of %s", Pixels(its.Image)), math.Abs(shape(own.Image)/shape(its.Image)-1) > slack
	}
	// A preview of sound or video may be an excerpt.
	if a, b := own.Duration, its.Duration; a > 0 && b > 0 && f.Use != use.Preview && math.Abs(a-b) > lengthSlack {
		return phrase.Measure(a, "s"), phrase.Measure(b, "s"), true
	}
	if own.Video != nil && its.Video != nil {
		// With or without the blanking at its sides, one picture has two ratios, 2.3% apart.
		if a, b := own.Video.AspectRatio, its.Video.AspectRatio; a > 0 && b > 0 && math.Abs(a/b-1) > 2*shapeSlack {
			return phrase.Measure(a, ": 1"), phrase.Measure(b, ": 1"), true
		}
	}
	return found, wanted, false
}

// shape returns a picture's width over its height as it is shown, allowing for pixels that are not square.
func shape(img *media.Image) float64 {
	ratio := float64(img.Width) / float64(img.Height)
	if img.XPPI > 0 && img.YPPI > 0 {
		ratio *= img.YPPI / img.XPPI
	}
	if img.Orientation >= 5 {
		return 1 / ratio
	}
	return ratio
}

// Pixels returns a picture's size as it is shown.
func Pixels(img *media.Image) phrase.Text {
	width, height := upright(img)
	return phrase.Join(" × ", phrase.Number(width), phrase.Measure(height, "px"))
}

func (p *Policy) missingVersions(object []*File, pages [][]*File) (findings []Finding) {
	present, advised := map[scope]bool{}, map[scope]bool{}
	for _, f := range object {
		present[scope{f.Use, f.Content}] = true
	}
	for _, page := range pages {
		for _, master := range page {
			if master.Use != use.Master {
				continue
			}
			l := p.limitsOf(master)
			for _, u := range derivedUses {
				set, name := scope{u, master.Content}, phrase.Literal(string(u))
				switch {
				case slices.ContainsFunc(page, func(f *File) bool {
					return f.Use == u && (f.Content == master.Content || !slices.Contains(fullSets, u))
				}):
				case slices.Contains(l.Derivatives, u), present[set] && slices.Contains(fullSets, u):
					findings = append(findings, newFinding(Pairing, master.Path, phrase.New("no “%s” version", name), phrase.New("one of the same name")))
				case slices.Contains(l.AdvisedDerivatives, u) && !present[set] && !advised[set]:
					advised[set] = true
					findings = append(findings, newFinding(Pairing, path.Dir(master.Path), phrase.New("no “%s” version", name), phrase.New("one for each master")).asWarning())
				}
			}
		}
	}
	return findings
}
