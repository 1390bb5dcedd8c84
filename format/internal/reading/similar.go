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
		key := foldName(name)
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

// foldName drops what the eye overlooks in a name.
func foldName(name string) string {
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
