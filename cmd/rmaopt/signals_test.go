//go:build unix

package main

import (
	"bufio"
	"encoding/json"
	"fmt"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"syscall"
	"testing"
	"time"
)

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func start(t *testing.T, cmd *exec.Cmd) {
	t.Helper()
	if err := cmd.Start(); err != nil {
		t.Fatal(err)
	}
}

func TestSignalPrintsBestAnswer(t *testing.T) {
	if !hasHiGHS() {
		t.Skip("the method flow needs HiGHS")
	}
	folder := t.TempDir()
	instance := filepath.Join(folder, "staff.csv")
	first := filepath.Join(folder, "first.json")
	// The repeated pair draws a warning, which shows that the file has been read.
	rows := must(exec.Command("rmaopt", "generate", "staff", "--size", "150").Output())
	rows = append(rows, strings.SplitAfter(string(rows), "\n")[1]...)
	if err := os.WriteFile(instance, rows, 0o600); err != nil {
		t.Fatal(err)
	}
	must(exec.Command("rmaopt", "solve", instance, "--method", "heuristic", "-o", first).Output())
	var plan struct{ Cost float64 }
	if err := json.Unmarshal(must(os.ReadFile(first)), &plan); err != nil {
		t.Fatal(err)
	}
	for _, c := range []struct {
		signal os.Signal
		flags  []string
	}{
		{os.Interrupt, []string{"--start", first}},
		{syscall.SIGTERM, []string{"--start", first}},
		{os.Interrupt, []string{"--budget", fmt.Sprint(int(plan.Cost) / 2)}},
	} {
		signal := c.signal
		arguments := append([]string{"solve", instance, "--method", "flow", "--format", "json"}, c.flags...)
		cmd := exec.CommandContext(t.Context(), "rmaopt", arguments...)
		var output strings.Builder
		cmd.Stdout = &output
		messages := bufio.NewReader(must(cmd.StderrPipe()))
		start(t, cmd)
		must(messages.ReadString('\n'))
		_ = cmd.Process.Signal(signal)
		if rest := must(io.ReadAll(messages)); cmd.Wait() != nil {
			t.Fatalf("after %v: %v: %s", signal, cmd.ProcessState, rest)
		}
		var result struct{ Status, Limit string }
		err := json.Unmarshal([]byte(output.String()), &result)
		if err != nil || result.Status != "feasible" || result.Limit != "interrupt" {
			t.Errorf("after %v the result is %.200s", signal, output.String())
		}
		check := exec.Command("rmaopt", "verify", instance, "-")
		check.Stdin = strings.NewReader(output.String())
		if said, err := check.CombinedOutput(); err != nil {
			t.Errorf("after %v the answer does not verify: %s", signal, said)
		}
	}
}

func TestBlockedInputIsAbandoned(t *testing.T) {
	for flags, want := range map[string]string{
		"":                  "interrupted before",
		"--time-limit 0.01": "the time limit came",
	} {
		cmd := exec.CommandContext(t.Context(), "rmaopt", strings.Fields("solve - "+flags)...)
		var messages strings.Builder
		cmd.Stderr = &messages
		input := must(cmd.StdinPipe())
		start(t, cmd)
		if flags == "" {
			// This is more than a pipe holds, so the command is reading once it is written.
			must(io.WriteString(input, strings.Repeat("a,b\n", 1<<18)))
			_ = cmd.Process.Signal(os.Interrupt)
		}
		_ = cmd.Wait()
		if cmd.ProcessState.ExitCode() != 3 || !strings.Contains(messages.String(), want) {
			t.Errorf("with %q: %v: %s", flags, cmd.ProcessState, messages.String())
		}
	}
}

// stuck starts a command whose output has begun, and does not fit in its pipe.
func stuck(t *testing.T, messages io.Writer) (*exec.Cmd, io.Closer) {
	cmd := exec.CommandContext(t.Context(), "rmaopt", "generate", "ladder", "--size", "50000")
	cmd.Stderr = messages
	output := must(cmd.StdoutPipe())
	start(t, cmd)
	must(output.Read(make([]byte, 1)))
	return cmd, output
}

func TestSecondInterruptExits(t *testing.T) {
	cmd, _ := stuck(t, nil)
	go func() {
		for cmd.Process.Signal(os.Interrupt) == nil {
			time.Sleep(100 * time.Millisecond)
		}
	}()
	_ = cmd.Wait()
	if cmd.ProcessState.ExitCode() != 3 {
		t.Errorf("it ended with %v", cmd.ProcessState)
	}
}

func TestClosedPipeIsSilent(t *testing.T) {
	var messages strings.Builder
	cmd, output := stuck(t, &messages)
	_ = output.Close()
	_ = cmd.Wait()
	status := cmd.ProcessState.Sys().(syscall.WaitStatus)
	if status.Signal() != syscall.SIGPIPE || messages.Len() > 0 {
		t.Errorf("it ended with %v: %s", cmd.ProcessState, messages.String())
	}
}
