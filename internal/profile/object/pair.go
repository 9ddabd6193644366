package object

import (
	"cmp"
	"slices"

	"github.com/techmd/techmd/internal/names"
	"github.com/techmd/techmd/internal/use"
)

// pair makes an item of the files that share a name and a medium. The files come from the master down.
func pair(files []*File) []*Item {
	keyOf := pairingKeys(files)
	byKey := map[string][]*Item{}
	var items []*Item
	add := func(f *File, fits func(*Item) bool) {
		key := keyOf(f)
		if i := slices.IndexFunc(byKey[key], fits); i >= 0 {
			f.Item = byKey[key][i]
		} else {
			f.Item = &Item{Name: f.Place.Name, Kind: f.Content}
			byKey[key], items = append(byKey[key], f.Item), append(items, f.Item)
		}
	}
	for _, f := range files {
		if !follows(f) {
			add(f, func(item *Item) bool { return item.Kind == f.Content })
		}
	}
	for _, f := range files {
		if follows(f) && f.Use != use.Preview {
			add(f, func(item *Item) bool { return item.Kind == use.Image || item.Kind == use.Text })
		}
	}
	for _, f := range files {
		if f.Use == use.Preview {
			same := slices.ContainsFunc(byKey[keyOf(f)], func(item *Item) bool { return item.Kind == f.Content })
			add(f, func(item *Item) bool { return item.Kind == f.Content || !same })
		}
	}
	for _, f := range files {
		if isOCR(f) {
			f.Kind, f.Use = use.OCR, use.Service
		}
		f.Kind = cmp.Or(f.Kind, f.Content)
		f.Item.Files = append(f.Item.Files, f)
	}
	for _, item := range items {
		item.sortFiles()
	}
	return items
}

// follows reports whether a file joins an item of another medium that has its
// name: a page's text, or the still that previews a film.
func follows(f *File) bool { return f.Content == use.Text || f.Use == use.Preview }

// isOCR reports whether a text was read from the image that it is paired with, where the settings do not say otherwise.
func isOCR(f *File) bool {
	t := f.Info.Text
	return t != nil && f.Kind == "" && f.Item.Kind == use.Image && (!f.Stated || f.Use == use.Service) &&
		(t.MarkupBasis == "" || slices.Contains([]string{"ALTO", "hOCR", "PAGE"}, t.Markup))
}

// pairingKeys ignores case and Unicode form, except for names that a folder holds in two spellings.
func pairingKeys(files []*File) func(*File) string {
	spelling, exact := map[string]string{}, map[string]bool{}
	for _, f := range files {
		folded := names.Fold(f.Path)
		if other, seen := spelling[folded]; seen && other != f.Place.Name {
			exact[f.Key()] = true
		}
		spelling[folded] = f.Place.Name
	}
	return func(f *File) string {
		if key := f.Key(); !exact[key] {
			return key
		}
		return f.Place.Name
	}
}
