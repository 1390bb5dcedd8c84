package cli

import (
	"fmt"
	"math"

	"github.com/rmaopt/rmaopt/model"
)

// partialCertificate returns a warning if a result's certificate proves less than its bound, or else "".
func partialCertificate(result *model.Result) string {
	// The two floats may be rounded in different directions.
	isWhole := result.CertifiedBound >= math.Nextafter(result.LowerBound, 0)
	if result.Certificate == nil || result.Status == model.Infeasible || isWhole {
		return ""
	}
	return fmt.Sprintf("the certificate is partial: it proves a cost of at least %s, not %s; "+
		"a longer --time-limit may complete it", amount(result.CertifiedBound), amount(result.LowerBound))
}
