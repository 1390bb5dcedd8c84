package rmaopt_test

import (
	"bytes"
	"crypto/sha256"
	"fmt"
	"os"
	"slices"
	"testing"

	"github.com/rmaopt/rmaopt/format"
	"github.com/rmaopt/rmaopt/model"
	"github.com/rmaopt/rmaopt/verify"
)

// The files in testdata/v1 stand for those that users have kept. They must never
// be edited or written anew: if this test fails, mend the code.
var version1 = map[string]string{
	"certificate.json": "66ad396d0215cf91",
	"instance.csv":     "4d46a43a4a4c36c6",
	"instance.json":    "0693bcafcd73b5c6",
	"result.csv":       "5dfc9a1a2fec8b34",
	"result.json":      "99cc05995ab8f355",
}

func stored(t *testing.T, name string) *bytes.Reader {
	t.Helper()
	data, err := os.ReadFile("testdata/v1/" + name)
	if err != nil {
		t.Fatal(err)
	}
	if fmt.Sprintf("%.8x", sha256.Sum256(data)) != version1[name] {
		t.Fatalf("testdata/v1/%s has changed, and must never be edited; restore it", name)
	}
	return bytes.NewReader(data)
}

func TestFilesOfVersion1StillProveTheirOptimum(t *testing.T) {
	const optimum = 63.5
	certificate, err := format.ReadCertificate(t.Context(), stored(t, "certificate.json"), "certificate.json")
	if err != nil {
		t.Fatal(err)
	}
	proof := certificate.Proofs[0]
	isCappedSum := func(row model.ProofRow) bool { return row.Sum != nil && row.Capped != nil }
	if len(proof.Nodes) < 3 || !slices.ContainsFunc(proof.Rows, isCappedSum) {
		t.Error("the certificate was read without its branching tree or its zero-half rows")
	}
	for _, instance := range []string{"instance.csv", "instance.json"} {
		in, _, err := format.ReadInstance(t.Context(), stored(t, instance), instance, format.Options{})
		if err != nil {
			t.Fatal(err)
		}
		for _, result := range []string{"result.csv", "result.json"} {
			source := format.Source{Reader: stored(t, result), Name: result}
			solution, err := format.ReadSolution(t.Context(), source, in, format.Options{})
			if err != nil {
				t.Fatal(err)
			}
			if solution.Cost == nil || *solution.Cost != optimum ||
				result == "result.json" && solution.Status != model.Optimal {
				t.Errorf("%s claims %+v", result, solution)
			}
			claim := verify.Claim{Added: solution.Added, Certificate: certificate}
			verdict, err := verify.Solution(t.Context(), in, model.Requirement{}, claim)
			if err != nil || !verdict.Optimal || verdict.Cost != optimum ||
				verdict.ProvedLowerBound != optimum {
				t.Errorf("%s, %s: got %+v, %v, want a proved optimum of %v",
					instance, result, verdict, err, optimum)
			}
		}
	}
}
