package jsonfile

import (
	"github.com/rmaopt/rmaopt/format/internal/input"
	"github.com/rmaopt/rmaopt/format/internal/intern"
	"github.com/rmaopt/rmaopt/format/internal/reading"
)

// pairReader reads arrays of pairs, each an object or an array of two names and perhaps a price.
type pairReader struct {
	*reading.State
	// keys are those of the two names, the price and the safe mark.
	keys []string
	// declared says that a side has a list of all its names.
	declared [2]bool
	// bare says that a pair has nothing but its names.
	bare bool
}

func newPairReader(r *reading.State) *pairReader {
	if r.Purpose == reading.ForPairs {
		return &pairReader{State: r, keys: []string{"source", "target"}}
	}
	return &pairReader{State: r, keys: []string{"left", "right", "cost", "safe"}}
}

// newBarePairReader reads pairs that have neither a price nor a safe mark.
func newBarePairReader(r *reading.State) *pairReader {
	return &pairReader{State: r, keys: []string{"left", "right"}, bare: true}
}

// eachPair visits the pairs of an array, with their parts in the order of the keys.
func (p *pairReader) eachPair(array input.Value, visit func(input.Value, *[4]input.Value) error) error {
	var fields [4]input.Value
	return eachItem(array, func(pair input.Value) error {
		if err := p.split(pair, &fields); err != nil {
			return err
		}
		for side, name := range fields[:2] {
			if name.Raw == "" {
				return pair.Errorf("%s lacks %q", input.Quote(pair.Raw), p.keys[side])
			}
		}
		if p.bare && fields[2].Raw != "" {
			return pair.Errorf("%s has more than two names", input.Quote(pair.Raw))
		}
		return visit(pair, &fields)
	})
}

// namesIn returns the two names of a pair.
func (p *pairReader) namesIn(fields *[4]input.Value) (names [2]string, err error) {
	for side := range names {
		names[side], err = nameOf(fields[side])
		if err != nil {
			return names, err
		}
		if p.declared[side] && p.Side(side).Find(names[side]) == intern.None {
			return names, fields[side].Errorf("%s is not in the list of names; add it there, or mend it",
				input.Quote(names[side]))
		}
	}
	return names, nil
}

// readForbidden lists the pairs of an array as forbidden.
func (p *pairReader) readForbidden(array input.Value) error {
	return newBarePairReader(p.State).eachPair(array, func(pair input.Value, fields *[4]input.Value) error {
		names, err := p.namesIn(fields)
		if err != nil {
			return err
		}
		return p.Add(names[0], names[1], reading.Entry{Cost: reading.Forbidden, Place: int32(pair.Offset())})
	})
}

// read lists the pairs of an array. With needsPrice set, each must be an offer.
func (p *pairReader) read(array input.Value, needsPrice bool) error {
	return p.eachPair(array, func(pair input.Value, fields *[4]input.Value) error {
		names, err := p.namesIn(fields)
		if err != nil {
			return err
		}
		cost, err := costOf(fields[2])
		safe := fields[3]
		switch {
		case err != nil:
			return err
		case needsPrice && cost == reading.Exists:
			return pair.Errorf("the offer %s lacks its cost", input.Quote(pair.Raw))
		case !safe.IsNull() && safe.Raw != "true" && safe.Raw != "false":
			return safe.Errorf("safe is %s; use true or false", input.Quote(safe.Raw))
		}
		marked := safe.Raw == "true" || safe.IsNull() && p.Purpose == reading.ForSafe
		return p.Add(names[0], names[1], reading.Entry{
			Cost:  cost,
			Place: int32(pair.Offset()),
			Safe:  marked,
		})
	})
}

// split puts the parts of a pair into fields, in the order of the keys.
func (p *pairReader) split(pair input.Value, fields *[4]input.Value) error {
	if !pair.IsArray() {
		return readFields(pair, p.keys, fields[:], p.Purpose != reading.ForSolution)
	}
	*fields = [4]input.Value{}
	count := 0
	for item := range pair.Items() {
		if count == 3 {
			return pair.Errorf("%s has more than two names and a price", input.Quote(pair.Raw))
		}
		fields[count] = item
		count++
	}
	return nil
}

// declare reads the list of a side's names, if there is one.
func (p *pairReader) declare(side int, names *intern.Table, list input.Value) error {
	p.declared[side] = !list.IsNull()
	return eachItem(list, func(item input.Value) error {
		name, err := nameOf(item)
		if err != nil {
			return err
		}
		count := names.Len()
		names.Add(name)
		if names.Len() == count {
			return item.Errorf("%s is listed twice; keep one", input.Quote(name))
		}
		if names.Len()%input.CheckEvery == 0 {
			return p.CheckSize()
		}
		return nil
	})
}
