package pipeline

import (
	"context"
	"fmt"
	"os"
	"path"
	"path/filepath"
	"slices"

	"github.com/techmd/techmd/internal/checklist"
	"github.com/techmd/techmd/internal/store"
)

// Scope is what a comparison with a manifest leaves out.
type Scope struct {
	Exclude []string // patterns for files that are not checked, even if they are listed
	Folders []string // paths that are checked in another way
	// Unlisted and Named are the patterns and the absolute paths of files that need not be listed.
	Unlisted, Named []string
}

// anyAbove reports whether is holds for p or a folder above it.
func anyAbove(p string, is func(string) bool) bool {
	for ; p != "." && p != "/"; p = path.Dir(p) {
		if is(p) {
			return true
		}
	}
	return false
}

// Excludes reports whether a path is not to be checked.
func (s Scope) Excludes(p string) bool {
	return slices.Contains(s.Folders, ".") ||
		anyAbove(p, func(p string) bool { return slices.Contains(s.Folders, p) || store.Excluded(s.Exclude, p) })
}

// exempts reports whether a path is not content, and so is not new.
func (s Scope) exempts(tree *checklist.Tree, p string) bool {
	return s.Excludes(p) || slices.Contains(s.Named, tree.Abs(p)) ||
		anyAbove(p, func(p string) bool { return !store.IsContent(path.Base(p)) || store.Excluded(s.Unlisted, p) })
}

// LoadList returns what the manifest in file lists in dir, with what the
// folder's companions state. With no manifest, the list is the companions'.
func LoadList(ctx context.Context, dir, file string, scope Scope) (*checklist.List, error) {
	list, companions, err := loadList(ctx, dir, file, scope)
	if err == nil {
		list.AddCompanions(companions, file == "")
	}
	return list, err
}

// LoadManifest is LoadList for a scan, which finds companions by itself.
func LoadManifest(ctx context.Context, dir, file string, scope Scope) (*checklist.List, error) {
	list, _, err := loadList(ctx, dir, file, scope)
	return list, err
}

func loadList(ctx context.Context, dir, file string, scope Scope) (list *checklist.List, companions checklist.Companions, err error) {
	if err := store.CheckFolder(dir, scope.Exclude); err != nil {
		return nil, companions, err
	}
	tree, err := checklist.ReadTree(ctx, dir)
	if err != nil {
		return nil, companions, err
	}
	if file == "" {
		list = checklist.NewList(tree)
		list.Locate()
	} else {
		if info, err := os.Stat(file); err == nil && info.IsDir() {
			return nil, companions, fmt.Errorf("--against %s is a folder: name the manifest in it", file)
		}
		if list, err = checklist.Load(tree, file); err != nil {
			return nil, companions, err
		}
		if list.Drop(func(it *checklist.Item) bool { return scope.Excludes(it.Path) }); len(list.Items) == 0 {
			return nil, companions, fmt.Errorf("%s lists no file that is to be checked; check any --exclude", file)
		}
		scope.Named = append(slices.Clip(scope.Named), filepath.Join(store.Resolve(filepath.Dir(file)), filepath.Base(file)))
	}

	companions = tree.Companions(func(p string) bool { return scope.exempts(tree, p) })
	used := make(map[string]bool, len(companions.Used))
	for _, p := range companions.Used {
		used[p] = true
	}
	list.Ignore = func(p string) bool { return used[p] || scope.exempts(tree, p) }
	return list, companions, nil
}
