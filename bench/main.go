// Command bench measures techmd beside its peers, in the same run, and prints the ratios.
//
//	go run ./bench -techmd BIN -dir SCRATCH [names...]
//
// To add a benchmark, write its function in a file of its own and list it below.
package main

import (
	"errors"
	"flag"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"slices"
	"strings"
	"time"
)

type benchmark struct {
	name, about string
	run         func(*bench) error
	slow        bool // runs only when named, or for "all"
}

var benchmarks = []benchmark{
	{name: "masters", about: "first scan of 96 large files, against rhash", run: scanMasters},
	{name: "md5", about: "the same with MD5 alone, against md5sum", run: scanMD5},
	{name: "small", about: "first scan of 20,000 small files, against rhash", run: scanSmall},
	{name: "single", about: "first scan of one 2 GB file, against rhash", run: scanSingle},
	{name: "tiny", about: "time and memory for 20,000 and 200,000 files of 1 kB", run: scanTiny},
	{name: "cold", about: "first scan from a cold cache, against the device", run: scanCold},
	{name: "audit", about: "audit --cached, against rhash", run: auditCached},
	{name: "audit-quick", about: "audit --quick --cached, against xxh128sum", run: auditQuick},
	{name: "audit-cold", about: "audit, against the device", run: auditCold},
	{name: "package", about: "package for 20,000 files, against rhash", run: packageLarge},
	{name: "report", about: "report of 96 large files, against rhash", run: reportMasters},
	{name: "report-small", about: "report of 20,000 small files, against rhash", run: reportSmall},
	{name: "watch", about: "from a page's last write to its sidecar, also during an audit", run: watchLatency},
	{name: "watch-burst", about: "50,000 files written at once, against a scan of them", run: watchBurst},
	{name: "watch-idle", about: "processor and memory on an unchanged tree of 100,000 files", run: watchIdle},
	{name: "watch-soak", about: "memory and descriptors under captures, retakes and audits, for the time of -soak", run: watchSoak},
	{name: "workers", about: "audit --cluster by four capped workers, against one", run: clusterWorkers},
	{name: "ledger", about: "status and the next batch in a PostgreSQL ledger of ten million files", run: largePostgres},
	{name: "ledger-sqlite", about: "the same in SQLite", run: largeSQLite, slow: true},
	{name: "million", about: "memory to scan and audit a million files", run: auditMillion, slow: true},
}

// bench is what every benchmark works with.
type bench struct {
	binary  string // of techmd
	root    string // holds the workloads, which are kept
	scratch string // holds all else, and is emptied after each benchmark
	runs    int    // of which the best counts
	soak    time.Duration
	kernels []string // the families to measure, best first

	ledgerFiles int64
}

// errSkip marks a benchmark that cannot run on this machine.
var errSkip = errors.New("skipped")

func main() {
	var b bench
	flag.StringVar(&b.binary, "techmd", "techmd", "the binary to measure")
	flag.StringVar(&b.root, "dir", filepath.Join("tmp", "bench"), "a folder for the workloads, on the device to measure")
	flag.IntVar(&b.runs, "runs", 3, "how often to run each command; the best run counts")
	flag.DurationVar(&b.soak, "soak", 10*time.Minute, "how long watch-soak runs")
	flag.Int64Var(&b.ledgerFiles, "ledger-files", 10_000_000, "how many files the large ledgers hold")
	kernels := flag.String("kernels", "avx512,avx2,plain", "the kernel families to measure, where they are available")
	flag.Usage = func() {
		fmt.Fprintln(os.Stderr, "usage: bench [flags] [all | names...]")
		flag.PrintDefaults()
		for _, each := range benchmarks {
			fmt.Fprintf(os.Stderr, "  %-12s %s\n", each.name, each.about)
		}
	}
	flag.Parse()
	if err := b.main(flag.Args(), strings.Split(*kernels, ",")); err != nil {
		fmt.Fprintln(os.Stderr, "bench:", err)
		os.Exit(1)
	}
}

func (b *bench) main(names, kernels []string) error {
	chosen, err := choose(names)
	if err != nil {
		return err
	}
	if b.runs < 1 {
		return errors.New("-runs must be at least 1")
	}
	if b.binary, err = exec.LookPath(b.binary); err != nil {
		return fmt.Errorf("-techmd: %w", err)
	}
	if b.binary, err = filepath.Abs(b.binary); err != nil {
		return err
	}
	if b.root, err = filepath.Abs(b.root); err != nil {
		return err
	}
	if err := b.findKernels(kernels); err != nil {
		return err
	}
	fmt.Printf("%s/%s, %d cores, kernels %s, best of %d\n", runtime.GOOS, runtime.GOARCH, runtime.NumCPU(), strings.Join(b.kernels, " "), b.runs)
	var failures []error
	for _, each := range chosen {
		fmt.Printf("\n%s: %s\n", each.name, each.about)
		if err := b.runOne(each); errors.Is(err, errSkip) {
			fmt.Printf("  %v\n", err)
		} else if err != nil {
			fmt.Println("  FAILED")
			failures = append(failures, fmt.Errorf("%s: %w", each.name, err))
		}
	}
	return errors.Join(failures...)
}

func choose(names []string) (chosen []benchmark, err error) {
	if len(names) == 0 {
		return slices.DeleteFunc(slices.Clone(benchmarks), func(b benchmark) bool { return b.slow }), nil
	}
	for _, name := range names {
		if name == "all" {
			return benchmarks, nil
		}
		i := slices.IndexFunc(benchmarks, func(b benchmark) bool { return b.name == name })
		if i < 0 {
			return nil, fmt.Errorf("no benchmark is called %q; -h lists them", name)
		}
		chosen = append(chosen, benchmarks[i])
	}
	return chosen, nil
}

// findKernels keeps the families that the binary says it uses when told to.
func (b *bench) findKernels(wanted []string) error {
	for _, name := range wanted {
		out, err := b.techmd(name, "version").Output()
		if err != nil {
			return fmt.Errorf("%s version: %w", b.binary, err)
		}
		if strings.Contains(string(out), name+" (") {
			b.kernels = append(b.kernels, name)
		}
	}
	if len(b.kernels) == 0 {
		return fmt.Errorf("%s version names none of the kernels %v", b.binary, wanted)
	}
	return nil
}

func (b *bench) runOne(each benchmark) (err error) {
	if err := os.MkdirAll(b.root, 0o755); err != nil {
		return err
	}
	if b.scratch, err = os.MkdirTemp(b.root, "run-"); err != nil {
		return err
	}
	return errors.Join(each.run(b), os.RemoveAll(b.scratch))
}
