package rmaopt_test

import (
	"bytes"
	"errors"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/rmaopt/rmaopt"
	"github.com/rmaopt/rmaopt/format"
	"github.com/rmaopt/rmaopt/model"
	"github.com/rmaopt/rmaopt/verify"
)

// withoutJob makes one worker spare.
func withoutJob(in *model.Instance) *model.Instance {
	last := int32(len(in.Right) - 1)
	in.Right = in.Right[:last]
	in.Edges = slices.DeleteFunc(in.Edges, func(e model.Edge) bool { return e.Right == last })
	in.Offers = slices.DeleteFunc(in.Offers, func(o model.Offer) bool { return o.Right == last })
	return in
}

// withoutOwnJob leaves no full matching.
func withoutOwnJob(in *model.Instance, worker int32) *model.Instance {
	in.Edges = slices.DeleteFunc(in.Edges, func(e model.Edge) bool { return e.Left == worker })
	return in
}

// Some reductions are made only without a certificate. The certificate is the check on them.
func TestShapesHaveOneOptimumWithAndWithoutAProof(t *testing.T) {
	needHiGHS(t)
	for name, c := range map[string]struct {
		in   *model.Instance
		fail model.Failure
	}{
		"flat":        {in: generated(t, "flat", 200, 1)},
		"courses":     {in: generated(t, "courses", 200, 1)},
		"twins":       {in: generated(t, "twins", 100, 1), fail: model.FailLeft},
		"sites":       {in: generated(t, "sites", 450, 1)},
		"ranks":       {in: generated(t, "ranks", 700, 1)},
		"careers":     {in: generated(t, "careers", 1300, 3)},
		"ranks short": {in: withoutOwnJob(generated(t, "ranks", 600, 2), 300)},
		"ranks spare": {in: withoutJob(generated(t, "ranks", 700, 3)), fail: model.FailLeft},
	} {
		options := rmaopt.Options{Requirement: model.Requirement{Fail: c.fail}}
		reduced := solved(t, c.in, options)
		options.Certificate = true
		proved := provedBound(t, c.in, solved(t, c.in, options))
		if reduced.Status != model.Optimal || reduced.Cost != proved {
			t.Errorf("%s: got %+v, and the certificate proves %v", name, reduced.Outcome, proved)
		}
	}
}

func TestTheHeuristicIsCloseOnALadder(t *testing.T) {
	result := solved(t, generated(t, "ranks", 1500, 1), rmaopt.Options{Method: rmaopt.Heuristic})
	if result.Cost > 1.25*result.LowerBound {
		t.Errorf("got %+v", result.Outcome)
	}
}

func hasSpans(row model.ProofRow) bool { return row.Spans != nil }

func TestALongLadderHasASmallCertificate(t *testing.T) {
	needHiGHS(t)
	in := generated(t, "ranks", 2000, 1)
	result := solved(t, in, rmaopt.Options{Certificate: true})
	var file bytes.Buffer
	if err := format.WriteCertificate(&file, result.Certificate); err != nil {
		t.Fatal(err)
	}
	if file.Len() > 3<<20 || !bytes.HasPrefix(file.Bytes(), []byte(`{"version":2`)) {
		t.Errorf("%d bytes: %.50s", file.Len(), file.Bytes())
	}
	stored, err := format.ReadCertificate(t.Context(), &file, "certificate.json")
	if err != nil || !slices.ContainsFunc(stored.Proofs[0].Rows, hasSpans) {
		t.Fatalf("%v, or there are no spans", err)
	}
	result.Certificate = stored
	if proved := provedBound(t, in, result); proved != result.Cost {
		t.Errorf("the certificate proves %v of %v", proved, result.Cost)
	}
}

// inSpans keeps the first group of a set listed, and turns the runs of the others into spans.
func inSpans(set []int32) (listed []int32, spans [][2]int32) {
	for _, group := range slices.Sorted(slices.Values(set[1:])) {
		if last := len(spans) - 1; last >= 0 && spans[last][1] == group {
			spans[last][1]++
		} else {
			spans = append(spans, [2]int32{group, group + 1})
		}
	}
	return set[:1], spans
}

func TestSpansMeanWhatTheirListsMean(t *testing.T) {
	needHiGHS(t)
	in := generated(t, "ranks", 200, 1)
	result := solved(t, in, rmaopt.Options{Certificate: true})
	proof := &result.Certificate.Proofs[0]
	if slices.ContainsFunc(proof.Rows, hasSpans) {
		t.Fatal("a small certificate has spans, which version 1 lacks")
	}
	rng := rand.New(rand.NewPCG(1, 1))
	// outcome is the bound, or -1 if a changed row makes a later sum malformed.
	outcome := func(rows []model.ProofRow) float64 {
		certificate := *result.Certificate
		certificate.Proofs = []model.Proof{{Bound: 2 * proof.Bound, Rows: rows, Nodes: proof.Nodes[:1]}}
		verdict, err := verify.Solution(
			t.Context(),
			in,
			model.Requirement{},
			verify.Claim{Certificate: &certificate},
		)
		if errors.Is(err, verify.ErrRejected) {
			return -1
		}
		return verdict.ProvedLowerBound
	}
	bounds := map[float64]bool{}
	for range 40 {
		listed := slices.Clone(proof.Rows)
		spanned := slices.Clone(proof.Rows)
		for i, row := range listed {
			set := slices.Concat(row.Leaving, row.Entering)
			if len(set) > 1 && rng.IntN(50) == 0 {
				set = set[:1+rng.IntN(len(set))]
			}
			if row.Leaving != nil {
				listed[i].Leaving = set
				spanned[i].Leaving, spanned[i].Spans = inSpans(set)
			} else if row.Entering != nil {
				listed[i].Entering = set
				spanned[i].Entering, spanned[i].Spans = inSpans(set)
			}
		}
		want := outcome(listed)
		if got := outcome(spanned); got != want {
			t.Fatalf("spans prove %v, and their lists %v", got, want)
		}
		bounds[want] = true
	}
	if len(bounds) < 10 {
		t.Errorf("the changes led to only these bounds: %v", bounds)
	}
	last := int32(len(result.Certificate.Groups))
	for _, spans := range [][][2]int32{
		{{0, 2}}, {{3, 3}}, {{5, 4}}, {{-1, 0}}, {{1, 4}, {3, 6}}, {{5, 6}, {1, 2}}, {{1, last + 1}},
	} {
		if outcome(append(slices.Clip(proof.Rows), model.ProofRow{Leaving: []int32{0}, Spans: spans})) >= 0 {
			t.Errorf("the spans %v are accepted", spans)
		}
	}
}
