package packager

import (
	"regexp"
	"strings"
	"testing"
)

func TestATemplateMarksJustTheKeysThatItsProfileRequires(t *testing.T) {
	t.Parallel()
	required := regexp.MustCompile(`(?m)^# (.*## required.*)$`)
	for _, profile := range profiles {
		dir, template := t.TempDir(), Template(profile)
		write(t, dir, book)
		prepare := func(settings string) error {
			write(t, dir, tree{"techmd.toml": settings})
			return (&run{Job: job(t, dir, profile), builder: builders[profile]}).prepare()
		}
		filled := required.ReplaceAllString(template, "$1")
		must(t, prepare(filled))
		for _, m := range required.FindAllStringSubmatch(template, -1) {
			if prepare(strings.Replace(filled, m[1], "", 1)) == nil {
				t.Errorf("%s does without %s", profile, m[1])
			}
		}
		write(t, dir, tree{"record.xml": `<r xmlns:dc="http://purl.org/dc/elements/1.1/"><dc:title>T</dc:title></r>`})
		must(t, prepare(regexp.MustCompile(`(?m)^# `).ReplaceAllString(template, "")))
	}
}
