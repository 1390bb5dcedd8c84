// Package input turns a stream into text: it unpacks it, decodes it and holds it to the
// limits on size.
package input

import (
	"bufio"
	"bytes"
	"compress/gzip"
	"context"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"strings"

	"github.com/rmaopt/rmaopt/model"
)

const (
	// MaxBytes limits the unpacked size of a file.
	MaxBytes = 2<<30 - 1
	// maxStreamBytes is lower, since a pipe must be held in memory before it turns out to be endless.
	maxStreamBytes = 1 << 30
	// MaxLineBytes limits a line, in every form but JSON.
	MaxLineBytes = 16 << 20

	// Packed data may grow to freeBytes, and beyond that to maxRatio times its
	// size. Tables shrink about tenfold when packed, and bombs a thousandfold.
	freeBytes = 64 << 20
	maxRatio  = 100

	chunkBytes = 256 << 10
	pieceBytes = 4 << 20
	gzipMagic  = "\x1f\x8b"
	zipMagic   = "PK\x03\x04"
	oleMagic   = "\xd0\xcf\x11\xe0"
)

// IsZip reports whether data is a zip archive, as a workbook is.
func IsZip(data string) bool { return strings.HasPrefix(data, zipMagic) }

// CheckUnpacked refuses a file that has grown out of proportion.
func CheckUnpacked(file string, packed, unpacked int64) error {
	switch {
	case unpacked > MaxBytes:
		return Errorf(file, 0, 0, "the file holds more than 2 GiB, which is the limit")
	case unpacked > freeBytes && unpacked > maxRatio*packed:
		return Errorf(file, 0, 0,
			"the file unpacks to over %d MiB and over %d times its size, which is the limit; "+
				"if that is right, give it as plain text",
			freeBytes>>20, maxRatio)
	}
	return nil
}

// Load returns all of r, unpacked if it is gzip. It returns when the context
// ends, even if r is blocked.
func Load(ctx context.Context, r io.Reader, file string) (string, error) {
	if r == nil {
		return "", Errorf(file, 0, 0, "there is nothing to read")
	}
	size := knownSize(r)
	if size > 0 || ctx.Done() == nil {
		return load(ctx, r, file, size)
	}
	return Await(ctx, func() (string, error) { return load(ctx, r, file, size) })
}

func knownSize(r io.Reader) int64 {
	switch r := r.(type) {
	case interface{ Len() int }:
		return int64(r.Len())
	case interface{ Stat() (fs.FileInfo, error) }:
		if info, err := r.Stat(); err == nil && info.Mode().IsRegular() {
			return info.Size()
		}
	}
	return 0
}

// meter counts the bytes that pass, and keeps the stream's own error apart from gzip's.
type meter struct {
	io.Reader
	count int64
	err   error
}

func (m *meter) Read(p []byte) (int, error) {
	n, err := m.Reader.Read(p)
	m.count += int64(n)
	if err != nil && !errors.Is(err, io.EOF) {
		m.err = err
	}
	return n, err
}

func load(ctx context.Context, r io.Reader, file string, size int64) (string, error) {
	if err := CheckUnpacked(file, size, size); err != nil {
		return "", err
	}
	packed := &meter{Reader: r}
	data, err := unpack(ctx, packed, file, size)
	switch {
	case packed.err != nil:
		return "", fmt.Errorf("reading %s: %w", Printable(file), packed.err)
	case err == nil || errors.Is(err, model.ErrInvalid) || errors.Is(err, ctx.Err()):
		return data, err
	}
	return "", Errorf(file, 0, 0, "the gzip data is damaged or cut short (%v)", err)
}

func unpack(ctx context.Context, packed *meter, file string, size int64) (string, error) {
	stream := bufio.NewReader(packed)
	if magic, _ := stream.Peek(len(gzipMagic)); string(magic) == gzipMagic {
		unzipped, err := gzip.NewReader(stream)
		if err != nil {
			return "", err
		}
		stream = bufio.NewReader(unzipped)
	}
	head, err := stream.Peek(stream.Size())
	if err != nil && !errors.Is(err, io.EOF) {
		return "", err
	}
	if err := refuseBinary(head, file); err != nil {
		return "", err
	}
	return gather(ctx, stream, size, func(total int64) error {
		if size == 0 && total > maxStreamBytes {
			return Errorf(file, 0, 0,
				"the stream holds more than 1 GiB, which is the limit; a file may hold 2 GiB")
		}
		return CheckUnpacked(file, packed.count, total)
	})
}

// gather reads a stream to its end, as long as check allows its size. What goes
// beyond the expected size is kept in pieces, so that a refusal copies nothing.
func gather(
	ctx context.Context, stream io.Reader, expected int64, check func(total int64) error,
) (string, error) {
	var pieces []string
	var piece strings.Builder
	piece.Grow(int(expected))
	chunk := make([]byte, chunkBytes>>6)
	for total := int64(0); ctx.Err() == nil; {
		n, err := stream.Read(chunk)
		total += int64(n)
		if err := check(total); err != nil {
			return "", err
		}
		if piece.Len()+n > max(piece.Cap(), pieceBytes) {
			pieces = append(pieces, piece.String())
			piece.Reset()
			piece.Grow(pieceBytes)
		}
		piece.Grow(n) // doubles, where Write would grow by a quarter
		piece.Write(chunk[:n])
		if errors.Is(err, io.EOF) {
			return strings.Join(append(pieces, piece.String()), ""), nil
		} else if err != nil {
			return "", err
		}
		if n == len(chunk) && n < chunkBytes {
			chunk = make([]byte, 2*n)
		}
	}
	return "", ctx.Err()
}

func refuseBinary(head []byte, file string) error {
	for _, f := range binaryFormats {
		if bytes.HasPrefix(head, []byte(f.signature)) {
			return f.refuse(file)
		}
	}
	switch {
	case bytes.HasPrefix(head, []byte(zipMagic)):
		return nil
	case bytes.HasPrefix(head, []byte(oleMagic)):
		return Errorf(file, 0, 0,
			"this is an old .xls workbook or one with a password; save it as plain .xlsx or CSV")
	case bytes.HasPrefix(head, []byte(gzipMagic)):
		return Errorf(file, 0, 0, "the file is packed twice; unpack it once")
	case bytes.Contains(head, make([]byte, 8)):
		return Errorf(file, 0, 0, "this is neither text nor an .xlsx workbook")
	}
	return nil
}
