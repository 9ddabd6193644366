package config

import (
	"fmt"
	"math"
	"regexp"
	"strconv"
	"strings"
	"time"

	"github.com/dustin/go-humanize"
)

// Duration is a length of time written as "90d", "6h" or "1h30m". Its pointer is a flag value.
type Duration time.Duration

const day = 24 * time.Hour

var (
	durationPart  = regexp.MustCompile(`^(\d+(?:\.\d+)?)\s*([a-z]+)\s*`)
	durationUnits = map[string]time.Duration{
		"ms": time.Millisecond, "s": time.Second, "m": time.Minute, "min": time.Minute,
		"h": time.Hour, "d": day, "w": 7 * day, "y": 365 * day,
	}
)

// Set reads text. A number needs its unit, unless it is 0.
func (d *Duration) Set(text string) error {
	rest := strings.TrimSpace(text)
	if rest == "0" {
		*d = 0
		return nil
	}
	var sum time.Duration
	for first := true; first || rest != ""; first = false {
		// Capitals are refused: "6M" would be six months to one reader and six minutes to another.
		m := durationPart.FindStringSubmatch(rest)
		if m == nil || durationUnits[m[2]] == 0 {
			return fmt.Errorf("%q is not a length of time: write a number and one of ms, s, m (minutes), h, d, w or y, as in 90d or 1.5h", text)
		}
		n, err := strconv.ParseFloat(m[1], 64)
		part := math.Round(n * float64(durationUnits[m[2]]))
		if err != nil || part+float64(sum) > float64(200*365*day) {
			return fmt.Errorf("%q is too long: the most is 200y", text)
		}
		sum += time.Duration(part)
		rest = rest[len(m[0]):]
	}
	*d = Duration(sum)
	return nil
}

// String returns the duration in the largest unit that divides it.
func (d Duration) String() string {
	if d == 0 {
		return "0"
	}
	for _, name := range [...]string{"d", "h", "m", "s"} {
		if unit := Duration(durationUnits[name]); d%unit == 0 {
			return strconv.FormatInt(int64(d/unit), 10) + name
		}
	}
	return strconv.FormatFloat(float64(d)/float64(time.Millisecond), 'f', -1, 64) + "ms"
}

// Type names the value in a flag's help.
func (Duration) Type() string { return "duration" }

// UnmarshalText is Set, for TOML.
func (d *Duration) UnmarshalText(text []byte) error { return d.Set(string(text)) }

// Rate is a number of bytes a second, written as "50MB/s". Zero is no limit. Its pointer is a flag value.
type Rate int64

// A comma or a small b after a capital is refused: "1,5MB" and "100Mb" each have two readings.
var rateForm = regexp.MustCompile(`^(\d+(?:\.\d+)?\s*(?:[kKMGT]i?B?|[kmgt]i?b?|B))(?:/s)?$`)

// Set reads text. MB is a million bytes, and MiB is 2^20.
func (r *Rate) Set(text string) error {
	trimmed := strings.TrimSpace(text)
	if trimmed == "0" {
		*r = 0
		return nil
	}
	if m := rateForm.FindStringSubmatch(trimmed); m != nil {
		if n, err := humanize.ParseBytes(m[1]); err == nil && n > 0 && n < 1<<53 {
			*r = Rate(n)
			return nil
		}
	}
	return fmt.Errorf("%q is not a rate in bytes: write it as 50MB/s or 1.5GiB/s, or 0 for no limit", text)
}

// String returns the rate in the largest unit that divides it.
func (r Rate) String() string {
	if r == 0 {
		return "0"
	}
	for _, u := range [...]struct {
		name string
		size Rate
	}{{"GB", 1e9}, {"GiB", 1 << 30}, {"MB", 1e6}, {"MiB", 1 << 20}, {"kB", 1e3}, {"KiB", 1 << 10}} {
		if r%u.size == 0 {
			return fmt.Sprintf("%d%s/s", r/u.size, u.name)
		}
	}
	return fmt.Sprintf("%dB/s", int64(r))
}

// Type names the value in a flag's help.
func (Rate) Type() string { return "rate" }

// UnmarshalText is Set, for TOML.
func (r *Rate) UnmarshalText(text []byte) error { return r.Set(string(text)) }
