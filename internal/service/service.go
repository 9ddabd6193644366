// Package service installs and runs a command under the system's service manager.
package service

import (
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"regexp"
	"runtime"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/kardianos/service"
)

const description = "Checksums and technical metadata for new captures"

// Spec is a service. Only installing needs more than its name.
type Spec struct {
	Name           string
	Executable     string
	Arguments      []string
	User, Password string
}

var legalName = regexp.MustCompile(`^[A-Za-z0-9][A-Za-z0-9_.-]*$`)

func (s Spec) checkName() error {
	if !legalName.MatchString(s.Name) {
		return fmt.Errorf("%q cannot name a service: use letters, digits, '.', '_' and '-'", s.Name)
	}
	return nil
}

// Check returns why the service could not be installed, as far as that can be known beforehand.
func (s Spec) Check() error {
	for _, text := range slices.Concat([]string{s.Executable, s.User}, s.Arguments) {
		if !utf8.ValidString(text) || strings.ContainsFunc(text, unicode.IsControl) {
			return fmt.Errorf("%q has characters that a service's definition cannot hold: name it in the --config file, or rename it", text)
		}
	}
	// A Windows account may have spaces.
	if s.User != "" && runtime.GOOS == "linux" && strings.ContainsAny(s.User, " \"'") {
		return fmt.Errorf("--user %q is not the name of an account", s.User)
	}
	return s.checkName()
}

// DefaultLog returns the log file for a service manager that keeps no log of its own, or nothing.
func (s Spec) DefaultLog() string {
	if runtime.GOOS != "windows" {
		return ""
	}
	return filepath.Join(os.Getenv("ProgramData"), "techmd", s.Name+".log")
}

// Describe returns what installing would register.
func (s Spec) Describe() string {
	if runtime.GOOS == "linux" {
		return s.Unit()
	}
	return strings.Join(append([]string{s.Executable}, s.Arguments...), "\n  ") + "\n"
}

// Control carries out "install", "uninstall", "start" or "stop".
func (s Spec) Control(action string) error {
	if err := s.checkName(); err != nil {
		return err
	}
	managed, err := service.New(nil, &service.Config{
		Name: s.Name, DisplayName: s.Name, Description: description,
		Executable: s.Executable, Arguments: s.Arguments, UserName: s.User,
		Option: service.KeyValue{
			"SystemdScript": s.Unit(),
			// launchd
			"KeepAlive": true, "RunAtLoad": true,
			// Windows
			"Password": s.Password, "DelayedAutoStart": true, "OnFailure": "restart", "OnFailureDelayDuration": "30s",
		},
	})
	if err != nil {
		return fmt.Errorf("no service manager was found (%w): start techmd watch in some other way", err)
	}
	if action == "uninstall" {
		_ = managed.Stop() // it need not be running
	}
	if err = service.Control(managed, action); errors.Is(err, os.ErrPermission) || err != nil && os.Geteuid() > 0 {
		return fmt.Errorf("%w; run this as an administrator", err)
	}
	return err
}
