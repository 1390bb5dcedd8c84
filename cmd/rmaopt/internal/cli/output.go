package cli

import (
	"bufio"
	"cmp"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/spf13/cobra"
	"golang.org/x/term"

	"github.com/rmaopt/rmaopt/cmd/rmaopt/internal/outfile"
	"github.com/rmaopt/rmaopt/format"
)

// output holds the flags that say where a result goes, and in which form.
type output struct {
	path  string
	form  format.Form
	forms []format.Form
	quiet bool
}

// addFlags takes the forms that the command can write, of which the first is the default.
func (o *output) addFlags(cmd *cobra.Command, forms ...format.Form) {
	o.forms = forms
	o.path = standard
	if len(forms) > 0 {
		help := "the `FORM` of the result (default from the extension of -o, else " + string(forms[0]) + ")"
		addChoice(cmd, &o.form, "format", help, forms...)
	}
	addPath(cmd, &o.path, "output", "o", "write the result to this `FILE`")
	cmd.Flags().BoolVarP(&o.quiet, "quiet", "q", false,
		"print no progress and no notes, only warnings and errors")
}

func (o *output) addResultFlags(cmd *cobra.Command) {
	o.addFlags(cmd, format.Text, format.JSON, format.CSV)
}

// addPlanFlags is [output.addResultFlags] for a command whose result is a plan.
func (o *output) addPlanFlags(cmd *cobra.Command) {
	o.addFlags(cmd, format.Text, format.JSON, format.CSV, format.XLSX)
}

// asked returns the form that the flags name, before [output.prepare] has settled it.
func (o *output) asked() format.Form { return cmp.Or(o.form, format.FormOf(extensionOf(o.path))) }

// prepare settles the form, and makes sure that the result and the other
// outputs can be written. Paths that are empty are passed over.
func (o *output) prepare(inputs []string, others ...string) (err error) {
	if o.form == "" && len(o.forms) > 0 {
		o.form, err = formFor(o.path, o.forms...)
		if err != nil {
			return err
		}
	}
	if o.form == format.XLSX && o.path == standard && term.IsTerminal(int(os.Stdout.Fd())) {
		return usagef("a workbook is not for a terminal; give -o plan.xlsx")
	}
	for _, path := range others {
		if format.FormOf(extensionOf(path)) == format.XLSX {
			return usagef("%q would not be a workbook; give it another name. %s", path, workbookHint)
		}
	}
	if err := checkInputs(inputs); err != nil {
		return err
	}
	var earlier []string
	for _, path := range append(others, o.path) {
		if path == "" {
			continue
		}
		if slices.ContainsFunc(earlier, func(other string) bool { return sameDestination(path, other) }) {
			return usagef("two outputs would go to %s; give each a file of its own", describe(path))
		}
		if err := checkWritable(path, inputs); err != nil {
			return err
		}
		earlier = append(earlier, path)
	}
	return nil
}

const workbookHint = "'rmaopt solve -o plan.xlsx' writes a plan as a workbook"

// formFor returns the form that a file's name asks for, or else the first.
func formFor(path string, forms ...format.Form) (format.Form, error) {
	extension := extensionOf(path)
	form := format.FormOf(extension)
	// These extensions promise a form that rmaopt does not write.
	misleading := slices.Contains([]string{".tsv", ".xls", ".ods", ".html", ".pdf"}, extension)
	switch {
	case !misleading && slices.Contains(forms, form):
		return form, nil
	case !misleading && (form == "" || form == format.Text):
		return forms[0], nil
	}
	var known []string
	for _, form := range forms {
		known = append(known, "."+strings.Replace(string(form), "text", "txt", 1))
	}
	remedy := "end it in one of " + strings.Join(known, ", ")
	if form == format.XLSX {
		remedy += ". " + workbookHint
	}
	return "", usagef("cannot write %q in the form that its name asks for; %s", path, remedy)
}

// extensionOf returns the extension in lower case, without a final ".gz".
func extensionOf(path string) string {
	return strings.ToLower(filepath.Ext(strings.TrimSuffix(path, ".gz")))
}

func describe(path string) string {
	if path == standard {
		return "standard output"
	}
	return `"` + path + `"`
}

func statOutput(path string) (os.FileInfo, error) {
	if path == standard {
		return os.Stdout.Stat()
	}
	return os.Stat(path)
}

// sameDestination says whether two outputs are one file, which need not exist yet.
func sameDestination(a, b string) bool {
	first, errA := statOutput(a)
	second, errB := statOutput(b)
	if errA == nil && errB == nil {
		return os.SameFile(first, second) && a != os.DevNull && b != os.DevNull
	}
	return errA != nil && errB != nil && resolved(a) == resolved(b)
}

// resolved returns one name for all the names of a file that is not there yet.
func resolved(path string) string {
	const mostLinks = 40
	for range mostLinks {
		if absolute, err := filepath.Abs(path); err == nil {
			path = absolute
		}
		folder, err := filepath.EvalSymlinks(filepath.Dir(path))
		if err != nil {
			break
		}
		next, err := os.Readlink(path)
		if err != nil {
			return filepath.Join(folder, filepath.Base(path))
		}
		path = next
		if !filepath.IsAbs(next) {
			path = filepath.Join(folder, next)
		}
	}
	return path
}

// checkWritable tries what writing will need, so that a long run does not end in a refusal.
func checkWritable(path string, inputs []string) error {
	if path == standard {
		return nil
	}
	if err := outfile.Check(path, inputs...); err != nil {
		return err
	}
	info, err := os.Stat(path)
	// A device or a pipe is written in place, and opening it to try could block.
	if err == nil && (!info.Mode().IsRegular() || strings.HasPrefix(path, "/dev/")) {
		return nil
	}
	if err == nil {
		file, err := os.OpenFile(path, os.O_WRONLY, 0)
		if err != nil {
			return usagef("cannot write %q: %v", path, withoutPath(err))
		}
		_ = file.Close()
	}
	// The result is first written beside its destination, so the folder must take a new file.
	trial, err := os.CreateTemp(filepath.Dir(resolved(path)), ".rmaopt-")
	if err != nil {
		return usagef("cannot write %q: %v", path, withoutPath(err))
	}
	_ = trial.Close()
	return os.Remove(trial.Name())
}

// writeTo fills a file whole or not at all, or writes to standard output.
func writeTo(path string, write func(io.Writer) error) error {
	if path != standard {
		return outfile.Write(path, write)
	}
	buffered := bufio.NewWriter(os.Stdout)
	if err := write(buffered); err != nil {
		return err
	}
	return buffered.Flush()
}

// note says something on standard error, unless the user wants quiet.
func (o *output) note(format string, args ...any) {
	if !o.quiet {
		say(format, args...)
	}
}
