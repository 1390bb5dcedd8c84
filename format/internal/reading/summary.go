package reading

import (
	"github.com/rmaopt/rmaopt/model"
)

// Summary mirrors format.Summary, as [Options] does format.Options.
type Summary struct {
	Form  Form
	Grid  bool
	Sheet string

	Left, Right, Edges, Offers int
	StoredZeros                int

	Warnings []string
	Uses     []string
}

// Solution mirrors format.Solution.
type Solution struct {
	Added []model.Edge

	Cost, LowerBound *float64
	Status           model.Status
	K                *int
	Fail             *model.Failure
	Losses           *model.Losses

	Budget                      model.Budget
	WeakPoints, WeakPointsBound *int

	MissingTables, ChangedTables []string

	Warnings []string
}
