package api_test

import (
	"go/ast"
	"go/parser"
	"go/token"
	"go/types"
	"path"
	"slices"
	"strings"
	"testing"
)

// layers run from the bottom up. A package imports only from its own layer and
// those below. A folder that is not listed belongs with its parent.
var layers = [][]string{
	{"model"},
	{"solver", "verify", "internal/brute", "internal/graph", "internal/parallel", "internal/price",
		"internal/apirecord"},
	{"internal/loss"},
	{"internal"}, // the algorithms
	{"combinatorial", "reduce"},
	{"formulate"},
	{"solver/highs", "solver/lpsolve", "solver/solvertest"},
	{"."},
	{"format", "internal/generate"},
	commandLayer,
}

// commandLayer alone may use the streams and the signals of the process.
var commandLayer = []string{"cmd"}

// apart lists all that these folders may import. The checks must share nothing
// with the algorithms, and files and back ends must not need them.
var apart = map[string][]string{
	"model":          {},
	"verify":         {"model"},
	"internal/brute": {"model"},
	"solver":         {"model", "solver"},
	"format":         {"model", "format", "internal/parallel"},
}

// within says whether the folder is one of the parents, or lies below one.
func within(folder string, parents ...string) bool {
	return slices.ContainsFunc(parents, func(parent string) bool {
		return strings.HasPrefix(folder+"/", parent+"/")
	})
}

// layerOf returns the layer of the folder, or else of its nearest parent below the root.
func layerOf(t *testing.T, folder string) int {
	t.Helper()
	for at := folder; at == folder || at != "."; at = path.Dir(at) {
		for i, layer := range layers {
			if slices.Contains(layer, at) {
				return i
			}
		}
	}
	t.Fatalf("%s is in no layer; add it to one", folder)
	return 0
}

func TestImportsRunOneWay(t *testing.T) {
	for _, s := range sources(t) {
		own := layerOf(t, s.folder)
		for _, imported := range s.imports {
			if imported == "C" && !within(s.folder, "solver/highs", "solver/lpsolve") {
				t.Errorf("%s uses cgo, which only a back end may", s.folder)
			}
			if !within(imported, module) {
				continue
			}
			folder := path.Join(".", strings.TrimPrefix(imported, module))
			if layerOf(t, folder) > own {
				t.Errorf("%s imports %s, which is in a higher layer", s.folder, folder)
			}
			for parent, allowed := range apart {
				if within(s.folder, parent) && !within(folder, allowed...) {
					t.Errorf("%s imports %s, and may import only %v", s.folder, folder, allowed)
				}
			}
		}
	}
}

// TestInternalIsBelowTheRoot holds whichever layer a package is put in. What needs the
// root belongs to the command, in cmd/rmaopt/internal.
func TestInternalIsBelowTheRoot(t *testing.T) {
	for _, s := range sources(t) {
		if !within(s.folder, "internal") {
			continue
		}
		for _, imported := range s.imports {
			if imported == module || within(imported, module+"/cmd") {
				t.Errorf("%s imports %s; move it to cmd/rmaopt/internal", s.folder, imported)
			}
		}
	}
}

func TestTheLibraryLeavesTheProcessAlone(t *testing.T) {
	packages := []string{"log", "log/slog", "os/exec", "os/signal"}
	names := []string{"fmt.Print", "fmt.Printf", "fmt.Println", "print", "println", "os.Exit",
		"os.Stdout", "os.Stderr", "syscall.Exit"}
	for _, s := range sources(t) {
		if within(s.folder, commandLayer...) {
			continue
		}
		for _, imported := range s.imports {
			if slices.Contains(packages, imported) {
				t.Errorf("%s imports %s", s.folder, imported)
			}
		}
		for _, name := range s.files {
			files := token.NewFileSet()
			file, err := parser.ParseFile(files, name, nil, parser.SkipObjectResolution)
			if err != nil {
				t.Fatal(err)
			}
			for node := range ast.Preorder(file) {
				if used := nameUsedBy(node); slices.Contains(names, used) {
					t.Errorf("%v uses %s", files.Position(node.Pos()), used)
				}
			}
		}
	}
}

// nameUsedBy returns a qualified name, the name of a plain function that is called, or "".
func nameUsedBy(node ast.Node) string {
	switch n := node.(type) {
	case *ast.SelectorExpr:
		return types.ExprString(n)
	case *ast.CallExpr:
		if function, ok := n.Fun.(*ast.Ident); ok {
			return function.Name
		}
	}
	return ""
}
