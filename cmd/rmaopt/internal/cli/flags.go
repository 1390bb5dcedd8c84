package cli

import (
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/spf13/cobra"

	"github.com/rmaopt/rmaopt/model"
)

// parsed is the value of a flag that has a parser of its own.
type parsed[T any] struct {
	target *T
	parse  func(string) (T, error)
}

func (p parsed[T]) Set(text string) (err error) {
	*p.target, err = p.parse(text)
	return err
}

func (parsed[T]) String() string { return "" }

func (parsed[T]) Type() string { return "value" }

// addFlag adds a flag whose value the shell completes from the suggestions, and never
// from file names.
func addFlag[T any](cmd *cobra.Command, target *T, name string, parse func(string) (T, error),
	help string, suggestions ...string) {
	cmd.Flags().Var(parsed[T]{target, parse}, name, help)
	_ = cmd.RegisterFlagCompletionFunc(name,
		cobra.FixedCompletions(suggestions, cobra.ShellCompDirectiveNoFileComp))
}

// addChoice adds a flag that takes one of some words, and lists them after the help.
func addChoice[T ~string](cmd *cobra.Command, target *T, name, help string, choices ...T) {
	words := make([]string, len(choices))
	for i, choice := range choices {
		words[i] = string(choice)
	}
	list := strings.Join(words[:len(words)-1], ", ") + " or " + words[len(words)-1]
	if *target != "" {
		help += fmt.Sprintf(" (default %s)", *target)
	}
	addFlag(cmd, target, name, func(word string) (T, error) {
		if !slices.Contains(words, word) {
			return "", errors.New("choose " + list)
		}
		return T(word), nil
	}, help+": "+list, words...)
}

// addPath adds a flag that names a file.
func addPath(cmd *cobra.Command, target *string, name, shorthand, help string) {
	cmd.Flags().VarP(parsed[string]{target, parseText}, name, shorthand, help)
}

// parseText refuses an empty value, which an unset shell variable would otherwise slip in.
func parseText(text string) (string, error) {
	if text == "" {
		return "", errors.New("it is empty")
	}
	return text, nil
}

func parsePositive(text string) (int, error) {
	n, err := strconv.Atoi(text)
	if err != nil || n < 1 {
		return 0, errors.New("give a whole number from 1 up")
	}
	return n, nil
}

func parseSize(text string) (model.Size, error) {
	if text == "max" {
		return model.Largest(), nil
	}
	k, err := strconv.Atoi(text)
	if err != nil || k < 0 {
		return model.Size{}, errors.New("give a whole number from 0 up, or max")
	}
	return model.Exactly(k), nil
}

func parseLosses(text string) (model.Losses, error) {
	r, err := strconv.Atoi(text)
	if err != nil || r < 0 || r > model.MaxLosses {
		return model.Losses{}, fmt.Errorf("give a whole number from 0 to %d", model.MaxLosses)
	}
	return model.UpTo(r), nil
}

func parseFailure(text string) (fail model.Failure, err error) {
	if err := fail.UnmarshalText([]byte(text)); err != nil {
		return fail, errors.New("choose edge, left or right; " +
			"left is the side of the first column or of a grid's rows")
	}
	return fail, nil
}

// parseTime reads a duration. A bare number is in seconds.
func parseTime(text string) (time.Duration, error) {
	if strings.Trim(text, "0123456789.") == "" {
		text += "s"
	}
	limit, err := time.ParseDuration(text)
	if err != nil || limit <= 0 {
		return 0, errors.New("give a time above 0, such as 30s, 2m, 1h30m or a number of seconds")
	}
	return limit, nil
}

// parseGap needs the percent sign, since solvers disagree on what a bare 0.5 means.
func parseGap(text string) (float64, error) {
	number, isPercent := strings.CutSuffix(text, "%")
	gap, err := strconv.ParseFloat(strings.TrimSpace(number), 64)
	switch {
	case err != nil || !(gap >= 0 && gap <= 100):
		return 0, errors.New("give a percentage from 0% to 100%, such as 0.5%")
	case isPercent || gap == 0:
		return gap / 100, nil
	case gap <= 1:
		return 0, fmt.Errorf("a bare number reads two ways; write %s%% or %.10g%%", number, 100*gap)
	}
	return 0, fmt.Errorf("it needs a percent sign; write %s%%", number)
}

func addRequirement(cmd *cobra.Command, req *model.Requirement) {
	addFlag(cmd, &req.K, "k", parseSize,
		"keep an assignment of size `N`, or with max the largest there is today (default a full one)",
		"max")
	addFlag(cmd, &req.Fail, "fail", parseFailure,
		"`WHAT` may be lost: an edge (default), or a left or right vertex", "edge", "left", "right")
	addFlag(cmd, &req.Losses, "losses", parseLosses,
		"up to `R` of them are lost at once; 0 only asks for an assignment (default 1)")
}
