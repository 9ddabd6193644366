package packager

import (
	"os"
	"regexp"
	"strings"
	"testing"

	"github.com/techmd/techmd/internal/profile/rules"
)

func TestTheWorkedExamplesInTheDocsAreWhatIsWritten(t *testing.T) {
	t.Parallel()
	block := func(page []byte, language string) string {
		if m := regexp.MustCompile("(?s)```" + language + "\r?\n(.*?)```").FindSubmatch(page); m != nil {
			return string(m[1])
		}
		return ""
	}
	for name, profile := range map[string]rules.Profile{"ecomic": rules.ECOMiC12, "museid": rules.MuseiD, "mag": rules.MAG, "mets": rules.METS} {
		page, err := os.ReadFile("../../../docs/profile-" + name + ".md")
		must(t, err)
		dir := t.TempDir()
		write(t, dir, tree{"techmd.toml": block(page, "toml"), "TIFF/0001.tif": tiffFile, "JPEG300/0001.jpg": jpegFile})
		j := job(t, dir, profile)
		if profile == rules.MuseiD {
			j.Previews = &Previews{LongSide: 16}
		}
		written, err := os.ReadFile(pack(t, j).fails().path)
		must(t, err)
		example := block(page, "xml")
		if example == "" {
			t.Errorf("%s has no example", name)
		}
		for line := range strings.Lines(example) {
			if !strings.Contains(string(written), strings.TrimSpace(line)) {
				t.Errorf("%s: the document lacks %s", name, line)
			}
		}
	}
}
