package formulate

import (
	"slices"
	"strings"
)

const (
	knownForms = "give the solution file of HiGHS, CBC, SCIP, CPLEX or Gurobi, the report of glpsol -o, " +
		"or the output of lp_solve -S3"
	notASolution   = "this is not a solution; " + knownForms
	secondSolution = "a second solution starts here; give a file with one solution"
)

// detect chooses the form from the first line that is not blank.
func (r *solutionReader) detect(words []string) lineReader {
	var source string
	var read lineReader
	switch {
	case begins(words, "Model status"):
		source = "HiGHS"
		read = r.highsRaw()
	case slices.Equal(words, []string{"Columns"}):
		source = "HiGHS"
		read = r.highsPretty()
	case begins(words, "Problem:"):
		source = "GLPK"
		read = r.glpk()
	case begins(words, "c Problem:"):
		return r.refuse("this is GLPK's plain form, which has no names; use glpsol -o, or style 0 of HiGHS")
	case strings.Contains(strings.Join(words, " "), " - objective value "):
		source = "CBC"
		read = r.cbc()
	case beginsAny(words, "solution status:", "objective value:", "no solution available"):
		source = "SCIP"
		read = r.scip()
	case words[0][0] == '#' || len(words) == 2 && isName(words[0], "xf"):
		source = "Gurobi"
		read = r.gurobi
	default:
		// The log of lp_solve can start in many ways.
		source = "lp_solve"
		read = r.lpSolve()
	}
	r.solution.Source = source
	return read
}

// refuse returns the reader of a form that cannot be read.
func (r *solutionReader) refuse(reason string) lineReader {
	return func([]string) error { return r.fault("%s", reason) }
}

// begins reports whether the first words of a line are those of the phrase.
func begins(words []string, phrase string) bool {
	for word := range strings.SplitSeq(phrase, " ") {
		if len(words) == 0 || words[0] != word {
			return false
		}
		words = words[1:]
	}
	return true
}

func beginsAny(words []string, phrases ...string) bool {
	return slices.ContainsFunc(phrases, func(phrase string) bool { return begins(words, phrase) })
}

// isName reports whether the word is one of the letters and a number.
func isName(word, letters string) bool {
	return len(word) > 1 && strings.Contains(letters, word[:1]) && strings.Trim(word[1:], "0123456789") == ""
}

func last(words []string) string { return words[len(words)-1] }

// highsRaw reads a status, then "# Primal solution values" with a line that
// says whether they are feasible, the objective, "# Columns n" and the values.
// The sparse style has a negative n, and the column's index after each value.
func (r *solutionReader) highsRaw() lineReader {
	var status []string
	position := 0 // counts the lines that are not blank
	inColumns := false
	r.awaited = "its values"
	return func(words []string) error {
		position++
		switch {
		case position == 2:
			status = words
			r.solution.ClaimsOptimal = words[0] == "Optimal"
		case position == 4 && words[0] != "Feasible":
			return r.noSolution(status)
		case position == 5:
			return r.setObjective(last(words))
		case position == 6 && begins(words, "# Columns"):
			inColumns = true
			r.awaited = ""
			r.omitsZeros = last(words)[0] == '-' || last(words) == "0"
		case words[0] == "#":
			inColumns = false
		case inColumns && len(words) != 2 && len(words) != 3:
			return r.malformed("a name and a value")
		case inColumns:
			r.setValue(words[0], words[1])
		}
		return nil
	}
}

// highsPretty reads the table "Columns", the table "Rows", the status and the
// objective. A column has its index, two bounds, value, type and name; that of
// a relaxation also has a basis status before the bounds and a dual after the value.
func (r *solutionReader) highsPretty() lineReader {
	var status []string
	inColumns := true
	hasValues := true
	r.awaited = "its status and objective"
	return func(words []string) error {
		switch {
		case beginsAny(words, "Columns", "Index"):
			// A heading.
		case begins(words, "Rows"):
			inColumns = false
		case inColumns && len(words) < 5:
			return r.malformed("a line of the table of columns")
		case inColumns && len(words) == 5:
			hasValues = false
		case inColumns && len(words) == 8:
			r.setValue(last(words), words[4])
		case inColumns:
			r.setValue(last(words), words[3])
		case begins(words, "Model status:"):
			status = words[2:]
			r.solution.ClaimsOptimal = last(words) == "Optimal"
			if !hasValues || last(words) == "Infeasible" {
				return r.noSolution(status)
			}
		case begins(words, "Objective value:") && last(words) == "inf":
			return r.noSolution(status)
		case begins(words, "Objective value:"):
			r.awaited = ""
			return r.setObjective(last(words))
		}
		return nil
	}
}

