package verify

import (
	"context"
	"encoding/json"
	"errors"
	"math"
	"math/big"
	"math/rand/v2"
	"os"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/rmaopt/rmaopt/model"
)

// diagonal returns n matched pairs, and a certificate with the proofs in JSON.
// Left vertex v is group v, and right vertex v is group n+v.
func diagonal(n int, proofs string, offers ...model.Offer) (*model.Instance, *model.Certificate) {
	in := square(n)
	c := &model.Certificate{K: n, Unit: "1", Groups: make([]model.Group, 2*n)}
	in.Offers = offers
	for v := range int32(n) {
		in.Edges = append(in.Edges, left.edge(v, v))
		c.Groups[v].Left, c.Groups[n+int(v)].Right = in.Left[v:v+1:v+1], in.Right[v:v+1:v+1]
	}
	if err := json.Unmarshal([]byte(proofs), &c.Proofs); err != nil {
		panic(err)
	}
	return in, c
}

func boundOf(in *model.Instance, c *model.Certificate) (float64, error) {
	verdict, err := Solution(context.Background(), in, exactly(c.K, c.Fail), Claim{Certificate: c})
	if err != nil {
		return 0, err
	}
	return verdict.ProvedLowerBound, nil
}

const (
	leaveEach = `"rows":[{"leaving":[0]},{"leaving":[1]}]`
	bothWays  = `[{"bound":99,` + leaveEach + `,"nodes":[{"steps":[{"rows":[0,1],"values":[3,4]}]}]}]`
)

func swap() []model.Offer { return []model.Offer{offer(0, 1, 3), offer(1, 0, 4)} }

