package rmaopt_test

import (
	"context"
	"testing"

	"github.com/rmaopt/rmaopt"
	"github.com/rmaopt/rmaopt/model"
)

// The LP of these covers is below their optimum.
func TestTheCertificateOfACoverIsCompleted(t *testing.T) {
	needHiGHS(t)
	for _, seed := range []uint64{1, 2} {
		in := generated(t, "set-cover", 60, seed)
		result := solved(t, in, rmaopt.Options{Certificate: true})
		proved := provedBound(t, in, result)
		if result.Status != model.Optimal || proved != result.Cost || result.CertifiedBound != proved {
			t.Errorf("seed %d: %+v, with a certificate that proves %v and is said to prove %v",
				seed, result.Outcome, proved, result.CertifiedBound)
		}
	}
}

func TestACertificateThatIsCutShortSaysSo(t *testing.T) {
	needHiGHS(t)
	in := generated(t, "set-cover", 60, 1)
	ctx, interrupt := context.WithCancel(t.Context())
	defer interrupt()
	// The cover is solved by enumeration, so the first progress is that of completing the certificate.
	result, err := rmaopt.Solve(
		ctx,
		in,
		rmaopt.Options{Certificate: true, Progress: func(rmaopt.Progress) { interrupt() }},
	)
	if err != nil {
		t.Fatal(err)
	}
	if proved := provedBound(t, in, result); result.CertifiedBound != proved || proved >= result.LowerBound {
		t.Errorf(
			"%+v, with a certificate that proves %v and is said to prove %v",
			result.Outcome,
			proved,
			result.CertifiedBound,
		)
	}
}
