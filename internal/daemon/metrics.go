package daemon

import (
	"net/http"
	"strings"
	"time"

	"github.com/prometheus/client_golang/prometheus"
	"github.com/prometheus/client_golang/prometheus/collectors"
	"github.com/prometheus/client_golang/prometheus/promhttp"
)

var rootMetrics = []struct {
	name, help string
	value      func(RootState) float64
}{
	{"watching", "1 while the folder is watched and can be recorded.", func(r RootState) float64 { return oneIf(r.Phase == Watching) }},
	{"polling", "1 if the folder is polled, because events cannot be relied on.", func(r RootState) float64 { return oneIf(r.Watcher.Polling) }},
	{"files", "Files that have settled.", func(r RootState) float64 { return float64(r.Watcher.Files) }},
	{"files_waiting", "Files that are not yet complete.", func(r RootState) float64 { return float64(r.Watcher.Unsettled) }},
	{"files_reading", "Files that are complete and not yet recorded.", func(r RootState) float64 { return float64(r.Reading) }},
	{"read_bytes_total", "Bytes read for captures.", func(r RootState) float64 { return float64(r.BytesRead) }},
	{"damaged_total", "Captures that were recorded as damaged.", func(r RootState) float64 { return float64(r.Damaged) }},
	{"open_findings", "Files with a finding that has not been settled.", func(r RootState) float64 { return float64(r.Findings) }},
	{"last_sweep_timestamp_seconds", "When the last sweep ended, or 0.", func(r RootState) float64 { return seconds(r.Watcher.Swept) }},
	{"audit_running", "1 during a scheduled audit.", func(r RootState) float64 { return oneIf(r.Audit.Running) }},
	{"audit_due_bytes", "Bytes that the present or last audit set out to read.", func(r RootState) float64 { return float64(r.Audit.DueBytes) }},
	{"audit_read_bytes", "Bytes that the present or last audit has read.", func(r RootState) float64 { return float64(r.Audit.Bytes) }},
	{"last_audit_timestamp_seconds", "When an audit last reached its end, or 0.", func(r RootState) float64 { return seconds(r.Audit.Finished) }},
}

func oneIf(condition bool) float64 {
	if condition {
		return 1
	}
	return 0
}

func seconds(t time.Time) float64 { return float64(max(0, t.Unix())) }

func (d *Daemon) metrics() http.Handler {
	registry := prometheus.NewRegistry()
	registry.MustRegister(collectors.NewGoCollector(), collectors.NewProcessCollector(collectors.ProcessCollectorOpts{}), collector{d})
	return promhttp.HandlerFor(registry, promhttp.HandlerOpts{})
}

// collector makes its metrics from a snapshot, so it describes none in advance.
type collector struct{ *Daemon }

func (collector) Describe(chan<- *prometheus.Desc) {}

func (c collector) Collect(out chan<- prometheus.Metric) {
	send := func(name, help string, value float64, labels prometheus.Labels) {
		kind := prometheus.GaugeValue
		if strings.HasSuffix(name, "_total") {
			kind = prometheus.CounterValue
		}
		out <- prometheus.MustNewConstMetric(prometheus.NewDesc("techmd_"+name, help, nil, labels), kind, value)
	}
	for _, r := range c.Snapshot().Roots {
		root := strings.ToValidUTF8(r.Dir, "\uFFFD")
		for _, m := range rootMetrics {
			send(m.name, m.help, m.value(r), prometheus.Labels{"root": root})
		}
		for outcome, n := range r.Captures {
			send("captures_total", "Files that arrived, changed or went, by what became of them.", float64(n), prometheus.Labels{"root": root, "outcome": string(outcome)})
		}
		for verdict, n := range r.Audit.Verdicts {
			send("audit_verdicts_total", "Verdicts of scheduled audits.", float64(n), prometheus.Labels{"root": root, "verdict": string(verdict)})
		}
	}
	for _, t := range c.notifier.Tallies() {
		channel := prometheus.Labels{"channel": t.Channel}
		send("notices_sent_total", "Notices delivered.", float64(t.Sent), channel)
		send("notice_failures_total", "Attempts to deliver notices that failed.", float64(t.Failures), channel)
	}
}
