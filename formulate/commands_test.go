package formulate

import (
	"bytes"
	"errors"
	"math"
	"math/rand/v2"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"github.com/rmaopt/rmaopt/internal/brute"
	"github.com/rmaopt/rmaopt/model"
)

// command is one way to run another solver. It reads the file and writes "out", or else
// to its standard output.
type command struct {
	format     Format
	file, line string
}

var commands = []command{
	{MPS, "m.mps", "cbc m.mps solve solu out"},
	{CPLEX, "m.lp", "cbc m.lp printingOptions all solve solu out"},
	{MPS, "m.mps", "glpsol --freemps m.mps -o out"},
	{CPLEX, "m.lp", "glpsol --lp m.lp -o out"},
	{MPS, "m.mps", "lp_solve -S3 -fmps m.mps"},
	{LPSolve, "m.lp", "lp_solve -S4 m.lp"},
	{MPS, "m.mps", "lp_solve -S7 -v5 -i -fmps m.mps"},
	{LPSolve, "m.lp", "lp_solve -S2 -v4 -ia -stat m.lp"},
}

func (c command) run(t *testing.T, modelFile []byte) []byte {
	t.Helper()
	words := strings.Fields(c.line)
	if _, err := exec.LookPath(words[0]); err != nil {
		stop := t.Skipf
		if os.Getenv("RMAOPT_REQUIRE_SOLVERS") == "1" {
			stop = t.Fatalf
		}
		stop("%v; install coinor-cbc, glpk-utils and lp-solve", err)
	}
	process := exec.CommandContext(t.Context(), words[0], words[1:]...)
	process.Dir = t.TempDir()
	if err := os.WriteFile(filepath.Join(process.Dir, c.file), modelFile, 0o600); err != nil {
		t.Fatal(err)
	}
	// The exit code of lp_solve is its status, so only the output counts.
	log, runErr := process.Output()
	if words[0] == "lp_solve" {
		return log
	}
	out, err := os.ReadFile(filepath.Join(process.Dir, "out"))
	if err != nil || runErr != nil {
		t.Fatalf("%v, %v\n%s\n%s", runErr, err, log, modelFile)
	}
	return out
}

func (c trial[T]) checkOnCommands(t *testing.T) {
	if !c.built(t) {
		return
	}
	for _, command := range commands {
		t.Run(command.line, func(t *testing.T) {
			out := command.run(t, written(t, c.model, command.format))
			solution, err := c.model.ReadSolution(t.Context(), bytes.NewReader(out), "out")
			switch {
			case math.IsInf(c.optimum, 1) && errors.Is(err, ErrNoSolution):
			case err != nil || !solution.ClaimsOptimal:
				t.Fatalf("%s: %+v, %v\n%s", c.name, solution, err, out)
			default:
				c.checkOptimal(t, solution.Values)
			}
		})
	}
}

func written[T any](t *testing.T, m *Model[T], format Format) []byte {
	t.Helper()
	var file bytes.Buffer
	if err := m.Write(t.Context(), &file, format); err != nil {
		t.Fatal(err)
	}
	return file.Bytes()
}

// costly draws trials until one has a solution that is not free.
func costly[T any](draw func() trial[T]) trial[T] {
	for {
		if c := draw(); c.optimum > 0 && !math.IsInf(c.optimum, 1) {
			return c
		}
	}
}

func TestOtherSolversReachTheOptimum(t *testing.T) {
	rng := rand.New(rand.NewPCG(5, 6))
	eachVariant(t, func(t *testing.T, shape brute.Shape, fail model.Failure) {
		shape.Safe = true
		costly(func() trial[model.Edge] { return randomAugmentation(t, rng, shape, fail) }).checkOnCommands(t)
	})
	for i := range 4 {
		costly(func() trial[model.Arc] { return randomSteiner(t, rng, i%2 == 1) }).checkOnCommands(t)
		costly(func() trial[int32] { return randomCover(t, rng) }).checkOnCommands(t)
	}
}

func TestOtherSolversReadOddModels(t *testing.T) {
	t.Run("empty", augmentationTrial(t, &model.Instance{}, 0, model.FailEdge).checkOnCommands)

	// Every vertex has two links, but three workers share two tasks.
	crowded := &model.Instance{Left: brute.Names("u", 5), Right: brute.Names("w", 5)}
	for u, tasks := range [][]int32{{0, 1}, {0, 1}, {0, 1}, {2, 3, 4}, {2, 3, 4}} {
		for _, w := range tasks {
			crowded.Offers = append(crowded.Offers, model.Offer{
				Edge: model.Edge{Left: int32(u), Right: w},
				Cost: 1,
			})
		}
	}
	t.Run("infeasible", augmentationTrial(t, crowded, 5, model.FailEdge).checkOnCommands)

	odd := augmentationTrial(t, oddInstance(), 2, model.FailEdge)
	t.Run("names and prices", odd.checkOnCommands)
	for _, format := range []Format{MPS, CPLEX, LPSolve} {
		file := string(written(t, odd.model, format))
		for _, price := range []string{" 0.30000000000000004", " 1.5e-07"} {
			if !strings.Contains(file, price) {
				t.Errorf("%s lacks the price%s", format, price)
			}
		}
		for line := range strings.SplitSeq(file, "\n") {
			if len(line) > 255 || strings.ContainsFunc(line, func(r rune) bool {
				return r < ' ' || r > '~'
			}) {
				t.Errorf("%s has the line %q", format, line)
			}
		}
	}
}

// oddInstance has names that are syntax in one language or another.
func oddInstance() *model.Instance {
	return &model.Instance{
		Left:  []string{"a\nEnd\r\nENDATA\x00", "/* max: x1; free \\"},
		Right: []string{strings.Repeat("é", 512), "*/ Bounds \xff 'MARKER'"},
		Edges: []model.Edge{{Left: 0, Right: 0}, {Left: 1, Right: 1}},
		Offers: []model.Offer{
			{Edge: model.Edge{Left: 0, Right: 1}, Cost: math.Nextafter(0.3, 1)},
			{Edge: model.Edge{Left: 1, Right: 0}, Cost: 1.5e-7},
		},
	}
}
