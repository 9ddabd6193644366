package contract

import (
	"go/parser"
	"go/token"
	"io/fs"
	"os"
	"path"
	"slices"
	"strconv"
	"strings"
	"testing"
)

const (
	module = "github.com/techmd/techmd/"
	root   = "../.."
)

// layers lists the packages from the top down, each with those below its folder.
var layers = [][]string{
	{"cmd", "bench", "internal/contract"},
	{"internal/daemon", "internal/cluster", "internal/report"},
	{"internal/audit", "internal/policy", "internal/profile", "internal/export"},
	{"extract", "internal/pipeline"},
	{"internal/store"},
	{"internal/ledger", "internal/sidecar", "internal/schema", "internal/record", "internal/bagit", "internal/checklist",
		"internal/notify", "internal/raster", "internal/use"},
	{"formats", "fixity", "watcher"},
	{"internal/config", "internal/device", "internal/durable", "internal/finding", "internal/names", "internal/testenv",
		"internal/phrase", "internal/service", "internal/textfile", "internal/version", "internal/xmltree"},
}

// apart are the packages that know nothing of one another.
var apart = []string{"formats", "fixity", "watcher"}

func placeOf(pkg string) (layer int, family string) {
	for layer, families := range layers {
		for _, family := range families {
			if pkg == family || strings.HasPrefix(pkg, family+"/") {
				return layer, family
			}
		}
	}
	return -1, ""
}

func TestImportsPointDown(t *testing.T) {
	checked := 0
	err := fs.WalkDir(os.DirFS(root), ".", func(file string, d fs.DirEntry, err error) error {
		if err == nil && d.IsDir() && slices.Contains([]string{".git", "testdata", "tmp", "dist", "gen"}, d.Name()) {
			return fs.SkipDir
		}
		if err != nil || !strings.HasSuffix(file, ".go") || strings.HasSuffix(file, "_test.go") {
			return err
		}
		parsed, err := parser.ParseFile(token.NewFileSet(), path.Join(root, file), nil, parser.ImportsOnly)
		if err != nil {
			return err
		}
		from, family := placeOf(path.Dir(file))
		if from < 0 {
			t.Errorf("%s is in no layer", file)
		}
		for _, spec := range parsed.Imports {
			imported, _ := strconv.Unquote(spec.Path.Value)
			if pkg, ours := strings.CutPrefix(imported, module); ours {
				checked++
				if to, other := placeOf(pkg); to < from || other != family && slices.Contains(apart, family) && slices.Contains(apart, other) {
					t.Errorf("%s imports %s", file, pkg)
				}
			}
		}
		return nil
	})
	if err != nil || checked == 0 {
		t.Fatalf("%d imports checked, error %v", checked, err)
	}
}
