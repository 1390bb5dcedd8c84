package api_test

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/rmaopt/rmaopt"
	"github.com/rmaopt/rmaopt/format"
	"github.com/rmaopt/rmaopt/formulate"
	"github.com/rmaopt/rmaopt/internal/brute"
	"github.com/rmaopt/rmaopt/model"
	"github.com/rmaopt/rmaopt/reduce"
	"github.com/rmaopt/rmaopt/solver"
	"github.com/rmaopt/rmaopt/solver/highs"
	"github.com/rmaopt/rmaopt/verify"
)

// audit calls the API with lent inputs. Many drawn inputs are refused, and must be left
// alone all the same; but each function must accept at least one.
type audit struct {
	*testing.T
	rng       *rand.Rand
	succeeded map[string]bool
}

// call makes a call twice, to see that the results share nothing with each other either.
func (a audit) call(name string, call func(l *loan) (any, error)) {
	a.Helper()
	var l loan
	first, _ := call(&l)
	second, err := call(&l)
	if faults := l.faults(first, second); len(faults) > 0 {
		a.Errorf("%s: %s", name, faults[0])
	}
	a.record(name, err)
}

func (a audit) record(name string, err error) {
	a.succeeded[name] = a.succeeded[name] || err == nil || errors.Is(err, solver.ErrUnavailable)
}

// keeps is for a result with private state: what use gives must outlast the inputs.
func keeps[T any](a audit, name string, build func(l *loan) (T, error), use func(T) string) {
	a.Helper()
	a.call(name, func(l *loan) (any, error) { return build(l) })
	var l loan
	built, err := build(&l)
	if err != nil {
		return
	}
	before := use(built)
	l.reuse()
	if use(built) != before {
		a.Errorf("%s keeps its input", name)
	}
}

func shuffle[T any](rng *rand.Rand, s []T) {
	rng.Shuffle(len(s), func(i, j int) { s[i], s[j] = s[j], s[i] })
}

func TestCallersKeepTheirMemory(t *testing.T) {
	a := audit{t, rand.New(rand.NewPCG(1, 3)), make(map[string]bool)}
	for i := range 16 {
		shape := brute.Shape{Left: 4, Right: 4 + i%4/3, Pricing: brute.Pricing(i % 3), Matched: i%5 > 0,
			Safe: i%7 == 0}
		a.instance(brute.Random(a.rng, shape), model.Requirement{Fail: model.Failure(i % 8 / 7 * 2)})
		a.instance(brute.RandomRoster(a.rng, 9))
		a.digraph(a.acyclic(7))
	}
	a.call("Methods", func(*loan) (any, error) { return rmaopt.Methods(), nil })
	a.call("Builder", func(l *loan) (any, error) {
		var b model.Builder
		b.AddLeft(lend(l, []string{"b", "a"})...)
		b.AddRight(lend(l, []string{"y", "x"})...)
		b.AddEdge("a", "x")
		b.SetDefaultCost(2)
		b.Forbid("b", "y")
		b.SetCapacity("a", 2)
		b.SetMaxNew("a", 1)
		night := b.Scenario("night")
		night.SetDemand("x", 2)
		night.MarkAbsent(lend(l, []string{"b"})...)
		night.MarkLost("a", "x")
		first, _ := b.Build()
		second, err := b.Build()
		return []any{first, second}, err
	})
	a.tables()
	for name, succeeded := range a.succeeded {
		if !succeeded {
			t.Errorf("%s refused every input", name)
		}
	}
}

