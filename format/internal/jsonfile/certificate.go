package jsonfile

import (
	"context"
	"errors"
	"io"
	"iter"
	"slices"
	"strings"

	"github.com/rmaopt/rmaopt/format/internal/input"
	"github.com/rmaopt/rmaopt/format/internal/reading"
	"github.com/rmaopt/rmaopt/format/internal/writing"
	"github.com/rmaopt/rmaopt/model"
)

type certificateJSON struct {
	Version int `json:"version"`
	model.Certificate
}

// WriteCertificate writes a certificate as one line of JSON.
func WriteCertificate(w io.Writer, certificate *model.Certificate) error {
	if certificate == nil {
		return writing.Invalidf("there is no certificate")
	}
	if certificate.Fewer != nil && certificate.Fewer.Fewer != nil {
		return writing.Invalidf(`the certificate under "fewer" has a "fewer" of its own`)
	}
	return Write(w, certificateJSON{certificateVersion(certificate), *certificate})
}

// laterKeys are the keys that a certificate of the first version cannot have.
var laterKeys = []string{
	"losses", "scenario", "lost_pairs", "lost_vertices", "assumed", "further", "divisor", "scale",
	"weak_points", "fewer", "watched", "tight", "max_new", "spans", "zones",
}

// certificateVersion is the first, unless one of the laterKeys will be written.
func certificateVersion(certificate *model.Certificate) int {
	if certificate.Losses.Count() != 1 || certificate.WeakPoints != nil || certificate.Fewer != nil {
		return RosterVersion
	}
	for _, proof := range certificate.Proofs {
		if slices.ContainsFunc(proof.Rows, hasLaterKey) || slices.ContainsFunc(proof.Nodes, hasZones) {
			return RosterVersion
		}
	}
	return Version
}

func hasLaterKey(row model.ProofRow) bool {
	listed := len(row.LostPairs) + len(row.LostVertices) + len(row.Assumed) + len(row.Watched)
	listed += len(row.Spans)
	isLimit := row.MaxNew != nil || row.WeakPoints
	return listed > 0 || isLimit || row.Tight || row.Scenario != 0 || row.Further|row.Divisor|row.Scale != 0
}

func hasZones(node model.ProofNode) bool {
	return slices.ContainsFunc(node.Steps, func(step model.Multipliers) bool { return len(step.Zones) > 0 })
}

// ReadCertificate reads what [WriteCertificate] wrote. It does not check the proof.
func ReadCertificate(ctx context.Context, r io.Reader, name string) (*model.Certificate, error) {
	file := reading.New(ctx, name, reading.Options{}, reading.ForSolution)
	if err := file.Open(r); err != nil {
		return nil, err
	}
	document, err := parse(file)
	if err != nil {
		return nil, err
	}
	// An object takes about a hundred bytes of memory, however little it says.
	const freeObjects, leastObjectBytes = 1 << 20, 12
	if strings.Count(file.Text, "{") > freeObjects+len(file.Text)/leastObjectBytes {
		return nil, file.Errorf(0,
			"this is no certificate: it has over a million objects, and most are empty")
	}
	if err := checkNesting(document); err != nil {
		return nil, err
	}
	var read certificateJSON
	// tooNew is the fault of the first of the laterKeys, should the file have the first version.
	var tooNew error
	err = document.Unmarshal(ctx, &read, func(key string, value input.Value) {
		if tooNew == nil && slices.Contains(laterKeys, key) {
			tooNew = value.Errorf(`the key %s needs "version": %d, and the file has version %d`,
				input.Quote(key), RosterVersion, Version)
		}
	})
	if fault, ok := errors.AsType[*input.Error](err); ok {
		fault.Cause = "this is no certificate: " + fault.Cause
	}
	switch {
	case err != nil:
		return nil, err
	case read.Version == 0:
		return nil, file.Errorf(0, `this is no certificate: it lacks "version"`)
	case read.Version == Version && tooNew != nil:
		return nil, tooNew
	}
	return &read.Certificate, ctx.Err()
}

// checkNesting refuses a "fewer" within a "fewer", before each level costs a pass over the rest.
func checkNesting(document input.Value) error {
	for outer := range membersNamed(document, "fewer") {
		for inner := range membersNamed(outer, "fewer") {
			return inner.Errorf(`this is no certificate: "fewer" cannot have a "fewer" of its own`)
		}
	}
	return nil
}

func membersNamed(object input.Value, name string) iter.Seq[input.Value] {
	return func(yield func(input.Value) bool) {
		if !object.IsObject() {
			return
		}
		for key, value := range object.Members() {
			if key == name && !yield(value) {
				return
			}
		}
	}
}
