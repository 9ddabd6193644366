package names

import "testing"

func TestFoldJoinsOnlyCaseAndNormalForms(t *testing.T) {
	for _, c := range []struct {
		a, b string
		same bool
	}{
		{"TIFF/Page.TIF", "tiff/page.tif", true},
		{"citt\u00e0", "CITTA\u0300", true},
		{"ΟΔΟΣ", "οδος", true},
		{"\ud55c", "\u1112\u1161\u11ab", true},
		{"A\xe0\u00c9", "a\xe0e\u0301", true},
		{"citt\u00e0", "citta", false},
		{"a\xe0", "a\xc0", false},
		{"a\xe0", "a\ufffd", false},
		{"Maße", "Masse", false},
		{"k\u0131r", "kir", false},
		{"x\u00b2", "x2", false},
	} {
		if got := Fold(c.a) == Fold(c.b); got != c.same {
			t.Errorf("%q and %q: equal = %v, want %v", c.a, c.b, got, c.same)
		}
	}
}

func TestDisplayQuotesWhatATerminalWouldObeyOrHide(t *testing.T) {
	for name, want := range map[string]string{
		`D:\lot\città 1.tif`: `D:\lot\città 1.tif`,
		"می\u200cخواهم":      "می\u200cخواهم",
		"a\nb":               `"a\nb"`,
		"\x1b[2J":            `"\x1b[2J"`,
		"a\u009bb":           `"a\u009bb"`,
		"a\u202efit.exe":     `"a\u202efit.exe"`,
		"citt\xe0":           `"citt\xe0"`,
		"a ":                 `"a "`,
		`"a\nb"`:             `"\"a\\nb\""`,
		"":                   `""`,
	} {
		if got := Display(name); got != want {
			t.Errorf("Display(%q) = %s, want %s", name, got, want)
		}
	}
}
