package store

import (
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/bmatcuk/doublestar/v4"

	"github.com/techmd/techmd/internal/config"
	"github.com/techmd/techmd/internal/durable"
	"github.com/techmd/techmd/internal/record"
	"github.com/techmd/techmd/internal/sidecar"
)

// litter is what desktops and file systems leave in a folder.
var litter = []string{
	"Thumbs.db", "desktop.ini", ".DS_Store",
	"lost+found", "System Volume Information", "$RECYCLE.BIN", ".Trashes", ".Spotlight-V100", ".fseventsd",
}

func isLitter(name string) bool {
	return strings.HasPrefix(name, "._") || slices.ContainsFunc(litter, func(l string) bool { return strings.EqualFold(l, name) })
}

// IsContent reports whether a file or folder of this name is the user's, rather than ours or litter.
func IsContent(name string) bool {
	return !isLitter(name) && !isSidecar(name) && !durable.IsTemp(name) && name != HomeName &&
		!strings.EqualFold(name, sidecar.InventoryName) && !strings.EqualFold(name, config.FileName)
}

// isSidecar ignores case, because some copies put every name in capitals.
func isSidecar(name string) bool {
	return len(name) > len(sidecar.Suffix) && strings.EqualFold(name[len(name)-len(sidecar.Suffix):], sidecar.Suffix)
}

func isBare(listing []fs.DirEntry) bool {
	return !slices.ContainsFunc(listing, func(d fs.DirEntry) bool { return !isLitter(d.Name()) })
}

func isBareFolder(dir string) bool {
	f, err := os.Open(dir)
	if err != nil {
		return false
	}
	defer f.Close()
	listing, _ := f.ReadDir(2 * len(litter)) // an empty folder gives io.EOF
	return isBare(listing)
}

// rules is what the settings in force say about a folder. They decide only
// what is recorded: settings that came with a delivery cannot hide a recorded file from an audit.
type rules struct {
	supplied record.Supplied
	named    []string // absolute
	exclude  []string
	err      error
}

func (s *Store) loadRules(dir string) *rules {
	settings, err := config.Load(dir, s.opts.Config)
	if err == nil {
		err = checkPatterns(settings.Exclude)
	}
	if err != nil {
		return &rules{err: err}
	}
	c := settings.Capture
	r := &rules{supplied: record.Supplied{Producer: c.Producer, Make: c.Make, Model: c.Model}, exclude: settings.Exclude}
	for _, file := range append(settings.NamedFiles(), s.opts.Config) {
		if file != "" {
			r.named = append(r.named, Resolve(file))
		}
	}
	return r
}

// ignores reports whether a file that is not recorded should stay so.
func (s *Store) ignores(r *rules, p, file string) bool {
	if rest, ok := strings.CutPrefix(file, s.ledgerFile); ok && s.ledgerFile != "" &&
		(rest == "" || rest == "-journal" || strings.HasPrefix(rest, ".damaged-")) {
		return true
	}
	return slices.Contains(r.named, file) || Excluded(r.exclude, p)
}

// Excluded reports whether a pattern matches p, a path with "/". A pattern
// matches at any depth unless it starts with "./" or "/".
func Excluded(patterns []string, p string) bool {
	return slices.ContainsFunc(patterns, func(pattern string) bool {
		return doublestar.MatchUnvalidated(normalPattern(pattern), p)
	})
}

func normalPattern(pattern string) string {
	pattern = strings.TrimSuffix(filepath.ToSlash(pattern), "/")
	if rest, anchored := strings.CutPrefix(strings.TrimPrefix(pattern, "."), "/"); anchored {
		return rest
	}
	return "**/" + pattern
}

func checkPatterns(patterns []string) error {
	for _, pattern := range patterns {
		if !doublestar.ValidatePattern(normalPattern(pattern)) {
			return fmt.Errorf("the pattern to exclude %q has an unclosed bracket or brace", pattern)
		}
	}
	return nil
}
