package formulate

import (
	"errors"
	"io"
	"regexp"
	"slices"
	"strings"
	"testing"
	"testing/iotest"

	"github.com/rmaopt/rmaopt/model"
)

// The solutions that lp_solve -ia prints as it improves: the direct arc, then the way through b.
const (
	lpSolveDirect = "\nValue of objective function: 4.00000000\n\nActual values of the variables:\n" +
		"x3 1\nf6 1\n"
	lpSolveBest = "\nValue of objective function: 3.50000000\n\nActual values of the variables:\n" +
		"x1 1\nx2 1\nf4 1\nf5 1\n"
)

func TestReadSolutionTakesVariants(t *testing.T) {
	cplex := fixture(t, "cplex.xml")
	withoutZeros := regexp.MustCompile(`<variable .* value="-?0"/>`).ReplaceAllString(cplex, "")
	wide := strings.Repeat("        0", maxLineBytes)
	for name, file := range map[string]string{
		"improved, -S2":     lpSolveDirect + lpSolveBest + lpSolveBest,
		"improved, -S3":     lpSolveDirect + fixture(t, "lp_solve.txt"),
		"improved, -v5":     lpSolveDirect + "Improved solution 3.5 after\n" + lpSolveBest + lpSolveBest,
		"any log first":     "set_XXXX\nCPU Time for Parsing input: 0.005s\n" + lpSolveBest,
		"duals":             lpSolveBest + "\nDual value\nx1 0\nr1 -1.5\n",
		"a wide model":      "Model name: rmaopt\nr1" + wide + "\n" + lpSolveBest + "Tableau at\n" + wide,
		"SCIP with zeros":   fixture(t, "scip.txt") + "x3 0 \t(obj:4)\n",
		"CPLEX, no zeros":   strings.Replace(withoutZeros, `writeLevel="1"`, `writeLevel="3"`, 1),
		"CPLEX, in the gap": strings.Replace(cplex, `"101"`, `"102"`, 1),
		"CPLEX, Latin-1":    strings.Replace(cplex, "UTF-8", "ISO-8859-1", 1),
	} {
		got, err := sample(t).ReadSolution(t.Context(), strings.NewReader(file), "out")
		if err != nil || !got.ClaimsOptimal || !slices.Equal(got.Values, sampleValues) {
			t.Errorf("%s: got %+v, %v", name, got, err)
		}
	}
}

func TestReadSolutionReportsFaultsOfEachForm(t *testing.T) {
	scip, cplex := fixture(t, "scip.txt"), fixture(t, "cplex.xml")
	inCPLEX := func(pairs ...string) string { return strings.NewReplacer(pairs...).Replace(cplex) }
	for _, c := range []struct{ file, want string }{
		{fixture(t, "lp_solve-verbose-infeasible.txt"), `no solution: "This problem is infeasible"`},
		{"Model name: rmaopt\nUser aborted\n", "out:2: the solver reports no"},
		{fixture(t, "lp_solve-verbose.txt")[:900], "it was cut short"},
		{lpSolveDirect + lpSolveBest, "ends before the final solution; it was cut short"},
		{lpSolveBest + "y7 1\n", `out:9: this model has no column "y7"`},
		{lpSolveBest + "f6\n", "out:9: expected a name and a value"},

		{"solution status: infeasible\nno solution available\n", `out:1: the solver reports no solution`},
		{"solution status: time limit reached\nno solution available\n", `no solution: "time limit reached`},
		{"no solution available\n", "out:1: the solver reports no"},
		{"solution status: optimal solution found\n", "ends before its objective"},
		{strings.Split(scip, "f5")[0], "the file was cut short"},
		{strings.Replace(scip, "3.5", "3", 1), "out:2: the objective is 3, but"},
		{scip + "x3 0 4\n", "out:7: expected a name, a value and (obj:cost)"},
		{scip + scip, "out:7: a second solution"},

		{inCPLEX(`"101"`, `"103"`, "optimal solution", "infeasible"), `no solution: "integer infeasible"`},
		{inCPLEX(`"101"`, `"108"`), "the solver reports no"},
		{inCPLEX("</CPLEXSolution>", ""), "was cut short"},
		{inCPLEX(`"3.5"`, `"3"`), "the objective is 3, but"},
		{inCPLEX(`index="1" value="1"`, `index="1" value="0.5"`), "out:29: x2 is 0.5"},
		{inCPLEX(`name="x2"`, ""), `out:29: this model has no column ""`},
		{inCPLEX(`<variable name="f6"`, "<other"), "no value for f6"},
		{inCPLEX(`writeLevel="1"`, `writeLevel="2"`), "set output writelevel 1"},
		{cplex + cplex, "a second solution"},
		{"<html></html>", "out:1: this is not a solution"},
	} {
		_, err := sample(t).ReadSolution(t.Context(), strings.NewReader(c.file), "out")
		if !errors.Is(err, model.ErrInvalid) || !strings.Contains(err.Error(), c.want) {
			t.Errorf("got %v, want an error with %q", err, c.want)
		}
	}
}

func TestAFailedReadIsNoFaultOfTheFile(t *testing.T) {
	for source, files := range sampleFiles(t) {
		input := io.MultiReader(strings.NewReader(files[0][:40]), iotest.ErrReader(io.ErrClosedPipe))
		_, err := sample(t).ReadSolution(t.Context(), input, "out")
		if !errors.Is(err, io.ErrClosedPipe) || errors.Is(err, model.ErrInvalid) {
			t.Errorf("%s: got %v", source, err)
		}
	}
}
