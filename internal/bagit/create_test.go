package bagit

import (
	"errors"
	"io/fs"
	"os"
	"path/filepath"
	"runtime"
	"strings"
	"testing"
	"time"

	"github.com/techmd/techmd/fixity"
	"github.com/techmd/techmd/fixity/manifest"
	"github.com/techmd/techmd/internal/checklist"
)

// planOf plans a bag in which every path holds "abc".
func planOf(t *testing.T, paths ...string) Plan {
	t.Helper()
	source := filepath.Join(write(t, map[string]string{"a": "abc"}), "a")
	plan := Plan{Algorithms: fixity.SetOf(fixity.MD5, fixity.XXH3), Date: time.Unix(86400, 0)}
	for _, p := range paths {
		plan.Files = append(plan.Files, &File{Source: source, Path: p})
	}
	return plan
}

func create(t *testing.T, dest string, plan Plan) error {
	_, err := Create(t.Context(), dest, plan, func(checklist.Result) {})
	return err
}

func content(t *testing.T, path ...string) string {
	t.Helper()
	text, err := os.ReadFile(filepath.Join(path...))
	if err != nil {
		t.Fatal(err)
	}
	return string(text)
}

func TestANewBagIsWrittenAsTheSpecificationSays(t *testing.T) {
	paths, encoded := []string{"s/città 1", "5%"}, []string{"data/s/città 1", "data/5%25"}
	if runtime.GOOS != "windows" {
		paths, encoded = append(paths, "a\r\nb"), append(encoded, "data/a%0D%0Ab")
	}
	plan := planOf(t, paths...)
	plan.Info = []Element{{"Title", "one\nPayload-Oxum: 1.1"}}
	dest := filepath.Join(t.TempDir(), "bag")
	if err := create(t, dest, plan); err != nil {
		t.Fatal(err)
	}
	if got := content(t, dest, "manifest-md5.txt"); got != listing(encoded...) {
		t.Errorf("manifest:\n%s", got)
	}
	if got := content(t, dest, infoName); !strings.HasPrefix(got, "Title: one\n  Payload-Oxum: 1.1\n") || !strings.Contains(got, "Bagging-Date: 1970-01-02\n") {
		t.Errorf("bag-info.txt:\n%s", got)
	}
	// The MD5 of the two lines of a 1.0 declaration, from md5sum.
	if got := content(t, dest, "tagmanifest-md5.txt"); !strings.HasPrefix(got, "eaa2c609ff6371712f623f5531945b44  bagit.txt\n") {
		t.Errorf("tag manifest:\n%s", got)
	}
	if report, verdicts := check(t, dest); report.Status != Valid || report.Faults != nil {
		t.Errorf("%+v %v", report, verdicts)
	}
}

func TestAFailedBagLeavesNothingBehind(t *testing.T) {
	damaged := planOf(t, "a", "b")
	source := "the baseline"
	damaged.Files[1].Claims.Add(&source, manifest.Entry{Size: 3, Digests: fixity.Digests{SHA1: strings.Repeat("0", 40)}})
	for want, plan := range map[error]Plan{ErrRefused: damaged, fs.ErrExist: planOf(t, "a", "a")} {
		dest := filepath.Join(t.TempDir(), "bag")
		if err := create(t, dest, plan); !errors.Is(err, want) {
			t.Errorf("got %v, want %v", err, want)
		}
		if _, err := os.Stat(dest); !errors.Is(err, fs.ErrNotExist) {
			t.Errorf("after %v the destination is still there", want)
		}
	}
}

func TestACopyThatReadsBackWrongIsNoBag(t *testing.T) {
	dest := filepath.Join(t.TempDir(), "bag")
	_, err := Create(t.Context(), dest, planOf(t, "a"), func(checklist.Result) {
		if err := os.WriteFile(filepath.Join(dest, "data", "a"), []byte("abd"), 0o644); err != nil {
			t.Error(err)
		}
	})
	if err == nil || !strings.Contains(err.Error(), "data/a is corrupt") || Is(dest) {
		t.Errorf("got %v", err)
	}
}

func TestOnlyAnUnfinishedBagIsReplaced(t *testing.T) {
	for _, files := range []map[string]string{{"data/x": "mine"}, {"data/x": "mine", unfinishedName: "", "notes": ""}} {
		dest := write(t, files)
		if err := create(t, dest, planOf(t, "a")); err == nil || content(t, dest, "data", "x") != "mine" {
			t.Errorf("%v: got %v", files, err)
		}
	}
	dest := write(t, map[string]string{"data/x": "half", "manifest-sha1.txt": "", unfinishedName: ""})
	if err := create(t, dest, planOf(t, "a")); err != nil {
		t.Fatal(err)
	}
	if report, verdicts := check(t, dest); report.Status != Valid {
		t.Errorf("%+v %v", report, verdicts)
	}
	if err := create(t, filepath.Join(dest, "inner"), planOf(t, "a")); err == nil || !strings.Contains(err.Error(), "inside the bag") {
		t.Errorf("a bag inside a bag: %v", err)
	}
}
