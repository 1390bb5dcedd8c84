package api_test

import (
	"fmt"
	"go/importer"
	"go/token"
	"go/types"
	"io"
	"os"
	"os/exec"
	"strings"
	"testing"

	"github.com/rmaopt/rmaopt/internal/apirecord"
)

// TestExportedAPI compares every exported name with v1.txt, which is the same with and without cgo.
func TestExportedAPI(t *testing.T) {
	var paths []string
	for _, s := range sources(t) {
		if s.isPublic() {
			paths = append(paths, s.path())
		}
	}
	compiled := compile(t, paths)
	var lines []string
	for _, path := range paths {
		p, err := compiled.Import(path)
		if err != nil {
			t.Fatal(err)
		}
		l := listing{t: t, pkg: p}
		for _, name := range p.Scope().Names() {
			if token.IsExported(name) {
				l.object(p.Scope().Lookup(name))
			}
		}
		lines = append(lines, l.lines...)
	}
	apirecord.Keep(t, "v1.txt", lines)
}

// compile returns an importer of the types that the compiler found in the packages.
func compile(t *testing.T, paths []string) types.Importer {
	t.Helper()
	args := append([]string{"list", "-export", "-f", "{{.ImportPath}} {{.Export}}"}, paths...)
	list := exec.CommandContext(t.Context(), "go", args...)
	list.Stderr = os.Stderr
	out, err := list.Output()
	if err != nil {
		t.Fatal(err)
	}
	archives := map[string]string{}
	for line := range strings.Lines(string(out)) {
		path, archive, _ := strings.Cut(strings.TrimSpace(line), " ")
		archives[path] = archive
	}
	return importer.ForCompiler(token.NewFileSet(), "gc", func(path string) (io.ReadCloser, error) {
		return os.Open(archives[path])
	})
}

// listing has one line for each thing that a user of a package can rely on.
type listing struct {
	t     *testing.T
	pkg   *types.Package
	lines []string
}

func (l *listing) addf(format string, args ...any) {
	pkg := strings.TrimPrefix(l.pkg.Path(), "github.com/rmaopt/")
	l.lines = append(l.lines, pkg+": "+fmt.Sprintf(format, args...))
}

func (l *listing) object(object types.Object) {
	switch o := object.(type) {
	case *types.Const:
		if strings.HasPrefix(o.Name(), "Max") { // a limit may rise
			l.addf("const %s %s", o.Name(), l.spell(o.Type()))
		} else {
			l.addf("const %s %s = %s", o.Name(), l.spell(o.Type()), o.Val().ExactString())
		}
	case *types.Var:
		l.addf("var %s %s", o.Name(), l.spell(o.Type()))
	case *types.Func:
		l.addf("func %s%s", o.Name(), l.signature(o.Signature()))
	case *types.TypeName:
		l.declaration(o)
	}
}

// declaration lists the fields and methods of a type, and so also those that an alias brings along.
func (l *listing) declaration(o *types.TypeName) {
	name := o.Name()
	declared := types.Unalias(o.Type())
	heading := name
	if named, ok := declared.(*types.Named); ok {
		heading += l.typeParameters(named.TypeParams())
	}
	switch shape := declared.Underlying().(type) {
	case *types.Interface:
		// One line, as a further method breaks each implementation.
		var methods []string
		for method := range shape.Methods() {
			methods = append(methods, method.Name()+l.signature(method.Signature()))
		}
		l.addf("type %s interface { %s }", heading, strings.Join(methods, "; "))
	case *types.Struct:
		l.addf("type %s struct", heading)
		l.fields(name, shape)
	default:
		l.addf("type %s %s", heading, l.spell(shape))
	}
	onValue := types.NewMethodSet(declared)
	for selection := range types.NewMethodSet(types.NewPointer(declared)).Methods() {
		if method := selection.Obj().(*types.Func); method.Exported() {
			receiver := name
			if onValue.Lookup(nil, method.Name()) == nil {
				receiver = "*" + name
			}
			l.addf("method (%s) %s%s", receiver, method.Name(), l.signature(method.Signature()))
		}
	}
}

func (l *listing) fields(owner string, shape *types.Struct) {
	for i := range shape.NumFields() {
		field := shape.Field(i)
		kind := "field"
		if field.Embedded() {
			kind = "embedded"
		}
		if field.Exported() {
			l.addf("%s %s.%s %s",
				kind, owner, field.Name(), strings.TrimSpace(l.spell(field.Type())+" "+shape.Tag(i)))
		}
	}
}

// signature leaves out the names of parameters, which no caller can rely on.
func (l *listing) signature(s *types.Signature) string {
	var parameters, results []string
	for v := range s.Params().Variables() {
		parameters = append(parameters, l.spell(v.Type()))
	}
	if s.Variadic() {
		last := len(parameters) - 1
		parameters[last] = "..." + strings.TrimPrefix(parameters[last], "[]")
	}
	for v := range s.Results().Variables() {
		results = append(results, l.spell(v.Type()))
	}
	returned := strings.Join(results, ", ")
	if len(results) > 1 {
		returned = "(" + returned + ")"
	}
	taken := l.typeParameters(s.TypeParams()) + "(" + strings.Join(parameters, ", ") + ")"
	return strings.TrimSpace(taken + " " + returned)
}

func (l *listing) typeParameters(list *types.TypeParamList) string {
	var parameters []string
	for p := range list.TypeParams() {
		parameters = append(parameters, p.String()+" "+l.spell(p.Constraint()))
	}
	if parameters == nil {
		return ""
	}
	return "[" + strings.Join(parameters, ", ") + "]"
}

// spell writes a type as a user of the package would. An internal type fails the test.
func (l *listing) spell(t types.Type) string {
	if s, ok := t.(*types.Signature); ok {
		return "func" + l.signature(s)
	}
	return types.TypeString(t, func(p *types.Package) string {
		if strings.Contains(p.Path(), "/internal/") {
			l.t.Errorf("%s exports the internal type %v", l.pkg.Path(), t)
		}
		if p == l.pkg {
			return ""
		}
		return p.Name()
	})
}
