package jsonfile

import (
	"context"
	"errors"
	"io"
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
	return Write(w, certificateJSON{Version, *certificate})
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
	var read certificateJSON
	err = document.Unmarshal(ctx, &read)
	if fault, ok := errors.AsType[*input.Error](err); ok {
		fault.Cause = "this is no certificate: " + fault.Cause
	}
	switch {
	case err != nil:
		return nil, err
	case read.Version != Version:
		return nil, file.Errorf(0, `this is no certificate: it lacks "version"`)
	}
	return &read.Certificate, ctx.Err()
}
