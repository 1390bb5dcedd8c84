package main

import (
	"errors"
	"os"
	"os/exec"
	"path/filepath"
	"strconv"
	"strings"
	"testing"

	"github.com/rogpeppe/go-internal/testscript"
	"github.com/santhosh-tekuri/jsonschema/v6"

	"github.com/rmaopt/rmaopt/cmd/rmaopt/internal/crosscheck"
	"github.com/rmaopt/rmaopt/solver/highs"
	"github.com/rmaopt/rmaopt/solver/lpsolve"
)

// repository is the root of the module.
const repository = "../.."

func TestMain(m *testing.M) {
	testscript.Main(m, map[string]func(){"rmaopt": main})
}

func hasHiGHS() bool { return crosscheck.Available(highs.New()) == nil }

// TestScripts runs testdata/*.txtar, each in a folder that holds a copy of the examples.
// There, "exits N COMMAND" runs a command and expects the exit code N,
// and "conforms NAME" holds its standard output to a schema.
func TestScripts(t *testing.T) {
	schemas, err := filepath.Abs(filepath.Join(repository, "schema"))
	if err != nil {
		t.Fatal(err)
	}
	testscript.Run(t, testscript.Params{
		Dir: "testdata",
		Setup: func(env *testscript.Env) error {
			env.Setenv("RMAOPT_LPSOLVE", os.Getenv("RMAOPT_LPSOLVE"))
			return os.CopyFS(env.WorkDir, os.DirFS(filepath.Join(repository, "testdata", "examples")))
		},
		Cmds: map[string]func(*testscript.TestScript, bool, []string){
			"exits":    exits,
			"conforms": conformsIn(schemas),
		},
		Condition: func(name string) (bool, error) {
			switch name {
			case "highs":
				return hasHiGHS(), nil
			case "lpsolve":
				return crosscheck.Available(lpsolve.New()) == nil, nil
			}
			return false, errors.New("unknown condition " + name)
		},
	})
}

func exits(ts *testscript.TestScript, _ bool, args []string) {
	code := 0
	err := ts.Exec(args[1], args[2:]...)
	if exit, ok := errors.AsType[*exec.ExitError](err); ok {
		code = exit.ExitCode()
		err = nil
	}
	ts.Check(err)
	if strconv.Itoa(code) != args[0] {
		ts.Fatalf("the exit code is %d, want %s", code, args[0])
	}
}

func conformsIn(folder string) func(*testscript.TestScript, bool, []string) {
	return func(ts *testscript.TestScript, _ bool, args []string) {
		schema, err := jsonschema.NewCompiler().Compile(filepath.Join(folder, args[0]+".schema.json"))
		ts.Check(err)
		value, err := jsonschema.UnmarshalJSON(strings.NewReader(ts.ReadFile("stdout")))
		ts.Check(err)
		ts.Check(schema.Validate(value))
	}
}
