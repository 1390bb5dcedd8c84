package verify

import (
	"encoding/json"
	"slices"
	"testing"

	"github.com/rmaopt/rmaopt/internal/brute"
	"github.com/rmaopt/rmaopt/model"
)

// crew has workers of capacity 1, 2, 4 and 6, which are groups 0 to 3, and a task of demand 7, which
// is group 4. The first worker can do it already, and the others can learn it. There are two losses.
func crew(fail model.Failure) (*model.Instance, model.Requirement) {
	return &model.Instance{
		Left: brute.Names("u", 4), Right: brute.Names("w", 1),
		Edges:    pairs(0, 0),
		Offers:   []model.Offer{offer(1, 0, 1), offer(2, 0, 1), offer(3, 0, 1)},
		Capacity: []int32{1, 2, 4, 6}, Demand: []int32{7}, PairCapacity: model.MaxCount,
	}, model.Requirement{Fail: fail, Losses: model.UpTo(2), K: model.Exactly(7)}
}

func parsed[T any](t *testing.T, text string) (value T) {
	t.Helper()
	if err := json.Unmarshal([]byte(text), &value); err != nil {
		t.Fatal(err)
	}
	return value
}

func TestEachRuleOfRosterRows(t *testing.T) {
	const edge, absence, task = model.FailEdge, model.FailLeft, `"entering":[4],`
	type edit = func(*model.Instance)
	during := func(s model.Scenario) edit {
		return func(in *model.Instance) { in.Scenarios = []model.Scenario{s} }
	}
	for _, c := range []struct {
		name string
		fail model.Failure
		row  string
		edit edit
		// want has the coefficients of the three workers who can learn, and the right-hand side.
		want []int64
	}{
		{"entering", edge, `"entering":[4]`, nil, []int64{2, 4, 6, 6}},
		{"leaving", edge, `"leaving":[0,1,2,3]`, nil, []int64{2, 4, 6, 6}},
		{"a worker in the cover", edge, `"entering":[4,2]`, nil, []int64{2, 0, 2, 2}},
		{"nothing is short", edge, `"entering":[4,3],"further":2`, nil, []int64{0, 0, 0, 0}},
		{"pair capacity", edge, `"entering":[4]`,
			func(in *model.Instance) { in.PairCapacity = 3 }, []int64{2, 3, 3, 6}},
		{"divisor", edge, task + `"divisor":4`, nil, []int64{1, 1, 2, 2}},
		{"further and scale", edge, task + `"divisor":4,"further":2,"scale":3`, nil, []int64{3, 3, 6, 12}},
		{"lost pairs", edge, task + `"lost_pairs":[[0,4],[2,4]]`, nil, []int64{2, 0, 6, 7}},
		{"lost vertices", absence, task + `"lost_vertices":[0,2]`, nil, []int64{2, 0, 6, 7}},
		{"lost vertices that leave", absence, `"leaving":[0,1,2,3],"lost_vertices":[0,2]`,
			nil, []int64{2, 0, 6, 7}},
		{"a lost vertex in the cover", absence, `"entering":[4,3],"lost_vertices":[3]`,
			nil, []int64{2, 4, 0, 6}},
		{"assumed", edge, task + `"assumed":[[1,4]]`, nil, []int64{0, 4, 4, 4}},
		{"an assumed edge counts once", edge, task + `"assumed":[[0,4]]`, nil, []int64{2, 4, 6, 6}},
		{"assumed and lost", edge, task + `"assumed":[[1,4]],"lost_pairs":[[1,4]]`, nil, []int64{0, 4, 6, 6}},
		{"a safe offer", edge, task + `"further":2`,
			func(in *model.Instance) { in.SafeEdges = pairs(2, 0) }, []int64{2, 6, 6, 8}},
		{"a safe offer is lost with its worker", absence, task + `"further":2`,
			func(in *model.Instance) { in.SafeEdges = pairs(2, 0) }, []int64{2, 4, 6, 8}},
		{"a safe worker's unlisted pair", absence, task + `"further":2,"scale":3`,
			func(in *model.Instance) {
				in.Offers = nil
				in.SafeLeft = []int32{3}
			}, []int64{6, 12, 24, 24}},
		{"an absence", edge, `"entering":[4,2]`,
			during(model.Scenario{Name: "s", AbsentLeft: []int32{0, 2}}), []int64{2, 0, 6, 7}},
		{"a scenario's lost pairs", edge, `"entering":[4]`,
			during(model.Scenario{Name: "s", LostPairs: pairs(0, 0, 3, 0, 0, 0)}), []int64{2, 4, 0, 7}},
	} {
		in, req := crew(c.fail)
		if c.edit != nil {
			c.edit(in)
		}
		worked, err := workOut(t, in, req, parsed[model.ProofRow](t, "{"+c.row+"}"))
		got := slices.Concat(worked.coefficients, []int64{worked.rhs})
		if err != nil || !slices.Equal(got, c.want) {
			t.Errorf("%s: got %v, %v, want %v", c.name, got, err, c.want)
		}
	}
}

func TestEachScenarioHasItsOwnGoal(t *testing.T) {
	in, _ := crew(model.FailEdge)
	in.Scenarios = []model.Scenario{{Name: "day"}, {Name: "night", Demand: []int32{3}}}
	for scenario, want := range []int64{6, 2} {
		w := model.ProofRow{Entering: []int32{4}, Scenario: scenario}
		if got := must(workOut(t, in, model.Requirement{}, w)).rhs; got != want {
			t.Errorf("scenario %d asks for %d, want %d", scenario, got, want)
		}
	}
}

