package phrase

import (
	"io/fs"
	"os"
	"regexp"
	"strings"
	"testing"
)

func TestEveryWordingInTheSourceHasItalianAndNoneIsLeftOver(t *testing.T) {
	wordings := regexp.MustCompile(`(?:phrase\.New\(|return New\(|\{\{t )"([^"]*)"|phrase\.Count\([^"]*"([^"]*)", "([^"]*)"`)
	used, source := map[string]bool{}, os.DirFS("..")
	err := fs.WalkDir(source, ".", func(name string, _ fs.DirEntry, err error) error {
		if err != nil || !strings.HasSuffix(name, ".go") && !strings.HasSuffix(name, ".html") || strings.HasSuffix(name, "_test.go") {
			return err
		}
		text, err := fs.ReadFile(source, name)
		for _, match := range wordings.FindAllStringSubmatch(string(text), -1) {
			for _, english := range match[1:] {
				used[english] = true
				if translated, ok := italian[english]; english != "" && (!ok || strings.Count(translated, "%s") != strings.Count(english, "%s")) {
					t.Errorf("%s: %q is %q in Italian", name, english, translated)
				}
			}
		}
		return err
	})
	if err != nil {
		t.Fatal(err)
	}
	for english := range italian {
		if !used[english] {
			t.Errorf("%q is translated and never used", english)
		}
	}
}

func TestTextInBothLanguages(t *testing.T) {
	for _, c := range []struct {
		text             Text
		english, italian string
	}{
		{Number(3000), "3000", "3000"},
		{Number(1234567.25), "1,234,567.25", "1.234.567,25"},
		{Number(-123456), "-123,456", "-123.456"},
		{Measure(30000.0/1001, "fps"), "29.97 fps", "29,97 fps"},
		{Measure(75, ""), "75", "75"},
		{Either(Literal("a"), Literal("b"), Literal("c")), "a, b or c", "a, b o c"},
		{New("%s or %s", Literal("100%s"), Literal("Pass")), "100%s or Pass", "100%s o Pass"},
		{Count(1, "%s error to correct", "%s errors to correct"), "1 error to correct", "1 errore da correggere"},
	} {
		if en, it := c.text.In(English), c.text.In(Italian); en != c.english || it != c.italian {
			t.Errorf("got %q and %q, want %q and %q", en, it, c.english, c.italian)
		}
	}
}

func TestPreferredFollowsTheBrowsersOrder(t *testing.T) {
	for header, want := range map[string]Language{"it-IT,it;q=0.9,en;q=0.8": Italian, "de, en;q=0.5, it;q=0.7": Italian, "en-GB,it;q=0.5": English, "fr": English, ";;": English} {
		if got := Preferred(header); got != want {
			t.Errorf("%q gives %s, want %s", header, got, want)
		}
	}
}
