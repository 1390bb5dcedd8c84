//go:build unix

package main

import (
	"cmp"
	"encoding/json"
	"fmt"
	"os/exec"
	"path/filepath"
	"runtime"
	"slices"
	"strconv"
	"strings"
	"syscall"
	"time"

	"github.com/rmaopt/rmaopt/internal/generate"
)

// A case runs up to mostRuns times, and no more once it has taken enoughSeconds.
const (
	mostRuns      = 5
	enoughSeconds = 10
)

type runner struct {
	binary, folder string
}

// measurement is one run of the whole process.
type measurement struct {
	Cost       float64 `json:"cost"`
	LowerBound float64 `json:"lower_bound"`

	WeakPoints      int `json:"weak_points"`
	WeakPointsBound int `json:"weak_points_bound"`

	// Points are the results of a trade-off.
	Points []measurement `json:"points"`

	seconds, megabytes float64
}

// rulesOut reports whether the bounds of one run say that the answer of another cannot exist.
func (m measurement) rulesOut(other measurement) bool {
	return other.WeakPoints < m.WeakPointsBound ||
		other.WeakPoints <= m.WeakPoints && other.Cost < m.LowerBound
}

// gap is that of the weak points while they have one, and else that of the cost. A trade-off has
// the largest of its points.
func (m measurement) gap() (share float64) {
	switch {
	case m.WeakPoints > m.WeakPointsBound:
		share = float64(m.WeakPoints-m.WeakPointsBound) / float64(m.WeakPoints)
	case m.Cost > m.LowerBound:
		share = (m.Cost - m.LowerBound) / m.Cost
	}
	for _, point := range m.Points {
		share = max(share, point.gap())
	}
	return share
}

func (m measurement) String() string {
	gap := "0"
	if m.gap() > 0 {
		gap = fmt.Sprintf("%.3f%%", 100*m.gap())
	}
	return fmt.Sprintf("%.3g | %s | %.0f", m.seconds, gap, m.megabytes)
}

func (r runner) generate(in instance, seed int) (file string, err error) {
	file = filepath.Join(r.folder, "instance.csv")
	if generate.IsRoster(in.family) {
		file = filepath.Join(r.folder, "instance.json")
	}
	command := exec.Command(r.binary, "generate", in.family,
		"--size", strconv.Itoa(in.size), "--seed", strconv.Itoa(seed), "-o", file)
	output, err := command.CombinedOutput()
	if err != nil {
		return "", fmt.Errorf("%v: %w: %s", command, err, output)
	}
	return file, nil
}

// median solves a file several times, and returns the run with the median time.
func (r runner) median(file string, in instance, method string, limit time.Duration) (measurement, error) {
	var runs []measurement
	total := 0.0
	for len(runs) < mostRuns && total < enoughSeconds {
		m, err := r.solve(file, in, method, limit)
		if err != nil {
			return m, err
		}
		runs = append(runs, m)
		total += m.seconds
	}
	slices.SortFunc(runs, func(a, b measurement) int { return cmp.Compare(a.seconds, b.seconds) })
	return runs[len(runs)/2], nil
}

func (r runner) solve(file string, in instance, method string,
	limit time.Duration) (m measurement, err error) {
	args := []string{"solve", "--method", method}
	if strings.HasPrefix(in.flags, tradeoffPoints) {
		args = []string{"tradeoff"}
	}
	args = append(args, file, "--time-limit", limit.String(), "--format", "json")
	command := exec.Command(r.binary, args...)
	command.Args = append(command.Args, strings.Fields(in.flags)...)
	var remarks strings.Builder
	command.Stderr = &remarks
	began := time.Now()
	output, err := command.Output()
	m.seconds = time.Since(began).Seconds()
	if err != nil {
		return m, fmt.Errorf("%v: %w: %s", command, err, remarks.String())
	}
	if usage, ok := command.ProcessState.SysUsage().(*syscall.Rusage); ok {
		// Linux counts in kibibytes, and macOS in bytes.
		m.megabytes = float64(usage.Maxrss) / 1e6
		if runtime.GOOS == "linux" {
			m.megabytes *= 1024
		}
	}
	err = json.Unmarshal(output, &m)
	for _, point := range m.Points {
		m.Cost = max(m.Cost, point.Cost)
		m.LowerBound = m.Cost // The gaps are those of the points.
	}
	return m, err
}
