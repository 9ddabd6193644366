package config

import (
	"testing"
	"time"
)

func TestDurationsAreReadAndWrittenBack(t *testing.T) {
	for text, want := range map[string]time.Duration{
		"0": 0, "90d": 2160 * time.Hour, "6h": 6 * time.Hour, "1h30m": 90 * time.Minute, "1.5h": 90 * time.Minute,
		" 10 min ": 10 * time.Minute, "250ms": time.Second / 4, "2w": 336 * time.Hour, "1y": 8760 * time.Hour,
	} {
		var d, again Duration
		if err := d.Set(text); err != nil || time.Duration(d) != want {
			t.Errorf("%q = %v, %v; want %v", text, time.Duration(d), err, want)
		}
		if err := again.Set(d.String()); err != nil || again != d {
			t.Errorf("%q is written as %q, and read back as %v, %v", text, d, again, err)
		}
	}
	for _, text := range []string{"", "90", "-1d", "6M", "1,5h", "3 months", "1h30", "999999y"} {
		if err := new(Duration).Set(text); err == nil {
			t.Errorf("%q was accepted", text)
		}
	}
}

func TestRatesAreReadAndWrittenBack(t *testing.T) {
	for text, want := range map[string]Rate{
		"0": 0, "50MB/s": 50_000_000, "50 MB": 50_000_000, "50M": 50_000_000, "50mb/s": 50_000_000, "1.5GiB/s": 1_610_612_736, "7B/s": 7,
	} {
		var r, again Rate
		if err := r.Set(text); err != nil || r != want {
			t.Errorf("%q = %d, %v; want %d", text, r, err, want)
		}
		if err := again.Set(r.String()); err != nil || again != r {
			t.Errorf("%q is written as %q, and read back as %d, %v", text, r, again, err)
		}
	}
	for _, text := range []string{"", "50", "1,5MB/s", "100Mb/s", "100Mbps", "-1MB/s", "50MB/h", "0.1B"} {
		if err := new(Rate).Set(text); err == nil {
			t.Errorf("%q was accepted", text)
		}
	}
}

func TestHoursIncludeTheirStartAndMayCrossMidnight(t *testing.T) {
	for _, c := range []struct {
		hours, clock string
		want         bool
	}{
		{"22:00-06:00", "22:00", true}, {"22:00-06:00", "00:00", true}, {"22:00-06:00", "06:00", false}, {"22-6", "21:59", false},
		{"9:30-17", "09:29", false}, {"9:30-17", "16:59", true}, {"18-24", "23:59", true}, {"18-24", "00:00", false}, {"0-24", "12:00", true},
	} {
		var h Hours
		at, _ := time.Parse("15:04", c.clock)
		if err := h.Set(c.hours); err != nil || h.Contains(at) != c.want {
			t.Errorf("%s at %s: got %v, %v", c.hours, c.clock, h.Contains(at), err)
		}
	}
	for _, text := range []string{"", "22", "25-3", "8-8", "8:60-9", "10pm-6am"} {
		if err := new(Hours).Set(text); err == nil {
			t.Errorf("%q was accepted", text)
		}
	}
}
