package notify

import (
	"bytes"
	"context"
	"fmt"
	"os"
	"os/exec"
	"strconv"
	"strings"
	"time"

	"github.com/techmd/techmd/internal/config"
)

// newCommand runs a program once for each batch. Its arguments are those in
// the settings and no others: notices reach it in its environment and on its input.
func newCommand(settings config.Notify) (sendFunc, error) {
	argv := settings.Command
	if len(argv) == 0 {
		return nil, nil
	}
	if _, err := exec.LookPath(argv[0]); err != nil {
		return nil, fmt.Errorf("notify.command must list a program and then each argument by itself: %w", err)
	}
	return func(ctx context.Context, b *batch) error {
		input, err := b.json()
		if err != nil {
			return err
		}
		first := b.notices[0]
		cmd := exec.CommandContext(ctx, argv[0], argv[1:]...)
		cmd.Env = os.Environ()
		for _, v := range [...][2]string{
			{"SUBJECT", b.subject()},
			{"COUNT", strconv.Itoa(b.total())},
			{"TEXT", b.text(8000)}, // the most that cmd.exe takes in a variable is 8191
			{"KIND", string(first.Kind)},
			{"ROOT", first.Root},
			{"PATH", first.Path},
			{"MESSAGE", plain(first.Message)},
		} {
			cmd.Env = append(cmd.Env, "TECHMD_NOTICE_"+v[0]+"="+v[1])
		}
		var said head
		cmd.Stdin, cmd.Stderr, cmd.WaitDelay = bytes.NewReader(input), &said, time.Second
		// A program that succeeds may leave a child behind, which holds its output open.
		if err := cmd.Run(); err != nil && (cmd.ProcessState == nil || !cmd.ProcessState.Success()) {
			return fmt.Errorf("%s: %w %s", argv[0], err, strings.TrimSpace(string(said)))
		}
		return nil
	}, nil
}

// head keeps the start of what is written to it.
type head []byte

func (h *head) Write(p []byte) (int, error) {
	*h = append(*h, p[:min(len(p), 1000-len(*h))]...)
	return len(p), nil
}
