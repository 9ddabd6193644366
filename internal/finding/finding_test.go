package finding

import (
	"slices"
	"testing"
)

func TestAFindingIsOneHarmlessLine(t *testing.T) {
	for want, f := range map[string]Finding{
		`a.xml:7: error: no ID [id]`:         {"id", Error, "a.xml", 7, "no ID"},
		`a\nb: warning: \x1b[2J è [control]`: {"control", Warning, "a\nb", 0, "\x1b[2J è"},
	} {
		if got := f.String(); got != want {
			t.Errorf("got %q, want %q", got, want)
		}
	}
}

func TestSortAndCount(t *testing.T) {
	want := []Finding{{"z", Error, "a", 2, ""}, {"a", Warning, "a", 10, ""}, {"b", Warning, "a", 10, ""}, {"a", Warning, "b", 1, ""}}
	got := slices.Clone(want)
	slices.Reverse(got)
	if Sort(got); !slices.Equal(got, want) {
		t.Errorf("got %v", got)
	}
	if errors, warnings := Count(got); errors != 1 || warnings != 3 {
		t.Errorf("got %d errors and %d warnings", errors, warnings)
	}
}