func TestEachRule(t *testing.T) {
	type edit = func(*model.Instance, *model.Certificate)
	oneRow := func(row, value string) string {
		return `[{"bound":99,"rows":[` + row + `],
			"nodes":[{"steps":[{"rows":[0],"values":[` + value + `]}]}]}]`
	}
	tree := func(claim, nodes string) string {
		return `[{"bound":` + claim + `,` + leaveEach + `,"nodes":[` + nodes + `]}]`
	}
	apart := func(in *model.Instance, c *model.Certificate) {
		in.Edges = nil
		c.Groups = []model.Group{{Left: in.Left[:1]}, {Left: in.Left[1:]}}
	}
	twoPieces := append(swap(), offer(2, 3, 5), offer(3, 2, 5), offer(0, 2, 0))
	for _, c := range []struct {
		name   string
		n      int
		offers []model.Offer
		proofs string
		edit   edit
		want   float64
	}{
		{"no proof", 2, swap(), `[]`, nil, 0},
		{"cuts", 2, swap(), bothWays, nil, 7},
		{"entering", 2, swap(), oneRow(`{"entering":[2]}`, "4"), nil, 4},
		{"overload is charged", 2, swap(), oneRow(`{"leaving":[0]}`, "50"), nil, 3},
		{"prices round down", 2, swap(), bothWays,
			func(_ *model.Instance, c *model.Certificate) { c.Unit = "2.5" }, 5},
		{"bounds round up", 2, swap(),
			tree("99", `{"steps":[{"shift":3,"rows":[0],"values":[17]}]}`), nil, 3},
		{"the claim is the most", 2, swap(), tree("2", `{"steps":[{"rows":[0],"values":[3]}]}`), nil, 2},
		{"a safe edge needs nothing", 2, swap(), oneRow(`{"leaving":[0]}`, "3"),
			func(in *model.Instance, _ *model.Certificate) { in.SafeEdges = in.Edges }, 0},
		{"a short roster needs d+1", 2, nil, oneRow(`{"leaving":[0,1]}`, "1"), apart, 3},
		{"a coarse group needs 1", 2, nil, oneRow(`{"leaving":[0]}`, "1"),
			func(in *model.Instance, c *model.Certificate) {
				in.Edges = nil
				c.Groups = []model.Group{{Left: in.Left}}
			}, 1},
		{"a safe offer counts double", 2, []model.Offer{offer(0, 0, 10), offer(0, 1, 10)},
			oneRow(`{"leaving":[0]}`, "10"),
			func(in *model.Instance, c *model.Certificate) {
				apart(in, c)
				in.SafeEdges = pairs(0, 0)
			}, 10},
		{"a vertex outside may be lost", 2, nil, oneRow(`{"leaving":[0,1]}`, "1"),
			func(in *model.Instance, c *model.Certificate) {
				in.Left = append(in.Left, "spare")
				in.Edges = nil
				c.Fail = model.FailLeft
				c.Groups = []model.Group{{Left: in.Left[:1]}, {Left: in.Left[1:2]}}
			}, 2},
		{"unless it is safe", 2, nil, oneRow(`{"leaving":[0,1]}`, "1"),
			func(in *model.Instance, c *model.Certificate) {
				in.Left = append(in.Left, "spare")
				in.SafeLeft = []int32{2}
				in.Edges = nil
				c.Fail = model.FailLeft
				c.Groups = []model.Group{{Left: in.Left[:1]}, {Left: in.Left[1:2]}}
			}, 1},
		{"pieces add up", 4, twoPieces,
			bothWays[:len(bothWays)-1] + "," + oneRow(`{"leaving":[2]}`, "5")[1:], nil, 12},
		{"a piece counts once", 2, swap(), bothWays[:len(bothWays)-1] + "," + bothWays[1:], nil, 7},
		{"a sum rounds up", 2, swap(), `[{"bound":99,"rows":[{"leaving":[0]},{"sum":[0,0,0]}],
			"nodes":[{"steps":[{"rows":[1],"values":[1]}]}]}]`, nil, 2},
		{"a cap cancels", 2, swap(), `[{"bound":99,
			"rows":[{"leaving":[0]},{"leaving":[1]},{"sum":[0,1],"capped":[[0,3]]}],
			"nodes":[{"steps":[{"rows":[2],"values":[9]}]}]}]`, nil, 4},
		{"branching", 2, swap(), tree("99", `{"branch":[0,3]},
			{"steps":[{"rows":[0],"values":[99]}]},
			{"steps":[{"rows":[1],"values":[4]}]}`), nil, 7},
		{"a missing subtree is open", 2, swap(), tree("99", `
			{"steps":[{"rows":[1],"values":[4]}],"branch":[0,3]},
			{"steps":[{"rows":[0],"values":[99]}]}`), nil, 4},
		{"a fixing closes a child", 2, swap(), tree("4", `{"steps":[{}],"branch":[1,2]},
			{"steps":[{"rows":[1],"values":[4]}]},
			{}`), nil, 4},
		{"no fixing short of the claim", 2, swap(), tree("5", `{"steps":[{}],"branch":[1,2]},
			{"steps":[{"rows":[1],"values":[5]}]},
			{}`), nil, 0},
		{"unlisted pairs are charged", 3, nil, oneRow(`{"leaving":[0]}`, "2"), nil, 0},
		{"at their full coefficient", 3, []model.Offer{offer(2, 2, 2)}, oneRow(`{"leaving":[0,1]}`, "2"),
			func(in *model.Instance, _ *model.Certificate) {
				in.Edges = nil
				in.SafeEdges = pairs(2, 2)
				in.DefaultCost = new(2.0)
			}, 0},
		{"a forbidden pair is not charged", 2, nil, oneRow(`{"leaving":[0]}`, "50"),
			func(in *model.Instance, _ *model.Certificate) {
				in.Right = append(in.Right, "spare")
				in.Forbidden = pairs(0, 1)
			}, 1},
		{"a repeated forbidden pair hides no other", 2, nil, oneRow(`{"leaving":[0]}`, "50"),
			func(in *model.Instance, c *model.Certificate) {
				in.Right = append(in.Right, "spare")
				in.Forbidden = pairs(0, 1, 0, 1)
				c.Groups[3].Right = in.Right[1:]
			}, 1},
		{"the default undercuts no listed pair", 2, swap(), bothWays,
			func(in *model.Instance, _ *model.Certificate) { in.DefaultCost = new(1.0) }, 7},
	} {
		in, certificate := diagonal(c.n, c.proofs, c.offers...)
		if c.edit != nil {
			c.edit(in, certificate)
		}
		if got, err := boundOf(in, certificate); got != c.want || err != nil {
			t.Errorf("%s: proved %v, %v, want %v", c.name, got, err, c.want)
		}
	}
}

func TestEveryBatchOfUnlistedPairsIsCharged(t *testing.T) {
	const n = 200
	in, c := diagonal(n, `[{"bound":999}]`)
	p := &c.Proofs[0]
	step := packing(2 * n)
	step.Shift = 10
	for v := range int32(n) {
		p.Rows = append(p.Rows, model.ProofRow{Leaving: []int32{v}}, model.ProofRow{Entering: []int32{n + v}})
		step.Values[2*v] = 1024
	}
	p.Nodes = []model.ProofNode{{Steps: []model.Multipliers{step}}}
	// Each unlisted pair is overloaded by one part in 1024.
	want := math.Ceil((n*1025 - n*(n-1)) / 1024.0)
	if got := must(boundOf(in, c)); got != want {
		t.Errorf("proved %v, want %v", got, want)
	}
	// A table that must often forget its rows proves the same.
	small := &budget{ctx: t.Context(), maxWork: maxWork, maxTerms: 2 * n}
	empty := emptyMatching(newBigraph(in, nil))
	got := nearest(must(provedBound(small, in, model.Requirement{}, []int{n}, empty, c)).amount())
	if got != want {
		t.Errorf("proved %v in little memory, want %v", got, want)
	}
}

