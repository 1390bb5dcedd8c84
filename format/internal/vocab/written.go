package vocab

import (
	"regexp"
	"strings"
	"sync"
)

// Here is what programs write, as opposed to people.

// IsMissing reports what a program writes for a value that it lacks. The case counts, since
// Nan is a name.
func IsMissing(cell string) bool { return InList(" NA NaN NaT nan <NA> N/A n/a NULL null None ", cell) }

// IsUnnamed reports the header that pandas or R makes up for a column that had none.
func IsUnnamed(cell string) bool {
	return strings.HasPrefix(cell, "Unnamed: ") && HasDigit(cell) || cell == "...1"
}

// IsPairHeader reports the headers of a graph's two columns of vertices.
func IsPairHeader(first, second string) bool {
	const pairs = " source,target from,to src,dst src,tgt source,dest source,destination " +
		"node1,node2 tail,head level_0,level_1 "
	return InList(pairs, strings.ToLower(first+","+second))
}

// MayHeadIDs reports a header such as "Employee ID" or "Pers.-Nr.".
func MayHeadIDs(cell string) bool {
	words := HeaderWords(cell)
	return len(words) > 0 && InList(" id no nr num number # badge ", words[len(words)-1])
}

var datePattern = sync.OnceValue(func() *regexp.Regexp {
	const (
		month   = `(jan|feb|m[aä]r|apr|ma[iy]|jun|jul|aug|sep|o[ck]t|nov|de[cz])\pL*\.?`
		day     = `(0?[1-9]|[12]\d|3[01])`
		weekday = `((mon|tue|wed|thu|fri|sat|sun)\pL*,? )?`
		year    = `(19|20)\d\d`
		clock   = `([ T]\d\d?:\d\d[\d:.+\-z ]*([ap]m)?)?`
	)
	forms := []string{
		year + `[-/.年]` + day + `[-/.月]` + day + `日?`,
		day + `[-/.]` + day + `[-/.](19|20)?\d\d`,
		year + `\. ` + day + `\. ` + day + `\.?`,
		day + `(\.|st|nd|rd|th)? (de )?\pL{3,10}\.? (de )?` + year,
		day + `[-/]` + year,
		year + `-(0[1-9]|1[0-2])`,
		`(` + day + `\.?[- ])?` + month + `[- ](19|20)?\d\d`,
		day + `\.?[- ]` + month,
		month + ` ` + day + `,? ` + year,
	}
	return regexp.MustCompile(`(?i)^` + weekday + `(` + strings.Join(forms, "|") + `)` + clock + `$`)
})

// IsDate reports a date in one of the usual spellings. It need not be clear which number is the day.
func IsDate(cell string) bool {
	return len(cell) >= len("1-Mar") && len(cell) < 40 && HasDigit(cell) && datePattern().MatchString(cell)
}
