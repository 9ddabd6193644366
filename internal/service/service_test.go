package service

import (
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"strings"
	"testing"

	"github.com/techmd/techmd/internal/testenv"
)

const awkward = `/srv/città 100%h $HOME {{Name}} "x" \n;`

func TestSystemdReadsTheUnitAsItWasMeant(t *testing.T) {
	if runtime.GOOS != "linux" {
		t.Skip("skipped: systemd is Linux's")
	}
	analyze := testenv.Tool(t, "systemd-analyze")
	dir := t.TempDir()
	spec := Spec{Name: "techmd", Executable: filepath.Join(dir, "my 100%h techmd"), Arguments: []string{"watch", awkward}, User: "daemon"}
	unit := filepath.Join(dir, "techmd.service")
	for file, text := range map[string]string{spec.Executable: "", unit: spec.Unit()} {
		if err := os.WriteFile(file, []byte(text), 0o755); err != nil {
			t.Fatal(err)
		}
	}
	if strings.Contains(spec.Unit(), "{{") {
		t.Error("the library would expand part of the unit")
	}
	// At this level, verify prints the unit as it has understood it. It starts nothing.
	cmd := exec.Command(analyze, "verify", "--man=no", "--generators=no", unit)
	cmd.Env = append(os.Environ(), "SYSTEMD_LOG_LEVEL=debug")
	out, err := cmd.Output()
	if err != nil {
		t.Fatalf("%v\n%s", err, out)
	}
	// It quotes as a shell does, and turns $$ into $ only when it runs the command.
	for _, want := range []string{
		`Command Line: "` + spec.Executable + `" watch "/srv/città 100%h \$\$HOME {{Name}} \"x\" \\n;"`,
		"User: daemon", "Restart: on-failure", "AmbientCapabilities: cap_lease", "After: remote-fs.target",
	} {
		if !strings.Contains(string(out), want) {
			t.Errorf("no %s in\n%s", want, out)
		}
	}
}

func TestWhatADefinitionCannotHoldIsRefused(t *testing.T) {
	if err := (Spec{Name: "techmd-lab_2", Arguments: []string{awkward}}).Check(); err != nil {
		t.Error(err)
	}
	for _, spec := range []Spec{
		{Name: "../techmd"}, {Name: "-x"}, {Name: "techmd", User: "a\nExecStart=x"}, {Name: "techmd", Arguments: []string{"/srv/\xe0"}},
	} {
		if spec.Check() == nil {
			t.Errorf("%+v was accepted", spec)
		}
	}
}
