package outfile

import (
	"bytes"
	"compress/gzip"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/rmaopt/rmaopt/model"
)

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func wantEqual(t *testing.T, got, want string) {
	t.Helper()
	if got != want {
		t.Errorf("got %q, want %q", got, want)
	}
}

func wantInvalid(t *testing.T, err error, message string) {
	t.Helper()
	if !errors.Is(err, model.ErrInvalid) || err.Error() != message {
		t.Errorf("got %v, want %q", err, message)
	}
}

func writing(text string, err error) func(io.Writer) error {
	return func(w io.Writer) error {
		_, writeErr := io.WriteString(w, text)
		return errors.Join(writeErr, err)
	}
}

func contentOf(t *testing.T, path string) string {
	data, err := os.ReadFile(path)
	must(t, err)
	return string(data)
}

func TestWrite(t *testing.T) {
	t.Chdir(t.TempDir())
	must(t, Write("plan", writing("old", nil)))
	must(t, errors.Join(os.Chmod("plan", 0o660), os.Symlink("plan", "link"), os.Link("plan", "twin")))

	for _, path := range []string{"plan", "link", "twin"} {
		wantInvalid(t, Write(path, writing("new", nil), "absent", "./plan"),
			`cannot write "`+path+`": it is the input "./plan"; choose another name`)
	}
	wantInvalid(t, Write("no/plan", nil), `cannot write "no/plan": its folder does not exist`)
	failing := writing(strings.Repeat("half", 9999), io.ErrShortWrite)
	if err := Write("plan", failing); !errors.Is(err, io.ErrShortWrite) {
		t.Errorf("got %v, want the writer's error", err)
	}
	wantEqual(t, contentOf(t, "plan"), "old")

	must(t, Write("link", writing("new", nil)))
	info, err := os.Stat("plan")
	must(t, err)
	wantEqual(t, contentOf(t, "plan")+" "+info.Mode().String(), "new -rw-rw----")

	var zipped bytes.Buffer
	zipper := gzip.NewWriter(&zipped)
	must(t, errors.Join(writing("packed", nil)(zipper), zipper.Close()))
	must(t, Write("plan.gz", writing("packed", nil)))
	wantEqual(t, contentOf(t, "plan.gz"), zipped.String())
	left, err := filepath.Glob("*")
	must(t, err)
	wantEqual(t, strings.Join(left, " "), "link plan plan.gz twin")
}

func TestWriteToADescriptor(t *testing.T) {
	if _, err := os.Stat("/dev/fd"); err != nil {
		t.Skip("this system has no /dev/fd")
	}
	pathOf := func(f *os.File) string { return fmt.Sprintf("/dev/fd/%d", f.Fd()) }
	r, w, err := os.Pipe()
	must(t, err)
	if Write(pathOf(w), writing("half", io.ErrShortWrite)) == nil {
		t.Error("the writer's error is lost")
	}
	must(t, errors.Join(Write(pathOf(w), writing("whole", nil)), w.Close()))
	piped, err := io.ReadAll(r)
	must(t, errors.Join(err, r.Close()))
	wantEqual(t, string(piped), "whole")

	log, err := os.Create(filepath.Join(t.TempDir(), "log"))
	must(t, err)
	must(t, writing("earlier ", nil)(log))
	must(t, Write(pathOf(log), writing("later", nil)))
	must(t, log.Close())
	wantEqual(t, contentOf(t, log.Name()), "earlier later")
}
