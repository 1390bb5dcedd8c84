package reading

import (
	"context"
	"strings"
	"unicode"
	"unicode/utf8"

	"golang.org/x/text/unicode/norm"

	"github.com/rmaopt/rmaopt/format/internal/input"
	"github.com/rmaopt/rmaopt/format/internal/intern"
)

// similarNames returns pairs of names that differ only in case or spacing.
func similarNames(ctx context.Context, names *intern.Table) (similar [][2]string) {
	folded := intern.New()
	var owners []int32 // for each folded name, the first vertex that has it
	for v := range int32(names.Len()) {
		if v%input.CheckEvery == 0 && ctx.Err() != nil {
			break
		}
		name := names.Name(v)
		key := FoldName(name)
		if key == name || key == "" {
			continue
		}
		n := folded.Add(key)
		if int(n) < len(owners) {
			similar = append(similar, [2]string{names.Name(owners[n]), name})
			continue
		}
		owners = append(owners, v)
		if names.Find(key) != intern.None {
			similar = append(similar, [2]string{key, name})
		}
	}
	return similar
}

// warnSimilar warns of what [similarNames] found.
func (r *State) warnSimilar(similar [][2]string) {
	for _, names := range similar {
		r.Warn(0, 0,
			"%q and %q differ only in case, spacing or a full stop, and were read as two names",
			names[0], names[1])
	}
}

// FoldName drops what the eye overlooks in a name.
func FoldName(name string) string {
	name = strings.TrimSuffix(name, ".")
	ascii, folded := true, true
	for i := range len(name) {
		c := name[i]
		ascii = ascii && c < utf8.RuneSelf
		folded = folded && c > ' ' && (c < 'A' || c > 'Z')
	}
	if ascii && folded {
		return name
	}
	if !ascii {
		name = norm.NFKC.String(name)
	}
	return strings.Map(func(r rune) rune {
		if unicode.IsSpace(r) || r >= utf8.RuneSelf && unicode.Is(unicode.Cf, r) {
			return -1
		}
		return unicode.ToLower(r)
	}, name)
}

// Suggest returns words such as ` (did you mean "Weld"?)` if one of the names differs from
// name only in case, spacing or one slip of the hand, and otherwise "".
func Suggest(name string, names *intern.Table) string {
	const shortest = 3 // any two shorter names are alike
	folded := FoldName(name)
	letters := []rune(folded)
	best := ""
	for _, other := range names.Names() {
		key := FoldName(other)
		if key == folded {
			best = other
			break
		}
		if best == "" && len(letters) >= shortest && differsByOneSlip(letters, []rune(key)) {
			best = other
		}
	}
	if best == "" {
		return ""
	}
	return " (did you mean " + input.Quote(best) + "?)"
}

// differsByOneSlip reports one letter added, dropped or changed, or two neighbours swapped.
func differsByOneSlip(a, b []rune) bool {
	for len(a) > 0 && len(b) > 0 && a[0] == b[0] {
		a, b = a[1:], b[1:]
	}
	for len(a) > 0 && len(b) > 0 && a[len(a)-1] == b[len(b)-1] {
		a, b = a[:len(a)-1], b[:len(b)-1]
	}
	swapped := len(a) == 2 && len(b) == 2 && a[0] == b[1] && a[1] == b[0]
	return swapped || max(len(a), len(b)) == 1
}
