package input

import (
	"context"
	"strconv"
)

// CheckEvery is the number of lines between two looks at the context.
const CheckEvery = 1 << 12

// Line is a line of words with blanks between them.
type Line struct {
	File   string
	Number int
	Text   string
	// Words is never empty, and is overwritten by the next line.
	Words []string
}

// Errorf returns the [Error] at this line.
func (l *Line) Errorf(format string, args ...any) error {
	return Errorf(l.File, l.Number, 0, format, args...)
}

// Int reads a word as a whole number in a range. The role names it in the error.
func (l *Line) Int(word int, role string, low, high int) (int, error) {
	if word >= len(l.Words) {
		return 0, l.Errorf("the line ends before %s; is the file cut short?", role)
	}
	n, err := strconv.Atoi(l.Words[word])
	if err != nil || n < low || n > high {
		return 0, l.Errorf("%s is %s; it must be a whole number from %d to %d",
			role, Quote(l.Words[word]), low, high)
	}
	return n, nil
}

// EachLine visits the lines that are not blank. They may end in LF, CRLF or CR.
func EachLine(ctx context.Context, text, file string, visit func(*Line) error) error {
	line := Line{File: file}
	for at := 0; at < len(text); {
		line.Number++
		if line.Number%CheckEvery == 0 && ctx.Err() != nil {
			return ctx.Err()
		}
		end := line.split(text, at)
		if end-at > MaxLineBytes {
			return LongLine(file, line.Number)
		}
		line.Text = text[at:end]
		at = AfterLineEnd(text, end)
		if len(line.Words) > 0 {
			if err := visit(&line); err != nil {
				return err
			}
		}
	}
	return nil
}

// split collects the words from start on, and returns where the line ends.
func (l *Line) split(text string, start int) int {
	l.Words = l.Words[:0]
	at, word := start, start
	for limit := min(len(text), start+MaxLineBytes+1); at < limit; at++ {
		if c := text[at]; c <= ' ' {
			if c == '\n' || c == '\r' {
				break
			}
			if at > word {
				l.Words = append(l.Words, text[word:at])
			}
			word = at + 1
		}
	}
	if at > word {
		l.Words = append(l.Words, text[word:at])
	}
	return at
}

// AfterLineEnd steps over the line end at an offset.
func AfterLineEnd(text string, at int) int {
	if at+1 < len(text) && text[at] == '\r' && text[at+1] == '\n' {
		return at + 2
	}
	return at + 1
}

// LongLine is the error for a line beyond [MaxLineBytes].
func LongLine(file string, line int) error {
	return Errorf(file, line, 0, "the line is longer than %d MiB, which is the limit",
		MaxLineBytes>>20)
}
