package timecode

import "testing"

func TestFramesAreLabelledAsSMPTE12MCounts(t *testing.T) {
	for _, c := range []struct {
		n    int64
		rate int
		drop bool
		want string
	}{
		{90000, 25, false, "01:00:00:00"}, {24 * 90000, 25, false, "00:00:00:00"}, {1800, 30, false, "00:01:00:00"},
		{1799, 30, true, "00:00:59;29"}, {1800, 30, true, "00:01:00;02"}, {17981, 30, true, "00:09:59;29"},
		{17982, 30, true, "00:10:00;00"}, {107892, 30, true, "01:00:00;00"}, {3600, 60, true, "00:01:00;04"},
		{-1, 25, false, ""}, {5, 0, false, ""},
	} {
		if got := FromFrames(c.n, c.rate, c.drop); got != c.want {
			t.Errorf("%+v: got %q", c, got)
		}
	}
}

func TestOnlyATimecodePassesAsOne(t *testing.T) {
	for text, want := range map[string]string{"10:00:00:00": "10:00:00:00", "1:02:03;04": "01:02:03;04", "25:00:00:00": "", "10:00:00.5": "", "<b>": "", "": ""} {
		if got := Checked(text); got != want {
			t.Errorf("%q: want %q, got %q", text, want, got)
		}
	}
}