func TestOptimalIsExact(t *testing.T) {
	for price, want := range map[float64]bool{0.4: true, math.Nextafter(0.4, 1): false} {
		in, c := diagonal(2, bothWays, offer(0, 1, 0.3), offer(1, 0, price))
		c.Unit = "0.1"
		v := must(Solution(t.Context(), in, model.Requirement{}, Claim{
			Added: pairs(0, 1, 1, 0), Certificate: c,
		}))
		if v.Optimal != want || v.ProvedLowerBound != 0.7 {
			t.Errorf("got %+v at a price of %v", v, price)
		}
	}
	if got := roundedDown(big.NewRat(1, 10)); got != math.Nextafter(0.1, 0) {
		t.Errorf("a tenth rounds down to %v", got)
	}
}

func TestMalformedProofsAreRejected(t *testing.T) {
	const most = "9223372036854775807"
	for _, c := range []struct{ want, proof string }{
		{"negative", `"bound":-1`},
		{"one of", `"rows":[{}]`},
		{"one of", `"rows":[{"leaving":[0],"entering":[1]}]`},
		{"one of", `"rows":[{"leaving":[0],"capped":[[0,1]]}]`},
		{"no group", `"rows":[{"leaving":[8]}]`},
		{"twice", `"rows":[{"leaving":[0,0]}]`},
		{"another piece", `"rows":[{"leaving":[0]},{"leaving":[2]}]`},
		{"come before", `"rows":[{"leaving":[0]},{"sum":[1]}]`},
		{"capped twice", `"rows":[{"leaving":[0]},{"sum":[0,0],"capped":[[0,1],[0,1]]}]`},
		{"after the end", `"nodes":[{},{}]`},
		{"itself", `"nodes":[{"branch":[1,1]}]`},
		{"shift", `"nodes":[{"steps":[{"shift":63}]}]`},
		{"one value", leaveEach + `,"nodes":[{"steps":[{"rows":[0]}]}]`},
		{"negative", leaveEach + `,"nodes":[{"steps":[{"rows":[0],"values":[-1]}]}]`},
		{"overflows", leaveEach + `,"bound":9,
			"nodes":[{"steps":[{"rows":[0,0],"values":[` + most + `,1]}]}]`},
		{"none of the rows", `"bound":9,"rows":[{"leaving":[0]},{"sum":[0],"capped":[[1,4]]}],
			"nodes":[{"steps":[{"rows":[1],"values":[1]}]}]`},
	} {
		_, err := boundOf(diagonal(4, "[{"+c.proof+"}]", swap()...))
		requireRejected(t, err, c.want)
	}
}

func TestMalformedHeadsAreRejected(t *testing.T) {
	for head, want := range map[string]string{
		`"k":2`: "k = 2", `"fail":"left"`: "left failures",
		`"unit":"0"`: "unit", `"unit":"1e3"`: "unit", `"unit":"-1"`: "unit",
		`"unit":"1/2"`: "unit", `"unit":""`: "unit", `"unit":"1.2.3"`: "unit",
		`"groups":[{}]`:                              "empty",
		`"groups":[{"left":["w0"]}]`:                 "not a vertex",
		`"groups":[{"left":["u0"]},{"left":["u0"]}]`: "twice",
		`"groups":[{"left":["u0","u2"]}]`:            "spans",
	} {
		in, c := diagonal(3, `[{}]`, swap()...)
		c.Groups = nil
		if err := json.Unmarshal([]byte("{"+head+"}"), c); err != nil {
			t.Fatal(err)
		}
		_, err := Solution(t.Context(), in, model.Requirement{}, Claim{Certificate: c})
		requireRejected(t, err, want)
	}
}

