package rmaopt

import (
	"fmt"
	"runtime"
	"slices"
	"strings"
	"time"

	"github.com/rmaopt/rmaopt/model"
	"github.com/rmaopt/rmaopt/solver"
	"github.com/rmaopt/rmaopt/solver/highs"
)

// Method is an algorithm. One that does not apply to a problem returns an error
// that wraps [model.ErrNotApplicable] and says why.
type Method string

// The methods. All are exact, except Heuristic and Greedy.
const (
	// Auto picks the fastest exact method for each part of the problem. It is the default.
	Auto Method = "auto"
	// Cuts is branch and cut on the cut formulation.
	Cuts Method = "cuts"
	// Flow gives the compact MILP to the back end, and takes its word for the bound.
	Flow Method = "flow"
	// Summed is Flow with a model that holds only the sum of the backups, and so is far
	// smaller. It applies if no loss takes more than one place from an assignment.
	Summed Method = "summed"
	// Heuristic is fast, needs no back end, and has a true bound.
	Heuristic Method = "heuristic"
	// FewLeaves is the dynamic program for a square graph with a perfect
	// matching whose condensation has few sources and sinks.
	FewLeaves Method = "few-leaves"

	// Greedy is within a logarithmic factor of the optimum. It and the rest need unit costs.
	Greedy Method = "greedy"
	// EswaranTarjan applies if no source or sink of the condensation is robust already.
	EswaranTarjan Method = "eswaran-tarjan"
	// Chordal applies if the covering matrices are totally balanced.
	Chordal Method = "chordal"
	// BalancedLP applies if the covering LPs have a whole-number vertex.
	BalancedLP Method = "balanced-lp"
	// Treewidth is the dynamic program over a tree decomposition. It also solves Steiner
	// trees in acyclic digraphs.
	Treewidth Method = "treewidth"
	// CoverMILP gives the covering MILPs to the back end, and takes its word for the bound.
	CoverMILP Method = "cover-milp"
)

// Methods lists all methods.
func Methods() []Method {
	return []Method{
		Auto, Cuts, Flow, Summed, Heuristic, FewLeaves,
		Greedy, EswaranTarjan, Chordal, BalancedLP, Treewidth, CoverMILP,
	}
}

// Options steer a run. The zero value asks for a proved optimum, however long that takes.
type Options struct {
	// Requirement says what must survive. Only [Solve] reads it.
	model.Requirement

	Method Method

	// Solver is the back end for LPs and MILPs. It is HiGHS if nil. With
	// one of your own, Auto runs after Flow, Summed and CoverMILP to confirm their bound.
	Solver solver.Backend

	// TimeLimit, if positive, ends the search as a deadline on the context does.
	TimeLimit time.Duration

	// Gap ends the search once the bound is within this share of the cost, such as 0.005.
	Gap float64

	// Threads limits the goroutines that work at once, and is GOMAXPROCS if 0.
	// A run that ends by itself gives the same answer for every value.
	Threads int

	// Start, if not nil, is a robust set of edges. The answer of [Solve] costs no more. With a
	// budget it is any plan within that, and the answer is no worse.
	Start []model.Edge

	// Certificate asks [Solve] for evidence of the lower bound.
	Certificate bool

	// Decomposition replaces the one that the method Treewidth would compute. For
	// an instance, the right vertices are numbered after the left ones.
	Decomposition *model.TreeDecomposition

	// Progress is called when branch and cut improves its cost or its bound. The
	// calls come one at a time, from any goroutine, and hold up the search.
	Progress func(Progress)
}

// Progress is the state of a search.
type Progress struct {
	Cost, LowerBound float64
	Elapsed          time.Duration
	// WeakPoints and WeakPointsBound are those of a search for a budget.
	WeakPoints, WeakPointsBound int
}

// withDefaults fills in the defaults, and checks the options.
func (o Options) withDefaults() (Options, error) {
	if o.Method == "" {
		o.Method = Auto
	}
	if o.Solver == nil {
		o.Solver = highs.New()
	}
	if o.Threads == 0 {
		o.Threads = runtime.GOMAXPROCS(0)
	}
	switch {
	case !slices.Contains(Methods(), o.Method):
		return o, fmt.Errorf("%w: there is no method %q; choose %s",
			model.ErrInvalid, o.Method, orList(Methods()...))
	case o.TimeLimit < 0:
		return o, fmt.Errorf("%w: the time limit %v is negative", model.ErrInvalid, o.TimeLimit)
	case !(o.Gap >= 0 && o.Gap <= 1):
		return o, fmt.Errorf("%w: the gap is %v; choose from 0 to 1, which is 100%%",
			model.ErrInvalid, o.Gap)
	case o.Threads < 0:
		return o, fmt.Errorf("%w: the number of threads is %d; choose 1 or more",
			model.ErrInvalid, o.Threads)
	case o.Decomposition != nil && o.Method != Treewidth:
		return o, fmt.Errorf("%w: only the method treewidth uses a tree decomposition", model.ErrInvalid)
	}
	return o, nil
}

func orList(methods ...Method) string {
	names := make([]string, len(methods))
	for i, method := range methods {
		names[i] = string(method)
	}
	return strings.Join(names[:len(names)-1], ", ") + " or " + names[len(names)-1]
}

func notApplicable(format string, args ...any) error {
	return fmt.Errorf("%w: %s", model.ErrNotApplicable, fmt.Sprintf(format, args...))
}
