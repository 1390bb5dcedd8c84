// Package outfile writes a file whole or not at all, and never over an input.
package outfile

import (
	"bufio"
	"bytes"
	"cmp"
	"compress/gzip"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"math/rand/v2"
	"os"
	"path/filepath"
	"strconv"
	"strings"

	"github.com/rmaopt/rmaopt/model"
)

// Check refuses a path that [Write] would, so that a long run
// need not end in that error: one of the inputs under any name, a folder, or a
// file in a folder that is not there. The input "-" is standard input.
func Check(path string, inputs ...string) error {
	existing, err := os.Stat(path)
	switch {
	case errors.Is(err, fs.ErrNotExist):
		if _, err := os.Stat(filepath.Dir(path)); err != nil || path == "" {
			return refusef("cannot write %q: its folder does not exist", path)
		}
		return nil
	case err != nil:
		return cannotWrite(path, err)
	case existing.IsDir():
		return refusef("cannot write %q: it is a folder", path)
	}
	for _, name := range inputs {
		info, err := os.Stat(name)
		if name == "-" {
			info, err = os.Stdin.Stat()
		}
		if err == nil && info.Mode().IsRegular() && os.SameFile(existing, info) {
			return refusef("cannot write %q: it is the input %q; choose another name", path, name)
		}
	}
	return nil
}

// Write fills a file whole or not at all, and never one of the inputs. A
// file that is replaced keeps its permissions, and a link keeps pointing to it.
// A pipe or a device such as /dev/stdout gets nothing until write has succeeded.
// A name that ends in .gz is packed.
func Write(path string, write func(io.Writer) error, inputs ...string) error {
	if err := Check(path, inputs...); err != nil {
		return err
	}
	if strings.HasSuffix(path, ".gz") {
		write = packed(write)
	}
	target, isDescriptor := followLinks(path)
	existing, err := os.Stat(path)
	if err == nil && (isDescriptor || !existing.Mode().IsRegular()) {
		return writeStream(path, write)
	}
	if err == nil {
		// A rename would also replace a file that may not be written.
		trial, err := os.OpenFile(path, os.O_WRONLY, 0)
		if err != nil {
			return cannotWrite(path, err)
		}
		_ = trial.Close()
	}
	return replace(target, existing, write)
}

// refusal blames the path, in a message that needs no prefix.
type refusal string

func (r refusal) Error() string { return string(r) }
func (refusal) Unwrap() error   { return model.ErrInvalid }

func refusef(format string, args ...any) error { return refusal(fmt.Sprintf(format, args...)) }

func cannotWrite(path string, err error) error {
	if pathError, ok := errors.AsType[*fs.PathError](err); ok {
		err = pathError.Err
	}
	return refusef("cannot write %q: %v", path, err)
}

// packed compresses what write writes, with gzip.
func packed(write func(io.Writer) error) func(io.Writer) error {
	return func(w io.Writer) error {
		zipper := gzip.NewWriter(w)
		if err := write(zipper); err != nil {
			return err
		}
		return zipper.Close()
	}
}

// followLinks returns where a path leads, even if nothing is there yet, and
// whether it leads through the name of an open file descriptor.
func followLinks(path string) (target string, isDescriptor bool) {
	const mostLinks = 40
	for range mostLinks {
		folder, name := filepath.Split(path)
		if resolved, err := filepath.EvalSymlinks(folder); err == nil {
			folder = resolved
		}
		if folder == "/dev/fd" || strings.HasPrefix(folder, "/proc/") {
			return path, true
		}
		next, err := os.Readlink(path)
		if err != nil {
			return filepath.Join(folder, name), false
		}
		path = next
		if !filepath.IsAbs(next) {
			path = filepath.Join(folder, next)
		}
	}
	return path, false
}

// writeStream collects the content first, since a pipe or a device cannot take it back.
func writeStream(path string, write func(io.Writer) error) error {
	var content bytes.Buffer
	if err := write(&content); err != nil {
		return err
	}
	stream, err := os.OpenFile(path, os.O_WRONLY|os.O_APPEND, 0)
	if err != nil {
		return cannotWrite(path, err)
	}
	_, err = content.WriteTo(stream)
	return errors.Join(err, stream.Close())
}

// replace writes beside the path and renames. The existing file may be nil.
func replace(path string, existing fs.FileInfo, write func(io.Writer) error) error {
	permissions := fs.FileMode(0o666)
	if existing != nil {
		permissions = existing.Mode().Perm()
	}
	name := filepath.Join(filepath.Dir(path), ".rmaopt-"+strconv.FormatUint(rand.Uint64(), 36))
	draft, err := os.OpenFile(name, os.O_WRONLY|os.O_CREATE|os.O_EXCL, permissions)
	if err != nil {
		return cannotWrite(path, err)
	}
	defer func() {
		// Both fail harmlessly after the rename.
		_ = draft.Close()
		_ = os.Remove(name)
	}()
	buffered := bufio.NewWriter(draft)
	if err := write(buffered); err != nil {
		return err
	}
	err = buffered.Flush()
	if err == nil && existing != nil {
		err = draft.Chmod(permissions) // the umask may have taken some away
	}
	syncErr := draft.Sync()
	closeErr := draft.Close()
	if err := cmp.Or(err, syncErr, closeErr); err != nil {
		return err
	}
	return os.Rename(name, path)
}