// tower is a proof of 3 by sums that nest, each of copies of the one before.
func tower(height, copies int) (*model.Instance, *model.Certificate) {
	in, c := diagonal(2, `[{"bound":9,"rows":[{"leaving":[0]}]}]`, swap()...)
	p := &c.Proofs[0]
	for i := range int32(height) {
		p.Rows = append(p.Rows, model.ProofRow{Sum: slices.Repeat([]int32{i}, copies)})
	}
	p.Nodes = []model.ProofNode{
		{Steps: []model.Multipliers{{Rows: []int32{int32(height)}, Values: []int64{3}}}},
	}
	return in, c
}

func TestLimits(t *testing.T) {
	for _, height := range []int{40, 70} {
		_, err := boundOf(tower(height, 4))
		requireRejected(t, err, "overflows")
	}
	in, c := tower(100_000, 2)
	check := func(b *budget) (costBound, error) {
		return provedBound(b, in, model.Requirement{}, []int{2}, emptyMatching(newBigraph(in, nil)), c)
	}
	if got := nearest(must(check(newBudget(t.Context()))).amount()); got != 3 {
		t.Errorf("the tower proved %v", got)
	}
	_, err := check(&budget{ctx: t.Context(), maxWork: 300_000, maxTerms: maxTerms})
	requireRejected(t, err, "operations")
	_, err = check(&budget{ctx: t.Context(), maxWork: maxWork, maxTerms: 1000})
	requireRejected(t, err, "coefficients")

	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	_, err = check(newBudget(ctx))
	if !errors.Is(err, context.Canceled) {
		t.Errorf("got %v after the context ended", err)
	}
}

func TestArithmeticAgainstBigNumbers(t *testing.T) {
	rng := rand.New(rand.NewPCG(7, 7))
	floor := func(x *big.Rat) int64 {
		if n := new(big.Int).Div(x.Num(), x.Denom()); n.IsInt64() || n.Sign() < 0 {
			return int64(max(n.Sign(), 0)) * n.Int64()
		}
		return math.MaxInt64
	}
	rational := func(text string) *big.Rat {
		x, _ := new(big.Rat).SetString(text)
		return x
	}
	for range 5000 {
		digits := func() string { return strconv.FormatInt(1+rng.Int64N(1<<rng.IntN(60)), 10) }
		price := min(must(strconv.ParseFloat(digits()+"e-"+strconv.Itoa(rng.IntN(25)), 64)), model.MaxPrice)
		text := rational(digits() + "e-" + strconv.Itoa(rng.IntN(25))).FloatString(25)
		units := new(big.Rat).Quo(rational(strconv.FormatFloat(price, 'g', -1, 64)), rational(text))
		if got := must(parseUnit(text)).count(price); got != floor(units) {
			t.Fatalf("%v has %d units of %s", price, got, text)
		}

		var w wide
		sum := new(big.Rat)
		shift := rng.IntN(maxShift + 1)
		claim := rng.Int64() >> rng.IntN(64)
		for range 4 {
			x := int64(rng.Uint64()) >> rng.IntN(rng.IntN(64)+1)
			w.add(x)
			sum.Add(sum, big.NewRat(x, 1))
		}
		scale := big.NewRat(1<<shift, 1)
		short := new(big.Rat).Sub(new(big.Rat).Mul(big.NewRat(claim, 1), scale), sum)
		sum.Quo(sum.Add(sum, big.NewRat(1<<shift-1, 1)), scale)
		if w.ceiling(shift) != floor(sum) || w.shortOf(claim, shift) != floor(short) {
			t.Fatalf("wrong for %+v, shift %d, claim %d", w, shift, claim)
		}
	}
}

func TestExamplesOfTheManual(t *testing.T) {
	plain, _ := diagonal(2, `[]`, swap()...)
	plain.Left = []string{"Ana", "Ben"}
	roster := &model.Instance{
		Left: []string{"Ana", "Ben", "Cy", "Di"}, Right: []string{"Weld"}, Demand: []int32{2},
		Edges: pairs(0, 0), Offers: []model.Offer{offer(1, 0, 3), offer(2, 0, 4), offer(3, 0, 9)},
	}
	examples := strings.Split(string(must(os.ReadFile("../docs/certificates.md"))), "```json")[1:]
	for i, example := range []struct {
		in    *model.Instance
		added []model.Edge
	}{{plain, pairs(0, 1, 1, 0)}, {roster, pairs(1, 0, 2, 0)}} {
		text, _, _ := strings.Cut(examples[i], "```")
		c := parsed[*model.Certificate](t, text)
		claim := Claim{Added: example.added, Certificate: c}
		if v := must(Solution(t.Context(), example.in, model.Requirement{Fail: c.Fail}, claim)); !v.Optimal {
			t.Errorf("example %d: got %+v", i, v)
		}
	}
}
