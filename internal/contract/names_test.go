package contract

import (
	"flag"
	"go/ast"
	"go/parser"
	"go/token"
	"go/types"
	"path/filepath"
	"strconv"
	"strings"
	"testing"

	"github.com/techmd/techmd/internal/testenv"
)

var update = flag.Bool("update", false, "add new names to the listing")

var public = []string{"extract", "fixity", "fixity/manifest", "formats", "formats/media", "watcher"}

func TestExportedNamesAreOnlyEverAdded(t *testing.T) {
	var names []string
	for _, pkg := range public {
		files, err := filepath.Glob(filepath.Join(root, pkg, "*.go"))
		if err != nil || len(files) == 0 {
			t.Fatalf("%s has no files: %v", pkg, err)
		}
		for _, file := range files {
			parsed, err := parser.ParseFile(token.NewFileSet(), file, nil, parser.SkipObjectResolution)
			if err != nil {
				t.Fatal(err)
			}
			if strings.HasSuffix(file, "_test.go") || !ast.FileExports(parsed) {
				continue
			}
			for _, decl := range parsed.Decls {
				for _, name := range describe(decl) {
					names = append(names, pkg+": "+name)
				}
			}
		}
	}
	testenv.OnlyGrows(t, filepath.Join(root, "testdata", "release", "go-names.txt"), names, *update)
}

func describe(decl ast.Decl) (names []string) {
	switch decl := decl.(type) {
	case *ast.FuncDecl:
		receiver := ""
		if decl.Recv != nil {
			receiver = types.ExprString(decl.Recv.List[0].Type)
			if !ast.IsExported(strings.TrimPrefix(receiver, "*")) {
				return nil
			}
			receiver = "(" + receiver + ") "
		}
		return []string{"func " + receiver + decl.Name.Name + strings.TrimPrefix(types.ExprString(decl.Type), "func")}
	case *ast.GenDecl:
		for i, spec := range decl.Specs {
			switch spec := spec.(type) {
			case *ast.TypeSpec:
				names = append(names, describeType(spec)...)
			case *ast.ValueSpec:
				names = append(names, describeValues(decl.Tok, i, spec)...)
			}
		}
	}
	return names
}

func describeType(spec *ast.TypeSpec) []string {
	structure, ok := spec.Type.(*ast.StructType)
	if !ok {
		return []string{"type " + spec.Name.Name + " " + types.ExprString(spec.Type)}
	}
	names := []string{"type " + spec.Name.Name + " struct"}
	for _, field := range structure.Fields.List {
		kind := types.ExprString(field.Type)
		if field.Tag != nil {
			kind += " " + field.Tag.Value
		}
		if field.Names == nil {
			names = append(names, "embedded "+spec.Name.Name+"."+kind)
		}
		for _, name := range field.Names {
			names = append(names, "field "+spec.Name.Name+"."+name.Name+" "+kind)
		}
	}
	return names
}

// describeValues gives a constant's value too, or its place where it counts by iota.
func describeValues(kind token.Token, place int, spec *ast.ValueSpec) (names []string) {
	for i, name := range spec.Names {
		line := kind.String() + " " + name.Name
		if kind == token.CONST && i < len(spec.Values) {
			line += " = " + types.ExprString(spec.Values[i])
		} else if kind == token.CONST {
			line += " in place " + strconv.Itoa(place)
		}
		names = append(names, line)
	}
	return names
}
