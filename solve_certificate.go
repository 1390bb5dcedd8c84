package rmaopt

import (
	"cmp"
	"context"

	"github.com/rmaopt/rmaopt/internal/branchcut"
	"github.com/rmaopt/rmaopt/internal/price"
	"github.com/rmaopt/rmaopt/model"
	"github.com/rmaopt/rmaopt/verify"
)

// completionWork, some seconds, limits the completing of a certificate in a run with no time limit. An
// enumeration can settle at once what takes the branch and cut hours.
const completionWork branchcut.Work = 10_000_000_000

// certify returns a certificate for the bound of a robust set, and what it proves. A method may
// leave no evidence of its own, or only that of a packing. The branch and cut then makes up for it.
func (a *augmentation) certify(found attempt[model.Edge]) (*model.Certificate, float64, error) {
	own, sub := found.certificate, *a
	proved := 0.0
	if own != nil {
		var err error
		if proved, err = a.provedBy(own, found); err != nil {
			return nil, 0, err
		}
		if !found.partial || proved >= found.scale.Price(found.bound) {
			return own, proved, nil
		}
		if _, limited := a.search.Deadline(); !limited {
			sub.run = new(*a.run)
			sub.work = completionWork
		}
	}
	completed, err := sub.certifyByCuts(found.chosen)
	if err != nil {
		return nil, 0, err
	}
	more, err := a.provedBy(completed, found)
	if own != nil && more <= proved {
		return own, proved, err
	}
	return completed, more, err
}

// provedBy returns the bound that the verifier gets from a certificate.
func (a *augmentation) provedBy(certificate *model.Certificate, found attempt[model.Edge]) (float64, error) {
	claim := verify.Claim{Added: found.chosen, Hint: a.matching.Edges(), Certificate: certificate}
	verdict, err := verify.Solution(context.WithoutCancel(a.search), a.in, a.requirement(), claim)
	if err != nil {
		return 0, unverified(found.method, err)
	}
	return verdict.ProvedLowerBound, nil
}

// certifyByCuts runs the branch and cut from a robust set, for its certificate.
func (a *augmentation) certifyByCuts(added []model.Edge) (*model.Certificate, error) {
	found, err := a.withPrices(func(scale price.Scale, _ []model.Edge) (attempt[model.Edge], error) {
		return a.byCuts(scale, append([]model.Edge{}, added...))
	})
	if a.cutShort(err) {
		err = nil
	}
	return cmp.Or(found.certificate, a.task(price.Of(1), nil).EmptyCertificate()), err
}