func (a audit) instance(in *model.Instance, req model.Requirement) {
	ctx := a.Context()
	shuffle(a.rng, in.Edges)
	shuffle(a.rng, in.Offers)
	shuffle(a.rng, in.SafeEdges)
	shuffle(a.rng, in.SafeLeft)
	shuffle(a.rng, in.Forbidden)
	for _, method := range rmaopt.Methods() {
		options := rmaopt.Options{Requirement: req, Method: method, Certificate: true}
		a.call("Solve", func(l *loan) (any, error) { return rmaopt.Solve(ctx, lend(l, in), options) })
	}
	a.call("Counts", func(l *loan) (any, error) { return both(lend(l, in).Counts(0)), nil })
	a.call("Check", func(l *loan) (any, error) { return verify.Check(lend(l, in), req) })
	a.call("Feasible", func(l *loan) (any, error) { return verify.Feasible(lend(l, in), req) })
	keeps(a, "Augmentation", func(l *loan) (*formulate.Model[model.Edge], error) {
		return formulate.Augmentation(ctx, lend(l, in), req)
	}, useModel[model.Edge](a))
	keeps(a, "Summed", func(l *loan) (*formulate.Model[model.Edge], error) {
		return formulate.Summed(ctx, lend(l, in), req)
	}, useModel[model.Edge](a))
	checked, _ := verify.Check(in, req)
	a.call("Margin", func(l *loan) (any, error) {
		return verify.Margin(ctx, lend(l, in), req, lend(l, checked))
	})
	a.reductions(in, req)
	a.tradeoff(in, req.Fail)
	a.files(in, req)
	result, err := rmaopt.Solve(ctx, in, rmaopt.Options{Requirement: req, Certificate: true})
	if err == nil && result.Status != model.Infeasible {
		a.answer(in, req, result)
	}
}

func both(first, second any) any { return []any{first, second} }

func edgesOf(offers []model.Offer) []model.Edge {
	edges := []model.Edge{}
	for _, offer := range slices.Backward(offers) {
		edges = append(edges, offer.Edge)
	}
	return edges
}

func (a audit) answer(in *model.Instance, req model.Requirement, result *model.Result) {
	added := edgesOf(result.Added)
	shuffle(a.rng, result.Added)
	a.call("Solve from a start", func(l *loan) (any, error) {
		options := rmaopt.Options{Requirement: req, Start: added, Certificate: true}
		return rmaopt.Solve(a.Context(), lend(l, in), lend(l, options))
	})
	a.call("Solution", func(l *loan) (any, error) {
		claim := verify.Claim{Added: added, Certificate: result.Certificate, Hint: in.Edges}
		return verify.Solution(a.Context(), lend(l, in), req, lend(l, claim))
	})
	a.call("Explain", func(l *loan) (any, error) { return verify.Explain(lend(l, in), req, lend(l, added)) })
	explanation, _ := verify.Explain(in, req, added)
	for _, form := range []format.Form{format.Text, format.CSV, format.JSON} {
		var file bytes.Buffer
		a.call("WriteResult", func(l *loan) (any, error) {
			file.Reset()
			output := format.Output{Form: form}
			return nil, output.WriteResult(&file, lend(l, in), lend(l, result), lend(l, explanation))
		})
		a.call("ReadSolution", func(l *loan) (any, error) {
			source := format.Source{Reader: strings.NewReader(file.String()), Name: "answer." + string(form)}
			return format.ReadSolution(a.Context(), source, lend(l, in), format.Options{})
		})
		a.call("WriteAugmented", func(l *loan) (any, error) {
			return nil, format.WriteAugmented(io.Discard, form, lend(l, in), lend(l, result.Added))
		})
	}
	var file bytes.Buffer
	a.call("WriteCertificate", func(l *loan) (any, error) {
		file.Reset()
		return nil, format.WriteCertificate(&file, lend(l, result.Certificate))
	})
	a.call("ReadCertificate", func(*loan) (any, error) {
		return format.ReadCertificate(a.Context(), strings.NewReader(file.String()), "proof.json")
	})
}

func (a audit) files(in *model.Instance, req model.Requirement) {
	diagnosis, _ := verify.Check(in, req)
	for _, form := range []format.Form{format.Text, format.CSV, format.JSON, format.MatrixMarket} {
		var file bytes.Buffer
		a.call("WriteInstance", func(l *loan) (any, error) {
			file.Reset()
			return nil, format.WriteInstance(&file, form, lend(l, in))
		})
		a.read("ReadInstance", file.String(), "in."+string(form), format.Options{})
		a.call("WriteDiagnosis", func(l *loan) (any, error) {
			output := format.Output{Form: form, Summary: &format.Summary{Warnings: []string{"b", "a"}}}
			return nil, lend(l, output).WriteDiagnosis(io.Discard, lend(l, in), lend(l, diagnosis))
		})
	}
}

