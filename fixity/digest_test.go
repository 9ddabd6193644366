package fixity

import (
	"strings"
	"testing"
)

func TestAlgorithmsAreKnownByNameAndLabel(t *testing.T) {
	digests := reference(nil, everything)
	for _, a := range everything.List() {
		for _, name := range []string{a.String(), strings.ToUpper(a.String()), " " + a.Label()} {
			if got, err := ParseAlgorithm(name); got != a || err != nil {
				t.Errorf("ParseAlgorithm(%q) = %v, %v", name, got, err)
			}
		}
		if 2*a.Size() != len(digests.Get(a)) {
			t.Errorf("%s has %d bytes, but its digest is %s", a, a.Size(), digests.Get(a))
		}
	}
	if _, err := ParseAlgorithm("crc32"); err == nil || !strings.Contains(err.Error(), `"crc32"`) {
		t.Errorf("ParseAlgorithm(crc32) = %v", err)
	}
}

func TestDigestsMatchOnlyIfSomethingIsComparedAndAllAgrees(t *testing.T) {
	recorded := Digests{MD5: "aa", SHA256: "bb"}
	for found, want := range map[Digests]bool{
		{}:                        false,
		{SHA1: "aa"}:              false,
		{MD5: "aa", SHA256: "cc"}: false,
		{MD5: "aa", XXH3: "dd"}:   true,
		recorded:                  true,
	} {
		if recorded.Matches(found) != want || found.Matches(recorded) != want {
			t.Errorf("%+v: want %v", found, want)
		}
	}
	if got := recorded.Algorithms(); got != SetOf(MD5, SHA256) {
		t.Errorf("Algorithms() = %v", got.List())
	}
}
