package report

import (
	"cmp"
	"path"
	"slices"

	"github.com/techmd/techmd/internal/phrase"
	"github.com/techmd/techmd/internal/policy"
	"github.com/techmd/techmd/internal/use"
)

const (
	tilesInAPart = 250
	tilesUnfold  = 600 // up to which every part starts open
)

// Sheet is the contact sheet: a tile for each page, whatever versions it has, and one for each gap.
type Sheet struct {
	Parts []*Part
	Pages int
	// Omitted counts the pages that have a picture but no thumbnail, to keep the report small.
	Omitted int
}

// Part is a run of tiles from one folder.
type Part struct {
	Folder      string
	First, Last string
	Tiles       []*Tile
	Pages       int
	Marked      int // tiles with a finding
	Open        bool
}

// Tile is a page, or a gap between pages.
type Tile struct {
	Label  string
	Path   string
	Kind   use.Kind
	Mark   policy.Mark
	Reason phrase.Text // the rules that it breaks
	Gap    phrase.Text
	Anchor int
	Thumbnail
	// Run counts the pages that a plain tile stands for, the last of which is Until.
	Run   int
	Until string

	versions []*policy.File // the master first
	faithful bool           // its versions show the same thing
}

// IsMarked reports whether the tile has a finding.
func (t *Tile) IsMarked() bool { return t.Mark > policy.Uncovered }

// IsPlain reports whether the tile has nothing to show but its name.
func (t *Tile) IsPlain() bool { return t.omitted && !t.IsMarked() }

func newSheet(result *policy.Result, anchors map[string]int) (s Sheet) {
	byKey := map[string]*Tile{}
	var pages []*Tile
	for i := range result.Files {
		f := &result.Files[i]
		if !f.IsPage() {
			continue
		}
		t := byKey[f.Key()]
		if t == nil {
			t = &Tile{}
			byKey[f.Key()], pages = t, append(pages, t)
		}
		t.versions = append(t.versions, f)
	}
	for _, t := range pages {
		t.describe(result, anchors)
	}
	slices.SortFunc(pages, func(a, b *Tile) int {
		x, y := a.versions[0].Name, b.versions[0].Name
		return cmp.Or(use.Compare(path.Dir(x), path.Dir(y)), use.Compare(x, y))
	})
	s.Pages = len(pages)
	for i, t := range pages {
		folder := path.Dir(t.versions[0].Name)
		if n := len(s.Parts); n == 0 || s.Parts[n-1].Folder != folder || s.Parts[n-1].Pages == tilesInAPart {
			s.Parts = append(s.Parts, &Part{Folder: folder, First: t.Label, Open: s.Pages <= tilesUnfold || i == 0})
		}
		part := s.Parts[len(s.Parts)-1]
		// A gap in one version alone leaves the page on the sheet, and is among the findings.
		var previous *Tile
		if i > 0 && path.Dir(pages[i-1].versions[0].Name) == folder {
			previous = pages[i-1]
		}
		for _, f := range result.FindingsOf(t.Path) {
			if !f.Gap.IsZero() && !previous.standsInGap(t) {
				part.add(&Tile{Gap: f.Gap, Mark: policy.Failed, Anchor: anchors[f.Path]})
			}
		}
		part.add(t)
		part.Last, part.Pages = t.Label, part.Pages+1
	}
	return s
}

// standsInGap reports whether t, the tile before next, is that of a file whose absence is the gap.
func (t *Tile) standsInGap(next *Tile) bool {
	return t != nil && t.IsMarked() && t.versions[0].Use != next.versions[0].Use
}

// fold makes one tile of each run of plain ones.
func (p *Part) fold() {
	var tiles []*Tile
	for _, t := range p.Tiles {
		if n := len(tiles); n == 0 || !t.IsPlain() || !tiles[n-1].IsPlain() {
			tiles = append(tiles, t)
		}
		last := tiles[len(tiles)-1]
		last.Run, last.Until = last.Run+1, t.Label
	}
	p.Tiles = tiles
}

func (p *Part) add(t *Tile) {
	if p.Tiles = append(p.Tiles, t); t.IsMarked() {
		p.Marked++
	}
}

func (t *Tile) describe(result *policy.Result, anchors map[string]int) {
	slices.SortStableFunc(t.versions, func(a, b *policy.File) int { return a.Use.Rank() - b.Use.Rank() })
	lead := t.versions[0]
	t.Label, t.Path, t.Kind, t.Mark, t.faithful = path.Base(lead.Name), lead.Path, lead.Content, lead.Mark, true
	var rules []policy.Rule
	for _, f := range t.versions {
		if f.Mark > policy.Uncovered {
			t.Mark, t.Anchor = max(t.Mark, f.Mark), cmp.Or(t.Anchor, anchors[f.Path])
		}
		for _, found := range result.FindingsOf(f.Path) {
			if found.Gap.IsZero() && !slices.Contains(rules, found.Kind()) {
				rules = append(rules, found.Kind())
			}
		}
	}
	for _, rule := range policy.Rules() {
		if slices.Contains(rules, rule) && t.Reason.IsZero() {
			t.Reason = rule.Title()
		}
	}
	if len(rules) > 1 {
		t.Reason = phrase.Join(" +", t.Reason, phrase.Number(len(rules)-1))
	}
	t.faithful = !slices.Contains(rules, policy.Pairing) && !slices.Contains(rules, policy.Duplicate)
}
