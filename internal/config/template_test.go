package config

import (
	"path/filepath"
	"regexp"
	"testing"
	"time"
)

func TestTheTemplateStatesNothingUntilItIsUncommented(t *testing.T) {
	dir := t.TempDir()
	path := write(t, filepath.Join(dir, FileName), Template)
	equal(t, "settings", load(t, dir, ""), &Settings{Watch: DefaultWatch(), Files: []string{path}})

	s := load(t, dir, write(t, path, regexp.MustCompile(`(?m)^# `).ReplaceAllString(Template, "")))
	defaults := DefaultWatch()
	equal(t, "the times shown", []Duration{s.Watch.Settle, s.Watch.GiveUp, s.Watch.Seal}, []Duration{defaults.Settle, defaults.GiveUp, defaults.Seal})
	equal(t, "the root's audit", s.Roots[0].Audit.Every, Duration(720*time.Hour))
	equal(t, "the addressee", s.Notify.Email.To, []string{"laboratory@example.org"})
}
