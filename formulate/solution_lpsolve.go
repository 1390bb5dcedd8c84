package formulate

import "strconv"

var (
	// lpSolveEndings are the ways in which lp_solve says that it has no solution.
	lpSolveEndings = []string{"This problem is", "The B&B routine failed", "lp_solve failed", "Timeout",
		"User aborted", "Out of memory", "Accuracy error"}

	// lpSolveMarks are lines that show that a file comes from lp_solve.
	lpSolveMarks = []string{"Value of objective function:", "Suboptimal solution", "Model name:",
		"Improved solution", "Feasible solution", "Relaxed solution"}
)

// lpSolveLog reads what lp_solve prints. A solution is an objective and the section "Actual
// values of the variables", which may leave out zeros. The model, the log, the duals and
// the tableau around it are skipped. With -i each improved solution comes first, in the same
// form, and the final one repeats the last of those.
type lpSolveLog struct {
	*solutionReader

	// recognised says that a line has shown that the file comes from lp_solve.
	recognised bool
	inColumns  bool
	// improves says that this solution is cheaper than the one before, so another must follow.
	improves bool
}

const lpSolveValues = "the values of the variables, which lp_solve prints with -S3"

func (r *solutionReader) lpSolve() lineReader {
	r.solution.ClaimsOptimal = true
	r.omitsZeros = true
	r.hasLongLines = true
	r.awaited = lpSolveValues
	r.pending = r.fault("%s", notASolution)
	return (&lpSolveLog{solutionReader: r}).readLine
}

func (l *lpSolveLog) readLine(words []string) error {
	if !l.recognised && beginsAny(words, lpSolveMarks...) {
		l.recognised = true
		l.pending = nil
	}
	switch {
	case beginsAny(words, lpSolveEndings...):
		return l.noSolution(words)
	case begins(words, "Value of objective function:"):
		return l.startSolution(last(words))
	case begins(words, "Actual values of the variables:"):
		l.inColumns = true
		l.awaited = ""
		if l.improves {
			l.awaited = "the final solution"
		}
	case l.inColumns && len(words) == 2 && (isName(words[0], "xf") || isNumber(words[1])):
		l.setValue(words[0], words[1])
	case l.inColumns && isName(words[0], "xf"):
		return l.malformed("a name and a value")
	case l.inColumns && begins(words, "Actual values of the constraints:"):
		// Only the final solution has these.
		l.inColumns = false
		l.awaited = ""
	case begins(words, "Suboptimal solution"):
		l.inColumns = false
		l.solution.ClaimsOptimal = false
	default:
		l.inColumns = false
	}
	return nil
}

// startSolution drops the solution before, and any fault in it.
func (l *lpSolveLog) startSolution(objective string) error {
	before := l.objective
	isFirst := l.objectiveLine == 0
	if err := l.setObjective(objective); err != nil {
		return err
	}
	l.improves = !isFirst && !within(l.objective, before, before, printedShare*before)
	l.inColumns = false
	l.awaited = lpSolveValues
	l.pending = nil
	clear(l.solution.Values)
	clear(l.given)
	return nil
}

func isNumber(word string) bool {
	_, err := strconv.ParseFloat(word, 64)
	return err == nil
}
