// Package jsonfile reads and writes JSON: instances, digraphs, solutions and certificates.
package jsonfile

import (
	"slices"
	"strconv"
	"strings"

	"github.com/rmaopt/rmaopt/format/internal/amount"
	"github.com/rmaopt/rmaopt/format/internal/input"
	"github.com/rmaopt/rmaopt/format/internal/intern"
	"github.com/rmaopt/rmaopt/format/internal/reading"
	"github.com/rmaopt/rmaopt/format/internal/vocab"
	"github.com/rmaopt/rmaopt/model"
)

// Version is that of a JSON file that uses nothing of rosters. One that does has RosterVersion,
// the newest that this package reads.
const (
	Version       = 1
	RosterVersion = 2
)

// checkVersion comes before any other check, since a newer file may differ in anything.
func checkVersion(document input.Value) error {
	if !document.IsObject() {
		return nil
	}
	for key, value := range document.Members() {
		if !strings.EqualFold(key, "version") {
			continue
		}
		n, err := strconv.ParseFloat(value.Text(), 64)
		switch {
		case err == nil && n > RosterVersion:
			return value.Errorf("the file has version %s, and this rmaopt reads up to version %d; "+
				"use a newer rmaopt",
				value.Text(), RosterVersion)
		case n != Version && n != RosterVersion:
			return value.Errorf("the version is %s; it must be %d or %d",
				input.Quote(value.Raw), Version, RosterVersion)
		}
	}
	return nil
}

// parse checks the syntax and the version of a file that is open.
func parse(r *reading.State) (input.Value, error) {
	// The work may outlive this call, so it must not touch r.
	text := r.Text
	file := r.File
	document, err := input.Await(r.Ctx, func() (input.Value, error) {
		return input.ParseJSON(text, file)
	})
	if err == nil {
		err = checkVersion(document)
	}
	return document, err
}

// readFields puts the value of each key at its position in values. If strict,
// it refuses other keys, since a misspelt "cost" would turn an offer into an edge.
func readFields(object input.Value, keys []string, values []input.Value, strict bool) error {
	if !object.IsObject() {
		return object.Errorf("%s is not an object with the keys %s",
			input.Quote(object.Raw), strings.Join(keys, ", "))
	}
	clear(values)
	for key, value := range object.Members() {
		i := slices.Index(keys, strings.ToLower(key))
		switch {
		case i >= 0 && values[i].Raw != "":
			return value.Errorf("the key %s comes twice; keep one", input.Quote(key))
		case i >= 0:
			values[i] = value
		case strict && !isRemarkKey(key):
			return value.Errorf("the key %s is unknown; "+
				"use one of %s, or begin it with _ to have it left out",
				input.Quote(key), strings.Join(keys, ", "))
		}
	}
	return nil
}

// readObject is [readFields] by key. The value of an absent key is the zero Value.
func readObject(object input.Value, strict bool, keys ...string) (map[string]input.Value, error) {
	values := make([]input.Value, len(keys))
	if err := readFields(object, keys, values, strict); err != nil {
		return nil, err
	}
	fields := make(map[string]input.Value, len(keys))
	for i, key := range keys {
		fields[key] = values[i]
	}
	return fields, nil
}

func isRemarkKey(key string) bool {
	const remarks = " version $schema name title description comment note remark "
	return strings.HasPrefix(key, "_") || vocab.InListOrPlural(remarks, strings.ToLower(key))
}

// eachItem visits an array that may be null or absent.
func eachItem(array input.Value, visit func(input.Value) error) error {
	if array.IsNull() {
		return nil
	}
	if !array.IsArray() {
		return array.Errorf("%s is not an array", input.Quote(array.Raw))
	}
	for item := range array.Items() {
		if err := visit(item); err != nil {
			return err
		}
	}
	return nil
}

// nameOf takes a string as it is, and a number as it is written.
func nameOf(value input.Value) (string, error) {
	name := value.Text()
	_, whole := amount.Whole(strings.TrimPrefix(name, "-"))
	if name == "" || len(name) > model.MaxNameBytes || !value.IsString() && !whole {
		return "", value.Errorf("%s is not a name; use a string of 1 to %d bytes",
			input.Quote(value.Raw), model.MaxNameBytes)
	}
	return name, nil
}

// costOf reads a price. It returns reading.Exists for a value that is null or absent.
func costOf(value input.Value) (float64, error) {
	text := value.Text()
	switch {
	case text == "":
		return reading.Exists, nil
	case amount.IsInfinite(text):
		return reading.Forbidden, nil
	default:
		cost, err := amount.Plain(text)
		if err != nil {
			return 0, value.Errorf("the price %s %v", input.Quote(text), err)
		}
		return cost, nil
	}
}

// vertexOf looks up a name that the file must have brought in elsewhere.
func vertexOf(value input.Value, names *intern.Table) (int32, error) {
	name, err := nameOf(value)
	v := names.Find(name)
	if err == nil && v == intern.None {
		err = value.Errorf("%s is not a vertex; mend the name", input.Quote(name))
	}
	return v, err
}