// cbc reads "STATUS - objective value v", then an index, a name, a value and a
// cost a line. It marks a value that is a little out of bounds with two stars.
func (r *solutionReader) cbc() lineReader {
	r.omitsZeros = true
	return func(words []string) error {
		if r.objectiveLine == 0 {
			status := strings.Join(words, " ")
			if !beginsAny(words, "Optimal", "Stopped on") || strings.Contains(status, "no integer solution") {
				return r.noSolution(words)
			}
			r.solution.ClaimsOptimal = begins(words, "Optimal -")
			return r.setObjective(last(words))
		}
		if words[0] == "**" {
			words = words[1:]
		}
		if len(words) != 4 {
			return r.malformed("an index, a name, a value and a cost")
		}
		if !isName(words[1], "r") {
			r.setValue(words[1], words[2])
		}
		return nil
	}
}

// glpk reads a head with the status and the objective, a table of rows, and a
// table of columns: a number, a name, a star if it is integer, and the value.
func (r *solutionReader) glpk() lineReader {
	inColumns := false
	r.awaited = "its last line"
	return func(words []string) error {
		switch {
		case begins(words, "Status:"):
			r.solution.ClaimsOptimal = begins(words, "Status: INTEGER OPTIMAL")
			if begins(words, "Status: OPTIMAL") {
				return r.fault("this solves the relaxation; run glpsol without --nomip")
			}
			if !r.solution.ClaimsOptimal && !begins(words, "Status: INTEGER NON-OPTIMAL") {
				return r.noSolution(words[1:])
			}
		case begins(words, "Objective:") && len(words) > 2:
			return r.setObjective(words[len(words)-2])
		case begins(words, "No. Column name"):
			inColumns = true
		case begins(words, "Integer feasibility"):
			inColumns = false
		case begins(words, "End of output"):
			r.awaited = ""
		case !inColumns || words[0][0] == '-':
			// Another part of the report, or the rule under a heading.
		case len(words) < 4:
			return r.malformed("a line of the table of columns")
		case words[2] == "*":
			r.setValue(words[1], words[3])
		default:
			r.setValue(words[1], words[2])
		}
		return nil
	}
}

// scip reads a status, the objective, and a name, a value and "(obj:cost)" for each column
// that is not 0. Only the shell's "write solution" adds the status; the library does not.
func (r *solutionReader) scip() lineReader {
	var status []string
	r.omitsZeros = true
	r.awaited = "its objective"
	return func(words []string) error {
		switch {
		case begins(words, "solution status:") && r.objectiveLine == 0:
			status = words[2:]
			r.solution.ClaimsOptimal = begins(status, "optimal solution found")
			if beginsAny(status, "infeasible", "unbounded") {
				return r.noSolution(status)
			}
		case begins(words, "no solution available"):
			return r.noSolution(slices.Concat(status, words))
		case begins(words, "objective value:") && r.objectiveLine == 0:
			r.awaited = ""
			return r.setObjective(last(words))
		case beginsAny(words, "solution status:", "objective value:"):
			return r.fault("%s", secondSolution)
		case len(words) == 2 || len(words) > 2 && strings.HasPrefix(words[2], "(obj:"):
			r.setValue(words[0], words[1])
		default:
			return r.malformed("a name, a value and (obj:cost)")
		}
		return nil
	}
}

// gurobi reads a name and a value for every column, and comments after "#".
func (r *solutionReader) gurobi(words []string) error {
	switch {
	case begins(words, "# Objective value ="):
		return r.setObjective(last(words))
	case words[0][0] == '#':
		// Any other comment.
	case len(words) != 2:
		return r.malformed("a name and a value")
	default:
		r.setValue(words[0], words[1])
	}
	return nil
}