func (a audit) read(name, text, path string, options format.Options) {
	a.call(name, func(l *loan) (any, error) {
		in, summary, err := format.ReadInstance(a.Context(), strings.NewReader(text), path, lend(l, options))
		return both(in, summary), err
	})
}

// tables uses each option that is a list, and a form in which both sides have the same names.
func (a audit) tables() {
	a.read("a grid of levels", "name,Notes,Weld,Age,Mill\nAda,x,Good,30,Poor\nBen,y,Poor,40,Good\n", "in.csv",
		format.Options{IgnoreColumns: []string{"Notes", "Age"}, Levels: []string{"Poor", "Good"},
			MinLevel: "Good"})
	a.read("a list with words", "worker,task,cost\nAda,Weld,Has\nAda,Mill,Never\nBen,Mill,3\n", "in.csv",
		format.Options{Exists: []string{"Owns", "Has"}, NotOffered: []string{"Nope", "Never"}})
	a.read("a square matrix", "%%MatrixMarket matrix coordinate pattern symmetric\n2 2 1\n2 1\n", "in.mtx",
		format.Options{})
}

// useModel writes a model, and decodes an optimum of it.
func useModel[T any](a audit) func(*formulate.Model[T]) string {
	return func(m *formulate.Model[T]) string {
		var file strings.Builder
		a.record("Write", m.Write(a.Context(), &file, formulate.CPLEX))
		var solution solver.Solution
		a.call("SolveMILP", func(l *loan) (_ any, err error) {
			solution, err = highs.New().SolveMILP(a.Context(), lend(l, m.Problem()), solver.MILPOptions{})
			return solution, err
		})
		if faults := new(loan).faults(m.Problem()); len(faults) > 0 {
			a.Errorf("Problem: %s", faults[0])
		}
		if solution.Values == nil {
			return file.String()
		}
		a.call("Decode", func(l *loan) (any, error) {
			return m.Decode(a.Context(), lend(l, solution.Values))
		})
		answer, err := m.Decode(a.Context(), solution.Values)
		return fmt.Sprint(file.String(), answer, err)
	}
}

// useImage takes an answer for the image back.
func useImage[S any](a audit) func(*reduce.Image[S]) string {
	return func(image *reduce.Image[S]) string {
		result, err := rmaopt.Solve(a.Context(), image.Instance, rmaopt.Options{Method: rmaopt.Heuristic})
		if err != nil || result.Status == model.Infeasible {
			return ""
		}
		added := edgesOf(result.Added)
		a.call("Image.Back", func(l *loan) (any, error) { return image.Back(lend(l, added)) })
		return fmt.Sprint(image.Back(added))
	}
}

func (a audit) reductions(in *model.Instance, req model.Requirement) {
	ctx := a.Context()
	type image = *reduce.Image[[]model.Edge]
	for name, build := range map[string]func(l *loan) (image, error){
		"ToIndependentEdges": func(l *loan) (image, error) {
			return reduce.ToIndependentEdges(ctx, lend(l, in))
		},
		"ToStar":        func(l *loan) (image, error) { return reduce.ToStar(ctx, lend(l, in)) },
		"ToPendantPath": func(l *loan) (image, error) { return reduce.ToPendantPath(ctx, lend(l, in)) },
		"ToPerfectMatching": func(l *loan) (image, error) {
			return reduce.ToPerfectMatching(ctx, lend(l, in), req.K)
		},
	} {
		keeps(a, name, build, useImage[[]model.Edge](a))
	}
	keeps(a, "ToSteinerForest", func(l *loan) (*reduce.SteinerForest, error) {
		return reduce.ToSteinerForest(ctx, lend(l, in), req)
	}, func(f *reduce.SteinerForest) string {
		a.call("SteinerForest.Back", func(l *loan) (any, error) { return f.Back(lend(l, f.Problem.Arcs)) })
		return fmt.Sprint(f.Back(f.Problem.Arcs))
	})
}
