package jsonfile

import (
	"slices"

	"github.com/rmaopt/rmaopt/format/internal/claims"
	"github.com/rmaopt/rmaopt/format/internal/input"
	"github.com/rmaopt/rmaopt/format/internal/reading"
	"github.com/rmaopt/rmaopt/model"
)

// ReadSolution lists the pairs of a result or of a bare array. It puts the file's claims in
// solution, and notes there if they are for other tables than those of the instance.
// Of a trade-off it reads the point of that number.
func ReadSolution(r *reading.State, in *model.Instance, point int, solution *reading.Solution) error {
	document, err := parse(r)
	if err != nil {
		return err
	}
	document, err = choosePoint(document, point)
	if err != nil {
		return err
	}
	fields := map[string]input.Value{"added": document}
	if !document.IsArray() {
		fields, err = readObject(document, false, append(claims.Keys(), "added", "totals")...)
		if err != nil {
			return err
		}
	}
	var totals claims.Fields
	if !fields["totals"].IsNull() {
		parts, err := readObject(fields["totals"], false, claims.TotalKeys()...)
		if err != nil {
			return err
		}
		totals = claimed(parts)
	}
	added := fields["added"]
	delete(fields, "added")
	if err := claims.Read(claimed(fields), totals, in, solution); err != nil {
		return err
	}
	if added.Raw == "" && solution.Status != model.Infeasible {
		return document.Errorf(`this is no solution: it lacks "added"`)
	}
	if err := newPairReader(r).read(added, false); err != nil {
		return err
	}
	return r.Flush()
}

// claimed returns the values that are not null.
func claimed(values map[string]input.Value) claims.Fields {
	fields := claims.Fields{}
	for key, value := range values {
		if !value.IsNull() {
			fields[key] = claims.Field{Text: value.Text(), Errorf: value.Errorf}
		}
	}
	return fields
}

// choosePoint returns a point of a trade-off, by its number from 1. Any other document is
// returned as it is, if no point is asked for.
func choosePoint(document input.Value, number int) (input.Value, error) {
	var points []input.Value
	if document.IsObject() {
		fields, err := readObject(document, false, "points", "added")
		if err != nil {
			return document, err
		}
		if fields["points"].IsArray() && fields["added"].Raw == "" {
			points = slices.Collect(fields["points"].Items())
		}
	}
	switch {
	case points == nil && number == 0:
		return document, nil
	case points == nil:
		return document, document.Errorf("--point is for the result of a trade-off, and this is none")
	case number < 1 || number > len(points):
		return document, document.Errorf("this is a trade-off; choose a plan with --point, from 1 to %d",
			len(points))
	}
	return points[number-1], nil
}
