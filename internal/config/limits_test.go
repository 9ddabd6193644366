package config

import (
	"os"
	"path/filepath"
	"strings"
	"testing"
)

func TestLimitOnSettingsAndPolicies(t *testing.T) {
	file := filepath.Join(t.TempDir(), "large.toml")
	for size, refused := range map[int]bool{1 << 20: false, 1<<20 + 1: true} {
		if err := os.WriteFile(file, []byte(strings.Repeat("#", size)), 0o666); err != nil {
			t.Fatal(err)
		}
		_, settingsErr := Load("", file)
		_, _, policyErr := ReadText(file)
		for _, err := range []error{settingsErr, policyErr} {
			if (err != nil) != refused || refused && !strings.Contains(err.Error(), file+": over 1 MiB") {
				t.Errorf("%d bytes: %v", size, err)
			}
		}
	}
}
