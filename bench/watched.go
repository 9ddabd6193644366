package main

import (
	"bufio"
	"encoding/json"
	"errors"
	"fmt"
	"net/http"
	"os"
	"os/exec"
	"runtime"
	"strconv"
	"strings"
	"syscall"
	"time"
)

// watched is a running techmd watch, with its default times. It is measured through its own /metrics.
type watched struct {
	cmd    *exec.Cmd
	url    string
	errors chan string // the lines logged as errors, once it has ended
}

func (b *bench) watch(dir string, flags ...string) (*watched, error) {
	if runtime.GOOS != "linux" {
		return nil, fmt.Errorf("%w: it needs Linux", errSkip)
	}
	w := &watched{errors: make(chan string, 1)}
	w.cmd = b.techmd(b.kernels[0], append([]string{"watch", dir, "--listen", "127.0.0.1:0", "--log-format", "json"}, flags...)...)
	stderr, err := w.cmd.StderrPipe()
	if err == nil {
		err = w.cmd.Start()
	}
	if err != nil {
		return nil, err
	}
	lines := bufio.NewScanner(stderr)
	var first struct{ URL string }
	if !lines.Scan() || json.Unmarshal(lines.Bytes(), &first) != nil {
		return nil, errors.Join(fmt.Errorf("watch did not start: %s", lines.Text()), w.cmd.Process.Kill(), w.cmd.Wait())
	}
	w.url = first.URL
	go func() {
		var logged strings.Builder
		for lines.Scan() {
			if strings.Contains(lines.Text(), `"level":"ERROR"`) && logged.Len() < 1000 {
				logged.WriteString(lines.Text() + "\n")
			}
		}
		w.errors <- logged.String()
	}()
	if err := w.until("the first sweep", func(m metrics) bool { return m["techmd_last_sweep_timestamp_seconds"] > 0 }); err != nil {
		return nil, errors.Join(err, w.stop())
	}
	return w, nil
}

// stop fails unless the daemon ends cleanly, having logged no error.
func (w *watched) stop() error {
	if err := w.cmd.Process.Signal(syscall.SIGTERM); err != nil {
		return err
	}
	if logged := <-w.errors; logged != "" {
		return errors.Join(fmt.Errorf("watch logged: %s", logged), w.cmd.Wait())
	}
	return w.cmd.Wait()
}

// metrics holds each metric's sum over its labels.
type metrics map[string]float64

func (m metrics) cpu() time.Duration {
	return time.Duration(m["process_cpu_seconds_total"] * float64(time.Second))
}

func (m metrics) megabytes() float64 { return m["process_resident_memory_bytes"] / 1e6 }

func (m metrics) isIdle() bool { return m["techmd_files_waiting"]+m["techmd_files_reading"] == 0 }

func (w *watched) metrics() (metrics, error) {
	response, err := http.Get(w.url + "/metrics")
	if err != nil {
		return nil, err
	}
	defer response.Body.Close()
	m, lines := metrics{}, bufio.NewScanner(response.Body)
	for lines.Scan() {
		line := lines.Text()
		if value, err := strconv.ParseFloat(line[strings.LastIndexByte(line, ' ')+1:], 64); err == nil && line[0] != '#' {
			m[line[:strings.IndexAny(line, "{ ")]] += value
		}
	}
	if m.megabytes() == 0 || m["process_open_fds"] == 0 {
		return nil, errors.New("/metrics says nothing of the process")
	}
	return m, lines.Err()
}

func (w *watched) until(what string, done func(metrics) bool) error {
	for deadline := time.Now().Add(10 * time.Minute); time.Now().Before(deadline); time.Sleep(250 * time.Millisecond) {
		if m, err := w.metrics(); err != nil || done(m) {
			return err
		}
	}
	return fmt.Errorf("waited ten minutes for %s", what)
}

// awaitSidecar returns how long a file's sidecar took to appear.
func awaitSidecar(file string) (time.Duration, error) {
	for start := time.Now(); time.Since(start) < time.Minute; time.Sleep(10 * time.Millisecond) {
		if _, err := os.Stat(file + sidecarSuffix); err == nil {
			return time.Since(start), nil
		}
	}
	return 0, fmt.Errorf("%s got no sidecar in a minute", file)
}
