//go:build unix

package crosscheck

import (
	"io"
	"os"
	"path/filepath"
	"syscall"
	"testing"
	"time"
)

func TestTimeoutKillsTheWholeGroup(t *testing.T) {
	folder := t.TempDir()
	pipe := filepath.Join(folder, "pipe")
	if err := syscall.Mkfifo(pipe, 0o600); err != nil {
		t.Fatal(err)
	}
	// The pipe reaches its end only once the grandchild that holds it is gone.
	held, err := os.OpenFile(pipe, os.O_RDONLY|syscall.O_NONBLOCK, 0)
	if err != nil {
		t.Fatal(err)
	}
	defer func() { _ = held.Close() }()
	rival, err := Command("sleep 600 > " + quoted(pipe) + " & wait; : {}")
	if err != nil {
		t.Fatal(err)
	}
	c := &Contest{Options: Options{TimeLimit: 200 * time.Millisecond}, Rival: rival}
	verdict, err := c.judge(t.Context(), square(), folder)
	if err != nil || verdict.kind != TimedOut {
		t.Fatalf("got %+v, %v", verdict, err)
	}
	_ = held.SetReadDeadline(time.Now().Add(time.Minute))
	if _, err := io.ReadAll(held); err != nil {
		t.Errorf("the grandchild lives on: %v", err)
	}
}
