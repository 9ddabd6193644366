package main

// baseline returns a scanned copy of a workload, and what the scan cost.
func (b *bench) baseline(w workload) (dir string, c cost, err error) {
	if dir, err = w.prepare(b.root); err != nil {
		return "", c, err
	}
	return b.baselineOf(dir)
}

// baselineOf does the same for any folder of media.
func (b *bench) baselineOf(media string) (dir string, c cost, err error) {
	if dir, err = b.fresh(media); err != nil {
		return "", c, err
	}
	if c, err = b.run(b.kernels[0], dir, warm, "scan"); err != nil {
		return "", c, err
	}
	return dir, c, hasSidecars(dir)
}

// audit is the trial of an audit, which succeeds only if every file matches.
func (b *bench) audit(kernel, dir string, prepare func(dir string) error, flags ...string) trial {
	return func() (cost, error) { return b.run(kernel, dir, prepare, append([]string{"audit"}, flags...)...) }
}

// auditedMasters returns a peer that works on a scanned copy of the masters.
func (b *bench) auditedMasters(other peer) (*peerRun, error) {
	dir, _, err := b.baseline(masters)
	if err != nil {
		return nil, err
	}
	return other.on(dir)
}

func auditCached(b *bench) error {
	p, err := b.auditedMasters(rhash)
	if err != nil {
		return err
	}
	err = b.against(p, "audit", 3.5, b.kernels, func(kernel string) trial { return b.audit(kernel, p.dir, warm, "--cached") })
	if err != nil {
		return err
	}
	return p.check(p.dir)
}

func auditQuick(b *bench) error {
	p, err := b.auditedMasters(xxh128sum)
	if err != nil {
		return err
	}
	costs, err := b.best(p.try, b.audit(b.kernels[0], p.dir, warm, "--quick", "--cached"))
	if err != nil {
		return err
	}
	printRow(p.label, costs[0])
	printRow("audit", costs[1], slowdown(costs[1], costs[0], target{atMost: 1.5}))
	return p.check(p.dir)
}

func auditCold(b *bench) error {
	dir, _, err := b.baseline(masters)
	if err != nil {
		return err
	}
	return b.againstDevice(dir, "audit", b.audit(b.kernels[0], dir, chill))
}

// auditMillion runs once, since it is about memory.
func auditMillion(b *bench) error {
	dir, scan, err := b.baseline(million)
	if err != nil {
		return err
	}
	printRow("scan", scan)
	audit, err := b.audit(b.kernels[0], dir, warm, "--cached")()
	if err != nil {
		return err
	}
	printRow("audit --cached", audit)
	return nil
}
