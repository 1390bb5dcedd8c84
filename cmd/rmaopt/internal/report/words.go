package report

import (
	"fmt"
	"math"
	"math/big"
	"slices"
	"strconv"
	"strings"
	"unicode"

	"github.com/rmaopt/rmaopt/model"
)

const (
	// longestName is the number of characters at which a name is cut.
	longestName = 80
	// mostNamesInSentence keeps a list within a few lines.
	mostNamesInSentence = 24
)

// noun is a word in both numbers.
type noun struct {
	One, Many string
}

var pairNoun = noun{"pair", "pairs"}

// newNoun takes a header such as "Worker" or "Tasks" into the middle of a sentence.
func newNoun(label string) noun {
	label = clip(label, longestName)
	// Only a capital at the start is dropped, so that "CNC" stays.
	letters := []rune(label)
	if len(letters) > 1 && string(letters[1:]) == strings.ToLower(string(letters[1:])) {
		label = strings.ToLower(label)
	}
	ends := func(suffixes ...string) bool {
		for _, suffix := range suffixes {
			if strings.HasSuffix(label, suffix) {
				return true
			}
		}
		return false
	}
	switch {
	case ends("person"):
		return noun{label, strings.TrimSuffix(label, "person") + "people"}
	case ends("vertex"):
		return noun{label, strings.TrimSuffix(label, "ex") + "ices"}
	case ends("ss", "us", "x", "ch", "sh"):
		return noun{label, label + "es"}
	case ends("s", "staff", "people", "equipment"):
		return noun{label, label}
	case ends("y") && !ends("ay", "ey", "oy", "uy"):
		return noun{label, strings.TrimSuffix(label, "y") + "ies"}
	default:
		return noun{label, label + "s"}
	}
}

// Counted returns the number with the form of the noun that goes with it.
func (n noun) Counted(amount int) string {
	if amount == 1 {
		return "1 " + n.One
	}
	return count(amount) + " " + n.Many
}

// listOf names the first items, and counts the rest.
func listOf[T any](items []T, name func(T) string) string {
	return listSome(items, mostNamesInSentence, name)
}

func listSome[T any](items []T, most int, name func(T) string) string {
	var names []string
	for _, item := range items[:min(len(items), most)] {
		names = append(names, name(item))
	}
	text := strings.Join(names, ", ")
	if more := len(items) - len(names); more > 0 {
		text += " and " + count(more) + " more"
	}
	return text
}

// clip shortens a name, and replaces the characters that are invisible or reorder the
// text around them. A name that runs from right to left is isolated, so that it does not change
// places with the names and numbers beside it.
func clip(name string, longest int) string {
	letters := []rune(strings.Map(func(r rune) rune {
		if unicode.IsControl(r) || unicode.Is(unicode.Bidi_Control, r) {
			return unicode.ReplacementChar
		}
		return r
	}, name))
	if len(letters) > longest {
		letters = append(letters[:longest-1], '…')
	}
	if slices.ContainsFunc(letters, isRightToLeft) {
		return "\u2068" + string(letters) + "\u2069"
	}
	return string(letters)
}

func isRightToLeft(r rune) bool {
	return r > unicode.MaxLatin1 &&
		unicode.In(r, unicode.Arabic, unicode.Hebrew, unicode.Syriac, unicode.Thaana, unicode.Nko)
}

func count(n int) string { return amount(float64(n)) }

// amount writes a number in full, with its thousands set apart.
func amount(x float64) string {
	text := strconv.FormatFloat(x, 'f', -1, 64)
	if x > 0 && x < 1e-9 {
		return strconv.FormatFloat(x, 'g', -1, 64)
	}
	whole, _, _ := strings.Cut(text, ".")
	for i := len(whole) - 3; i > 0; i -= 3 {
		text = text[:i] + "," + text[i:]
	}
	return text
}

// decimal returns the number that a price stands for, so that 0.1 + 0.2 is 0.3.
func decimal(price float64) *big.Rat {
	exact, _ := new(big.Rat).SetString(strconv.FormatFloat(price, 'g', -1, 64)) // a price is finite
	return exact
}

// percent rounds up, so that a gap never looks smaller than it is.
func percent(share float64) string {
	return amount(max(1, math.Ceil(share*1e4-1e-9))/100) + "%"
}

// lost names a loss.
func (p *page) lost(loss model.Loss) string {
	switch {
	case loss.Right == model.None:
		return p.Left.name(loss.Left)
	case loss.Left == model.None:
		return p.Right.name(loss.Right)
	default:
		return p.Left.name(loss.Left) + " – " + p.Right.name(loss.Right)
	}
}

// allLost names losses that happen at once.
func (p *page) allLost(losses []model.Loss) string {
	if last := len(losses) - 1; last > 0 && last < mostNamesInSentence {
		return listOf(losses[:last], p.lost) + " and " + p.lost(losses[last])
	}
	return listOf(losses, p.lost)
}

// failing returns the kind of thing that may be lost.
func (p *page) failing() noun {
	switch p.Result.Fail {
	case model.FailLeft:
		return p.Left.noun
	case model.FailRight:
		return p.Right.noun
	default:
		return pairNoun
	}
}

// shortage puts Hall's condition into words.
func (p *page) shortage(o *model.Obstacle) string {
	if !p.Plain {
		return p.rosterShortage(o)
	}
	needy, able := p.sides(o.NeedyLeft)
	text := fmt.Sprintf("%s can be paired with no %s at all", needy.list(o.Needy), able.One)
	if len(o.Able) > 0 {
		text = fmt.Sprintf("%s can be paired with only %s", needy.list(o.Needy), able.list(o.Able))
	}
	if len(o.Losses) > 0 {
		text = "without " + p.allLost(o.Losses) + ", " + text
	}
	return fmt.Sprintf("%s. That leaves the assignment %s short.", text, pairNoun.Counted(o.Missing))
}

// blocked says why no purchase is enough, and what would help.
func (p *page) blocked(o *model.Obstacle) (why, remedy string) {
	if !p.Plain {
		return p.rosterBlocked(o)
	}
	if o.NoSpare {
		kind := p.failing()
		why = fmt.Sprintf("There is no spare %s. The assignment needs %s, and there are no more, "+
			"so no new pair can make up for losing one.", kind.One, kind.Counted(p.Result.K))
		remedy = fmt.Sprintf("One more %s, or a smaller assignment.", kind.One)
		return why, remedy
	}
	needy, able := p.sides(o.NeedyLeft)
	partner := "another " + able.One
	if len(o.Able) == 0 && o.Loss == nil {
		partner = "any " + able.One
	}
	why = "Even with every pair on offer added, " + p.shortage(o)
	remedy = fmt.Sprintf("An offer that pairs %s with %s, or a smaller assignment.",
		needy.oneOf(o.Needy), partner)
	return why, remedy
}
