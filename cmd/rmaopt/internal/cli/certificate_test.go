package cli

import (
	"strings"
	"testing"

	"github.com/rmaopt/rmaopt/model"
)

func TestOnlyAPartialCertificateGetsAWarning(t *testing.T) {
	result := &model.Result{
		Outcome:     model.Outcome{Status: model.Optimal, Cost: 18, LowerBound: 18},
		Certificate: &model.Certificate{}, CertifiedBound: 9,
	}
	if warning := partialCertificate(result); !strings.Contains(warning, "at least 9, not 18") {
		t.Errorf("a partial certificate gets %q", warning)
	}
	result.CertifiedBound = 18
	if warning := partialCertificate(result); warning != "" {
		t.Errorf("a whole certificate gets %q", warning)
	}
}
