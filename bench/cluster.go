package main

import (
	"bytes"
	"errors"
	"fmt"
	"os"
	"os/exec"

	"github.com/techmd/techmd/internal/testenv/postgres"
)

// workerLimit stands for a machine's link to the storage. Four of them leave two cores mostly idle.
const workerLimit = "25MB/s"

// withDatabase calls do with the URL of an empty database.
func withDatabase(do func(address string) error) (err error) {
	server, err := postgres.Find("", "max_wal_size = 2GB")
	if errors.Is(err, postgres.ErrAbsent) {
		return fmt.Errorf("%w: needs %w", errSkip, err)
	} else if err != nil {
		return err
	}
	defer func() { err = errors.Join(err, server.Close()) }()
	address, drop, err := server.NewDatabase()
	if err != nil {
		return err
	}
	return errors.Join(do(address), drop())
}

func clusterWorkers(b *bench) error {
	dir, err := small.prepare(b.root)
	if err == nil {
		dir, err = b.fresh(dir)
	}
	if err != nil {
		return err
	}
	return withDatabase(func(address string) error {
		scan, err := b.run(b.kernels[0], dir, warm, "scan", "--ledger", address)
		if err != nil {
			return err
		}
		costs, err := b.best(b.clusterAudit(address, dir, 1), b.clusterAudit(address, dir, 4))
		if err != nil {
			return err
		}
		ratio := costs[0].wall.Seconds() / costs[1].wall.Seconds()
		printRow("first scan, no workers", scan)
		printRow("1 worker at "+workerLimit, costs[0], "CPU and memory are the leader's")
		printRow("4 workers at "+workerLimit, costs[1], fmt.Sprintf("%.2f times as fast%s", ratio, target{atLeast: 3.6}.judge(ratio)))
		return nil
	})
}

// clusterAudit is the trial of an audit by new workers, whose start it includes. Every file must be found ok.
func (b *bench) clusterAudit(address, dir string, workers int) trial {
	return func() (cost, error) {
		if err := warm(dir); err != nil {
			return cost{}, err
		}
		for range workers {
			worker := b.techmd(b.kernels[0], "worker", dir, "--ledger", address, "--limit", workerLimit, "--quiet")
			worker.Stderr = os.Stderr
			if err := worker.Start(); err != nil {
				return cost{}, err
			}
			defer stopWorker(worker)
		}
		var out bytes.Buffer
		audit := b.techmd(b.kernels[0], "audit", dir, "--ledger", address, "--cluster", "--cached", "--json")
		audit.Stdout = &out
		c, err := measure(audit)
		if ok := bytes.Count(out.Bytes(), []byte(`"verdict":"ok"`)); err == nil && ok != small.files {
			err = fmt.Errorf("%d of %d files are ok", ok, small.files)
		}
		return c, err
	}
}

func stopWorker(worker *exec.Cmd) {
	_ = worker.Process.Kill() // it is idle
	_ = worker.Wait()
}
