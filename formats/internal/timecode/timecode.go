// Package timecode writes SMPTE timecodes.
package timecode

import "fmt"

// Format writes HH:MM:SS:FF, with a semicolon before the frames if some numbers are dropped.
// It returns "" for a time that no day has.
func Format(hours, minutes, seconds, frames int, drop bool) string {
	if min(hours, minutes, seconds, frames) < 0 || hours > 23 || minutes > 59 || seconds > 59 {
		return ""
	}
	mark := ':'
	if drop {
		mark = ';'
	}
	return fmt.Sprintf("%02d:%02d:%02d%c%02d", hours, minutes, seconds, mark, frames)
}

// FromFrames labels the nth frame after midnight at a whole nominal rate.
func FromFrames(n int64, rate int, drop bool) string {
	if n < 0 || rate <= 0 {
		return ""
	}
	fps := int64(rate)
	if drop = drop && rate%30 == 0; drop {
		// The first numbers of each minute are skipped, except in every tenth.
		skipped := fps / 15
		minute := 60*fps - skipped
		tens, rest := n/(10*minute+skipped), n%(10*minute+skipped)
		n += skipped * (9*tens + max(rest-skipped, 0)/minute)
	}
	s := n / fps
	return Format(int(s/3600%24), int(s/60%60), int(s%60), int(n%fps), drop)
}

// Checked returns a tag's text in the form of Format, or "" if it is no timecode.
func Checked(text string) string {
	var hours, minutes, seconds, frames int
	var mark rune
	if _, err := fmt.Sscanf(text, "%d:%d:%d%c%d", &hours, &minutes, &seconds, &mark, &frames); err != nil || mark != ':' && mark != ';' {
		return ""
	}
	return Format(hours, minutes, seconds, frames, mark == ';')
}
