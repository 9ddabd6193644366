package policy

import (
	"cmp"
	"maps"
	"path"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/techmd/techmd/internal/names"
	"github.com/techmd/techmd/internal/phrase"
	"github.com/techmd/techmd/internal/use"
)

// farApart is the least distance between all its numbers at which a series is taken for dates or shelfmarks.
const farApart = 100

var (
	digitRun = regexp.MustCompile(`[0-9]+`)
	// copyMark is what a desktop adds to the name of a second copy.
	copyMark = regexp.MustCompile(`(?: ?\(\d+\)|[ _-]+\(?(?:copy|copia)(?: \(?\d+\)?)?\)?)$`)
	// sideMark is the recto or verso that follows a leaf's number.
	sideMark = regexp.MustCompile(`^([ _.-]?)([rv])(?:ecto|erso)?$`)
)

// A position is one number in a file's name, with what surrounds it.
type position struct {
	file           *File
	prefix, suffix string
	number         uint64
	width          int
}

func positionsIn(f *File, stem string) (list []position) {
	for _, at := range digitRun.FindAllStringIndex(stem, -1) {
		if n, err := strconv.ParseUint(stem[at[0]:at[1]], 10, 63); err == nil {
			list = append(list, position{f, stem[:at[0]], stem[at[1]:], n, at[1] - at[0]})
		}
	}
	return list
}

func (p position) spell(n uint64) string {
	digits := strconv.FormatUint(n, 10)
	return strings.Repeat("0", max(0, p.width-len(digits))) + digits
}

// sequenceFindings finds the missing and repeated numbers on one shelf.
//
// A name may hold several numbers. The one that counts is the last that varies
// between names which are alike up to it: 0002 in both vol1_0002 and 0002_c1v.
func sequenceFindings(shelf []*File, firstNumber *int64) (findings []Finding) {
	stemOf := func(f *File) string { return names.Fold(use.Stem(path.Base(f.Path))) }
	stems := map[string]bool{}
	for _, f := range shelf {
		stems[stemOf(f)] = true
	}
	seen := map[string]map[uint64]position{} // by prefix and number, the first file that has them
	all := make([][]position, len(shelf))
	for i, f := range shelf {
		stem := stemOf(f)
		if original := copyMark.ReplaceAllString(stem, ""); stems[original] && digitRun.MatchString(original) {
			stem = original
		}
		all[i] = positionsIn(f, stem)
		for _, p := range all[i] {
			if seen[p.prefix] == nil {
				seen[p.prefix] = map[uint64]position{}
			}
			if _, ok := seen[p.prefix][p.number]; !ok {
				seen[p.prefix][p.number] = p
			}
		}
	}
	var counted []position
	for _, list := range all {
		if len(list) == 0 {
			continue
		}
		chosen := list[len(list)-1]
		for _, p := range list {
			if len(seen[p.prefix]) > 1 {
				chosen = p
			}
		}
		counted = append(counted, chosen)
	}
	for _, series := range groupBy(counted, func(p position) string { return p.prefix }) {
		findings = slices.Concat(findings, gaps(seen[series[0].prefix], firstNumber), repeats(series), missingSides(series))
	}
	return findings
}

func gapBefore(next *File, missing phrase.Text, found phrase.Text) Finding {
	f := newFinding(SequenceGap, next.Path, found, phrase.New("%s before it", missing))
	f.Gap = missing
	return f
}

func gaps(series map[uint64]position, firstNumber *int64) (findings []Finding) {
	numbers := slices.Sorted(maps.Keys(series))
	step, nearest := uint64(1), uint64(farApart)
	if len(numbers) > 2 && !slices.ContainsFunc(numbers, func(n uint64) bool { return n%10 != 0 }) {
		step = 10 // numbered in tens, to leave room
	}
	for i := 1; i < len(numbers); i++ {
		nearest = min(nearest, numbers[i]-numbers[i-1])
	}
	if len(numbers) > 1 && nearest == farApart && numbers[0] > 1 {
		first := series[numbers[0]]
		return []Finding{newFinding(SequenceGap, first.file.Path, phrase.New("numbers too far apart to be a sequence"), phrase.New("consecutive numbers")).asWarning()}
	}
	expected := numbers[0]
	if firstNumber != nil {
		expected = (uint64(*firstNumber) + step - 1) / step * step
	}
	for i, n := range numbers {
		if p := series[n]; n > expected {
			if i > 0 {
				p.width = min(p.width, series[numbers[i-1]].width) // p8 and p12 are not padded
			}
			missing, found := phrase.Literal(p.spell(expected)), phrase.New("%s as the first number", phrase.Literal(p.spell(n)))
			if n-step > expected {
				missing = phrase.Literal(p.spell(expected) + "–" + p.spell(n-step))
			}
			if i > 0 {
				found = phrase.New("%s straight after %s", phrase.Literal(p.spell(n)), phrase.Literal(p.spell(numbers[i-1])))
			}
			findings = append(findings, gapBefore(p.file, missing, found))
		}
		expected = n + step
	}
	return findings
}

// repeats finds files of one format with the same number and the same words after it.
func repeats(series []position) (findings []Finding) {
	type slot struct {
		number       uint64
		suffix, mime string
	}
	for _, same := range groupBy(series, func(p position) slot {
		if p.file.Info == nil {
			return slot{p.number, p.suffix, ""}
		}
		return slot{p.number, p.suffix, p.file.Info.MIME}
	}) {
		// The plainest name is taken for the original.
		slices.SortStableFunc(same, func(a, b position) int {
			return cmp.Compare(len(use.Stem(a.file.Path)), len(use.Stem(b.file.Path)))
		})
		for _, p := range same[1:] {
			findings = append(findings, newFinding(SequenceGap, p.file.Path,
				phrase.New("the same number as %s", nameBeside(p.file, same[0].file)), phrase.New("each number once")))
		}
	}
	return findings
}

// missingSides finds a lone recto or verso where at least half of the leaves have both.
// A book may start on a verso and end on a recto.
func missingSides(series []position) (findings []Finding) {
	sides := slices.DeleteFunc(slices.Clone(series), func(p position) bool { return !sideMark.MatchString(p.suffix) })
	slices.SortStableFunc(sides, func(a, b position) int { return cmp.Compare(a.number, b.number) })
	leaves := groupBy(sides, func(p position) uint64 { return p.number })
	isRecto := func(p position) bool { return sideMark.FindStringSubmatch(p.suffix)[2] == "r" }
	whole := 0
	for i, leaf := range leaves {
		p := leaf[0]
		alone := phrase.New("only one side of leaf %s", phrase.Literal(p.spell(p.number)))
		switch {
		case slices.ContainsFunc(leaf, func(other position) bool { return isRecto(other) != isRecto(p) }):
			whole++
		case isRecto(p) && i+1 < len(leaves):
			findings = append(findings, gapBefore(leaves[i+1][0].file, phrase.Literal(p.spell(p.number)+"v"), alone))
		case !isRecto(p) && i > 0:
			findings = append(findings, gapBefore(p.file, phrase.Literal(p.spell(p.number)+"r"), alone))
		}
	}
	if 2*whole < len(leaves) {
		return nil
	}
	return findings
}
