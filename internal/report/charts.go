package report

import (
	"cmp"
	"math"
	"slices"

	"github.com/techmd/techmd/internal/phrase"
	"github.com/techmd/techmd/internal/policy"
)

const barsInAChart = 8

// Chart counts files by one of their values.
type Chart struct {
	Title phrase.Text
	Bars  []Bar
}

// Bar is one value of a chart.
type Bar struct {
	Label   phrase.Text
	Files   int
	Percent int // of the longest bar

	order float64
}

// axes give each file its bar, or none.
var axes = []struct {
	title phrase.Text
	bar   func(*policy.File) Bar
}{
	{phrase.New("Formats"), func(f *policy.File) Bar {
		if f.Info.Format == "" {
			return Bar{Label: phrase.New("Unknown")}
		}
		return Bar{Label: phrase.Literal(f.Info.Format)}
	}},
	{phrase.New("File sizes"), func(f *policy.File) Bar {
		from, to := int64(0), int64(10_000)
		for f.Size >= to && to < math.MaxInt64/10 {
			from, to = to, to*10
		}
		return Bar{Label: phrase.Join(" – ", Size(from), Size(to)), order: float64(to)}
	}},
	{phrase.New("Resolutions"), func(f *policy.File) Bar {
		if img := f.Info.Image; img != nil {
			return Bar{Label: policy.PPI(img), order: -img.XPPI}
		}
		return Bar{}
	}},
	{phrase.New("Sample rates"), func(f *policy.File) Bar {
		if a := f.Info.Audio; a != nil && a.SampleRate > 0 {
			return Bar{Label: phrase.Measure(float64(a.SampleRate)/1000, "kHz"), order: -float64(a.SampleRate)}
		}
		return Bar{}
	}},
}

func charts(files []policy.File) (list []Chart) {
	for _, axis := range axes {
		var bars []Bar
		index := map[string]int{}
		for i := range files {
			if files[i].Info == nil {
				continue
			}
			bar := axis.bar(&files[i])
			label := bar.Label.String()
			if label == "" {
				continue
			}
			if _, ok := index[label]; !ok {
				index[label], bars = len(bars), append(bars, bar)
			}
			bars[index[label]].Files++
		}
		if bars != nil {
			list = append(list, Chart{axis.title, arrange(bars)})
		}
	}
	return list
}

// arrange keeps the longest bars, in their order, and sums the rest.
func arrange(bars []Bar) []Bar {
	slices.SortStableFunc(bars, func(a, b Bar) int { return b.Files - a.Files })
	if len(bars) > barsInAChart {
		rest := Bar{Label: phrase.New("Others"), order: math.Inf(1)}
		for _, b := range bars[barsInAChart-1:] {
			rest.Files += b.Files
		}
		bars = append(bars[:barsInAChart-1], rest)
	}
	longest := max(bars[0].Files, bars[len(bars)-1].Files)
	for i := range bars {
		bars[i].Percent = max(1, 100*bars[i].Files/longest)
	}
	slices.SortStableFunc(bars, func(a, b Bar) int { return cmp.Compare(a.order, b.order) })
	return bars
}
