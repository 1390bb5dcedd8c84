package formulate

import (
	"bufio"
	"encoding/xml"
	"errors"
	"io"
	"slices"
	"strconv"

	"github.com/rmaopt/rmaopt/solver"
)

// The values of CPLEX's solutionStatusValue that matter here.
var (
	// cplexOptimal are optimal, and optimal within the gap.
	cplexOptimal = []int{101, 102}
	// cplexNoSolution are infeasible, unbounded, or stopped before there was a solution.
	cplexNoSolution = []int{2, 3, 4, 103, 106, 108, 110, 112, 114, 117, 118, 119, 132}
)

// readCPLEX reads the XML of a .sol file: an element CPLEXSolution that holds a header and
// an element "variable" for each column, each with its facts as attributes.
func (r *solutionReader) readCPLEX(text *bufio.Reader) error {
	r.solution.Source = "CPLEX"
	decoder := xml.NewDecoder(text)
	// All that is used is ASCII, whichever encoding the file declares.
	decoder.CharsetReader = func(_ string, input io.Reader) (io.Reader, error) { return input, nil }
	solutions := 0
	for {
		token, err := decoder.Token()
		r.line, _ = decoder.InputPos()
		switch {
		case errors.Is(err, io.EOF) && solutions == 0:
			return r.faultAt(1, "%s", notASolution)
		case errors.Is(err, io.EOF):
			return nil
		case err != nil:
			return r.malformed("well-formed XML")
		}
		element, _ := token.(xml.StartElement)
		switch element.Name.Local {
		case "CPLEXSolution":
			solutions++
			if solutions > 1 {
				return r.fault("%s", secondSolution)
			}
		case "header":
			if err := r.cplexHeader(element); err != nil {
				return err
			}
		case "variable":
			r.setValue(attribute(element, "name"), attribute(element, "value"))
		}
	}
}

func (r *solutionReader) cplexHeader(header xml.StartElement) error {
	status, _ := strconv.Atoi(attribute(header, "solutionStatusValue")) // a MIP start has none
	if slices.Contains(cplexNoSolution, status) {
		return r.noSolution([]string{attribute(header, "solutionStatusString")})
	}
	r.solution.ClaimsOptimal = slices.Contains(cplexOptimal, status)

	level := attribute(header, "writeLevel")
	r.omitsZeros = level == "3" || level == "4"
	onlyIntegers := level == "2" || level == "4"
	continuous := func(column solver.Column) bool { return !column.Integer }
	if onlyIntegers && slices.ContainsFunc(r.problem.Columns, continuous) {
		return r.fault(`this has integer columns only; write a .sol file after "set output writelevel 1"`)
	}
	if objective := attribute(header, "objectiveValue"); objective != "" {
		return r.setObjective(objective)
	}
	return nil
}

// attribute returns the value of an attribute, or "".
func attribute(element xml.StartElement, name string) string {
	for _, a := range element.Attr {
		if a.Name.Local == name {
			return a.Value
		}
	}
	return ""
}
