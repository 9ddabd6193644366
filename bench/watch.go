package main

import (
	"errors"
	"fmt"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"time"
)

var (
	burst    = workload{"burst", 50_000, 500, 16, 16, 16}
	idleTree = workload{"idle", 100_000, 500, 16, 16, 16}
)

// idleFor takes in two of the daemon's sweeps.
const idleFor = 2 * time.Minute

func newNoise() []byte {
	noise := make([]byte, 1<<20)
	_, _ = rand.NewChaCha8([32]byte{1}).Read(noise)
	return noise
}

// watchLatency times from the last write of a 40 MB page to its sidecar, of which settling is two seconds.
func watchLatency(b *bench) error {
	dir, _, err := b.baseline(masters)
	if err != nil {
		return err
	}
	return errors.Join(
		b.timePages(dir, "sidecar"),
		b.timePages(dir, "sidecar, during an audit", "--audit-every", "1s"),
	)
}

func (b *bench) timePages(dir, label string, auditFlags ...string) (err error) {
	w, err := b.watch(dir, auditFlags...)
	if err != nil {
		return err
	}
	defer func() { err = errors.Join(err, w.stop()) }()
	folder, err := os.MkdirTemp(dir, "captures")
	if err != nil {
		return err
	}
	var times []time.Duration
	for n := range 3 * b.runs {
		err := w.until("an audit that is reading", func(m metrics) bool {
			return auditFlags == nil || m["techmd_audit_running"] == 1 && m["techmd_audit_read_bytes"] > 0 && m["techmd_audit_read_bytes"] < m["techmd_audit_due_bytes"]/2
		})
		file := filepath.Join(folder, fmt.Sprint(n, mediaSuffix))
		if err == nil {
			err = writeTIFF(file, 3200, 4200, newNoise()[n:])
		}
		if err != nil {
			return err
		}
		took, err := awaitSidecar(file)
		if err != nil {
			return err
		}
		times = append(times, took)
	}
	slices.Sort(times)
	worst := times[len(times)-1].Seconds()
	printRow(label, cost{wall: times[len(times)/2]}, fmt.Sprintf("median of %d; the slowest %.2f s%s", len(times), worst, target{atMost: 3}.judge(worst)))
	return nil
}

// watchBurst writes files as fast as it can, and has md5sum check every sidecar.
func watchBurst(b *bench) error {
	dir := filepath.Join(b.scratch, burst.name)
	if err := os.Mkdir(dir, 0o755); err != nil {
		return err
	}
	w, err := b.watch(dir)
	if err != nil {
		return err
	}
	start := time.Now()
	_, err = burst.prepare(b.scratch)
	written := time.Since(start)
	if err == nil {
		err = w.until("every file", func(m metrics) bool { return m["techmd_captures_total"] >= float64(burst.files) && m.isIdle() })
	}
	took := time.Since(start)
	if err := errors.Join(err, w.stop()); err != nil {
		return err
	}
	p, err := md5sum.on(dir)
	if err == nil {
		_, err = p.try()
	}
	if err == nil {
		err = p.check(dir)
	}
	if err != nil {
		return err
	}
	state := w.cmd.ProcessState
	ours := cost{took, state.UserTime() + state.SystemTime(), peakMemory(state)}
	_, scan, err := b.baselineOf(dir)
	if err != nil {
		return err
	}
	printRow("writing", cost{wall: written})
	printRow("scan of a copy", scan)
	printRow("watch, from the first write", ours, "none lost", slowdown(ours, scan, target{}))
	return nil
}

