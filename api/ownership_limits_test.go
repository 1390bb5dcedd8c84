package api_test

import (
	"io"

	"github.com/rmaopt/rmaopt"
	"github.com/rmaopt/rmaopt/format"
	"github.com/rmaopt/rmaopt/model"
)

// tradeoff traces both kinds of trade-off, and writes them.
func (a audit) tradeoff(in *model.Instance, fail model.Failure) {
	for _, byLosses := range []bool{false, true} {
		options := rmaopt.TradeoffOptions{Points: 3, ByLosses: byLosses}
		options.Fail = fail
		options.Certificate = true
		a.call("Tradeoff", func(l *loan) (any, error) {
			return rmaopt.Tradeoff(a.Context(), lend(l, in), options)
		})
		points, err := rmaopt.Tradeoff(a.Context(), in, options)
		if err != nil {
			continue
		}
		for _, form := range []format.Form{format.Text, format.CSV, format.JSON} {
			a.call("WriteTradeoff", func(l *loan) (any, error) {
				return nil, format.Output{Form: form}.WriteTradeoff(io.Discard, lend(l, in), lend(l, points))
			})
		}
	}
	a.call("ParseBudget", func(l *loan) (any, error) {
		options := format.Options{Decimal: "comma", Exists: []string{"b", "a"}}
		return format.ParseBudget("1,5", lend(l, options))
	})
}
