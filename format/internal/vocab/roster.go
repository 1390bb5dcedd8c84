package vocab

import (
	"slices"
	"strings"
)

// The words of the tables of a roster.
const (
	scenarioWords = " scenario shift day weekday date period week slot timeslot case risk situation " +
		"szenario schicht tag datum scénario jour escenario turno "
	// needWords say that a number is a demand, and amountWords only that it is a count.
	needWords = " demand required requirement needed need headcount bedarf soll benötigt besoin " +
		"requis demanda "
	amountWords = " count number amount quantity qty n capacity load anzahl kapazität capacité " +
		"available availability present verfügbar disponible value "
	// countFillers go with needWords, as in "Min. no. of staff required".
	countFillers = " min minimum no nr number of # head heads count total per task shift day fte "

	presentWords = " available avail present on in ok work works working anwesend verfügbar disponible "
	absentWords  = " off absent away out unavailable leave holiday vacation sick ill pto " +
		"abwesend urlaub krank congé ausente "
)

// IsScenarioHeader reports a header such as "scenario" or "Shift name".
func IsScenarioHeader(cell string) bool {
	words := slices.DeleteFunc(HeaderWords(cell), func(word string) bool {
		return InList(fillerWords, word)
	})
	return InListOrPlural(scenarioWords, strings.Join(words, ""))
}

// MayNameScenario reports a header of scenarios that is also the usual name of one.
func MayNameScenario(header string) bool {
	return InList(" day weekday tag jour ", strings.ToLower(header))
}

// IsDemandLabel reports a label such as "Required" or "Staff needed", but not "Required level".
func IsDemandLabel(cell string) bool {
	words := HeaderWords(cell)
	needs := slices.Equal(words, []string{"head", "count"})
	for _, word := range words {
		switch {
		case InListOrPlural(needWords, word):
			needs = true
		case !InList(countFillers, word) && !InListOrPlural(LeftWords, word):
			return false
		}
	}
	return needs
}

// MayNameVertex reports a label of demands that a task or an equation could have for its name.
func MayNameVertex(label string) bool {
	return InListOrPlural(" demand need requirement bedarf besoin demanda ", strings.ToLower(label))
}

// MayCountStaff reports a label of demands that could also head a count of those who are there.
func MayCountStaff(label string) bool {
	return !hasWord(HeaderWords(label), strings.Replace(needWords, " headcount", "", 1))
}

// SpeaksOfNeed reports a label with a word such as "required", whatever its other words.
func SpeaksOfNeed(cell string) bool { return hasWord(HeaderWords(cell), " required needed headcount ") }

// IsRequiredLevel reports a label such as "Required level" or "Target rating".
func IsRequiredLevel(cell string) bool {
	words := HeaderWords(cell)
	const aims = " target min minimum goal threshold benchmark expected desired maximum "
	alone := len(words) == 1 && hasWord(words, aims) && cell != "Min" // which is a first name too
	return alone || hasWord(words, levelWords+"skill ") && hasWord(words, needWords+aims)
}

// NamesAttribute reports a label such as "Age" or "Max shifts", which says something about each
// worker or task. It may still be a name, so it is good for a warning only.
func NamesAttribute(cell string) bool {
	const attributes = " age year tenure fte team department gender active priority critical gap " +
		"min standard ideal alter jahre priorität anforderung sollwert sollniveau ziel objectif objetivo " +
		"必要レベル 目標 基準 "
	words := HeaderWords(cell)
	return len(words) == 1 && hasWord(words, attributes) ||
		len(words) == 2 && InList(" min max ", words[0]) && hasWord(words[1:], scenarioWords+"hour task ")
}

// IsValueHeader reports a header that says what its column holds, and so names no scenario.
func IsValueHeader(cell string) bool {
	whole := strings.Join(HeaderWords(cell), "")
	return IsDemandLabel(cell) || InListOrPlural(amountWords+LeftWords, whole)
}

// IsCapHeader reports a header such as "max new" or "Max courses", but not "Max load".
func IsCapHeader(cell string) bool {
	words := HeaderWords(cell)
	return hasWord(words, " max maximum most limit cap ") && hasWord(words, " new course training ")
}

// SpeaksOfAbsence reports a header such as "Days off" or "not available".
func SpeaksOfAbsence(cell string) bool {
	return hasWord(HeaderWords(cell), absentWords+"not absence unavailability ")
}

// IsPresent reports a cell that says that someone is there.
func IsPresent(cell string) bool { return IsYes(cell) || IsSign(presentWords, cell) }

// IsAbsent reports a cell that says that someone is not there.
func IsAbsent(cell string) bool {
	return IsNo(cell) || IsSign(absentWords, cell) ||
		ContainsFold([]string{"not available", "day off", "on leave"}, cell)
}

func hasWord(words []string, list string) bool {
	return slices.ContainsFunc(words, func(word string) bool { return InListOrPlural(list, word) })
}