func watchIdle(b *bench) (err error) {
	dir, _, err := b.baseline(idleTree)
	if err != nil {
		return err
	}
	start := time.Now()
	w, err := b.watch(dir)
	if err != nil {
		return err
	}
	defer func() { err = errors.Join(err, w.stop()) }()
	// The live page judges every recorded file once at the start, which is no idling.
	var before metrics
	for last := -time.Hour; time.Since(start) < 2*time.Minute; last = before.cpu() {
		time.Sleep(2 * time.Second)
		if before, err = w.metrics(); err != nil {
			return err
		}
		if before.cpu()-last < 200*time.Millisecond {
			break
		}
	}
	started := time.Since(start)
	time.Sleep(idleFor + 5*time.Second)
	after, err := w.metrics()
	if err != nil {
		return err
	}
	if int(after["techmd_files"]) != idleTree.files || after["techmd_read_bytes_total"] > 0 {
		return fmt.Errorf("watch knows %.0f files of %d, and read %.0f bytes", after["techmd_files"], idleTree.files, after["techmd_read_bytes_total"])
	}
	idle := cost{wall: idleFor + 5*time.Second, cpu: after.cpu() - before.cpu()}
	percent, memory := 100*idle.cpu.Seconds()/idle.wall.Seconds(), max(before.megabytes(), after.megabytes())
	printRow("start", cost{wall: started, cpu: before.cpu()})
	printRow("idle", idle, fmt.Sprintf("%.2f%% of a core%s", percent, target{atMost: 1}.judge(percent)), fmt.Sprintf("%.0f MB%s", memory, target{atMost: 100}.judge(memory)))
	return nil
}

// watchSoak keeps the daemon at work on a tree of constant size, so that any growth is a leak.
func watchSoak(b *bench) (err error) {
	dir := filepath.Join(b.scratch, "soak")
	if err := os.Mkdir(dir, 0o755); err != nil {
		return err
	}
	w, err := b.watch(dir, "--audit-every", "20s")
	if err != nil {
		return err
	}
	defer func() { err = errors.Join(err, w.stop()) }()
	noise := newNoise()
	var memory, descriptors []float64
	var m metrics
	start := time.Now()
	for round := 0; time.Since(start) < b.soak || round < 8; round++ {
		if err := churn(dir, round, noise); err != nil {
			return err
		}
		time.Sleep(time.Second)
		if m, err = w.metrics(); err != nil {
			return err
		}
		memory, descriptors = append(memory, m.megabytes()), append(descriptors, m["process_open_fds"])
	}
	if m["techmd_captures_total"] == 0 {
		return errors.New("watch recorded nothing")
	}
	// The first quarter is left to warm up.
	growth := func(samples []float64, unit string) string {
		quarter := len(samples) / 4
		early, late := median(samples[quarter:2*quarter]), median(samples[3*quarter:])
		return fmt.Sprintf("%.0f then %.0f %s, %.2f times%s", early, late, unit, late/early, target{atMost: 1.15}.judge(late/early))
	}
	printRow(fmt.Sprintf("%.0f captures", m["techmd_captures_total"]), cost{wall: time.Since(start), cpu: m.cpu()}, growth(memory, "MB"), growth(descriptors, "descriptors"))
	return nil
}

// churn makes a folder of pages, and retakes, renames and deletes in earlier ones.
func churn(dir string, round int, noise []byte) error {
	folder := func(age int) string { return filepath.Join(dir, fmt.Sprint("book", round-age)) }
	page := func(age, n int) string { return filepath.Join(folder(age), fmt.Sprint(n, mediaSuffix)) }
	errs := []error{os.Mkdir(folder(0), 0o755)}
	for n := range 10 {
		errs = append(errs, writeTIFF(page(0, n), 200, 200, noise[(10*round+n)%(len(noise)/2):]))
	}
	if round >= 6 {
		errs = append(errs, writeTIFF(page(6, 0), 200, 201, noise), os.Rename(page(6, 1), page(6, 11)))
	}
	if round >= 15 {
		errs = append(errs, os.RemoveAll(folder(15)))
	}
	return errors.Join(errs...)
}

func median(samples []float64) float64 { return slices.Sorted(slices.Values(samples))[len(samples)/2] }