func TestLargestCountsDoNotWrap(t *testing.T) {
	const most = model.MaxCount
	in, req := crew(model.FailEdge)
	in.Capacity = []int32{0, 1, most, most}
	in.Demand = []int32{most}
	in.SafeEdges = pairs(3, 0)
	req.K = model.Size{}
	w := model.ProofRow{Entering: []int32{4}, Further: 2, Scale: 2147}
	worked := must(workOut(t, in, req, w))
	want := []int64{2147, 2147 * most, 2147 * (most + 2)}
	if !slices.Equal(worked.coefficients, want) || worked.rhs != want[2] {
		t.Errorf("got %+v, want %v", worked, want)
	}
	// The low 32 bits of the last two scales times 10^6 look harmless.
	for _, scale := range []int32{2148, 4295, 1 << 26} {
		w.Scale = scale
		_, err := workOut(t, in, req, w)
		requireRejected(t, err, "overflows")
	}
}

func TestMalformedRosterRowsAreRejected(t *testing.T) {
	const edge, absence = model.FailEdge, model.FailLeft
	for _, c := range []struct {
		want   string
		fail   model.Failure
		fields string
	}{
		{"no scenario 1", edge, `"scenario":1`},
		{"no scenario -1", edge, `"scenario":-1`},
		{"negative", edge, `"further":-1`},
		{"negative", edge, `"divisor":-1`},
		{"negative", edge, `"scale":-1`},
		{"3 losses", edge, `"further":3`},
		{"3 losses", edge, `"further":2,"lost_pairs":[[0,4]]`},
		{"2147483648 losses", absence, `"further":2147483647,"lost_vertices":[0]`},
		{"loses a pair", absence, `"lost_pairs":[[0,4]]`},
		{"loses a vertex", edge, `"lost_vertices":[0]`},
		{"the lost pair [3 4] is safe", edge, `"lost_pairs":[[3,4]]`},
		{"group 3 is safe", absence, `"lost_vertices":[3]`},
		{"side that fails", absence, `"lost_vertices":[4]`},
		{"side that fails", model.FailRight, `"lost_vertices":[0]`},
		{"twice", absence, `"lost_vertices":[0,0]`},
		{"twice", edge, `"lost_pairs":[[0,4],[0,4]]`},
		{"twice", edge, `"assumed":[[1,4],[2,4],[1,4]]`},
		{"from a left to a right", edge, `"lost_pairs":[[4,0]]`},
		{"from a left to a right", edge, `"assumed":[[0,1]]`},
		{"from a left to a right", edge, `"assumed":[[4,4]]`},
		{"no group 5", edge, `"assumed":[[0,5]]`},
		{"no group 5", edge, `"lost_pairs":[[5,4]]`},
		{"no group -1", absence, `"lost_vertices":[-1]`},
		{"a sum or a limit has no", edge, `"entering":null,"sum":[0],"scale":2`},
	} {
		in, req := crew(c.fail)
		in.SafeEdges = pairs(3, 0)
		in.SafeLeft = []int32{3}
		certificate := &model.Certificate{
			K: 7, Fail: c.fail, Losses: req.Losses, Unit: "1", Groups: vertexGroups(in),
			Proofs: parsed[[]model.Proof](t, `[{"rows":[{"entering":[4]},{"entering":[4],`+c.fields+`}]}]`),
		}
		_, err := provedBound(newBudget(t.Context()), in, req, []int{7}, nil, certificate)
		requireRejected(t, err, c.want)
	}
}

func TestMalformedRosterHeadsAreRejected(t *testing.T) {
	in, req := crew(model.FailEdge)
	for head, want := range map[string]string{
		`"k":6,"losses":2`:               "k = 6",
		`"k":7,"losses":2,"fail":"left"`: "left failures",
		`"k":7,"losses":3`:               "is 3 in the certificate",
		`"k":7`:                          "is 1 in the certificate",
		`"k":7,"losses":2,"groups":[{"left":["u0","u1"]}]`:           "one vertex",
		`"k":7,"losses":2,"groups":[{"left":["u0"],"right":["w0"]}]`: "one vertex",
	} {
		c := parsed[*model.Certificate](t, `{"unit":"1",`+head+`}`)
		_, err := provedBound(newBudget(t.Context()), in, req, []int{7}, nil, c)
		requireRejected(t, err, want)
	}
}

func TestRosterRowsInPlainCases(t *testing.T) {
	// The second piece has k = 2. Its groups 2 and 3 are left vertices, and 6 and 7 right ones.
	offers := append(swap(), offer(2, 3, 5), offer(3, 2, 5))
	const proofs = `[{"bound":99,"rows":[{"leaving":[2],"lost_pairs":[[2,6]]}],
		"nodes":[{"steps":[{"rows":[0],"values":[5]}]}]}]`
	in, c := diagonal(4, proofs, offers...)
	c.Groups[0].Right = c.Groups[5].Right
	c.Groups[5] = c.Groups[7]
	c.Groups = c.Groups[:7]
	if got, err := boundOf(in, c); got != 5 || err != nil {
		t.Errorf("proved %v, %v beside a piece with a larger group, want 5", got, err)
	}

	in, c = diagonal(4, proofs, offers...)
	c.Groups[3].Right = c.Groups[7].Right
	c.Groups = c.Groups[:7]
	_, err := boundOf(in, c)
	requireRejected(t, err, "one vertex")

	in, c = diagonal(4, proofs, offers...)
	c.Proofs[0].Rows[0].Assumed = []model.Variable{{0, 5}}
	_, err = boundOf(in, c)
	requireRejected(t, err, "another piece")
}
