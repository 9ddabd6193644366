package report

import (
	"cmp"
	"context"
	"encoding/base64"
	"html/template"
	"runtime"
	"slices"

	"golang.org/x/sync/errgroup"

	"github.com/techmd/techmd/internal/policy"
	"github.com/techmd/techmd/internal/raster"
)

// Thumbnail is a tile's picture, if it has one.
type Thumbnail struct {
	jpeg    []byte
	omitted bool
}

// Source returns the src attribute of the picture, or nothing.
func (t Thumbnail) Source() template.HTMLAttr {
	if t.jpeg == nil {
		return ""
	}
	return template.HTMLAttr(`src="data:image/jpeg;base64,` + base64.StdEncoding.EncodeToString(t.jpeg) + `"`)
}

// Sketch returns a small JPEG of a file in dir.
func Sketch(ctx context.Context, dir string, f *policy.File, longSide int, budget *policy.Budget) (jpeg []byte, err error) {
	err = budget.Open(ctx, dir, f, func(s raster.Source) error {
		small, err := s.Sketch(longSide)
		if err == nil {
			jpeg, err = raster.JPEG(small, f.Info.Image.ColorSpace == "gray")
		}
		return err
	})
	return jpeg, err
}

// sources returns the versions that could give a tile its picture, the cheapest first.
func (t *Tile) sources() []*policy.File {
	list := slices.DeleteFunc(slices.Clone(t.versions), func(f *policy.File) bool { return f.Info == nil || f.Info.Image == nil })
	if t.faithful {
		slices.SortStableFunc(list, func(a, b *policy.File) int { return cmp.Compare(cost(a), cost(b)) })
	}
	return list
}

// cost is about how many pixels a sketch decodes.
func cost(f *policy.File) float64 {
	const sampled = 500_000
	pixels := float64(f.Info.Image.Width) * float64(f.Info.Image.Height)
	switch {
	case max(f.Info.Image.Width, f.Info.Image.Height) < 100:
		return 1e12 // too small to show the page: the last resort
	case raster.IsQuick(f.Info):
		return min(pixels, sampled)
	}
	return pixels
}

// illustrate makes at most so many thumbnails. A picture that cannot be decoded keeps its placeholder.
func (s *Sheet) illustrate(ctx context.Context, dir string, most int, budget *policy.Budget) error {
	var marked, others []*Tile
	for _, part := range s.Parts {
		for _, t := range part.Tiles {
			switch t.omitted = len(t.sources()) > 0; {
			case !t.omitted:
			case t.IsMarked():
				marked = append(marked, t)
			default:
				others = append(others, t)
			}
		}
	}
	chosen := spread(marked, most)
	chosen = slices.Concat(chosen, spread(others, most-len(chosen)))
	s.Omitted = len(marked) + len(others) - len(chosen)
	longSide := 240 // sharp in print
	if len(chosen) > 500 {
		longSide = 144
	}
	var group errgroup.Group
	group.SetLimit(runtime.GOMAXPROCS(0))
	for _, t := range chosen {
		t.omitted = false
		group.Go(func() error {
			for _, f := range t.sources() {
				if jpeg, err := Sketch(ctx, dir, f, longSide, budget); err == nil {
					t.jpeg = jpeg
					break
				}
			}
			return ctx.Err()
		})
	}
	for _, part := range s.Parts {
		part.fold()
	}
	return group.Wait()
}

// spread picks at most n tiles, evenly.
func spread(tiles []*Tile, n int) []*Tile {
	if len(tiles) <= n {
		return tiles
	}
	picked := make([]*Tile, n)
	for i := range picked {
		picked[i] = tiles[int64(i)*int64(len(tiles))/int64(n)]
	}
	return picked
}
