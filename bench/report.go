package main

import (
	"fmt"
	"strings"
)

// memoryTarget is the most that any command may hold.
const memoryTarget = 256e6

// target bounds a figure. The zero value asks for nothing.
type target struct{ atLeast, atMost float64 }

func (t target) judge(figure float64) string {
	verdict := map[bool]string{true: "met", false: "MISSED"}
	switch {
	case t.atLeast > 0:
		return fmt.Sprintf(" (at least %.3g: %s)", t.atLeast, verdict[figure >= t.atLeast])
	case t.atMost > 0:
		return fmt.Sprintf(" (at most %.3g: %s)", t.atMost, verdict[figure <= t.atMost])
	}
	return ""
}

// printRow prints a cost, and remarks on it.
func printRow(label string, c cost, remarks ...string) {
	cpu, peak := "", ""
	if c.cpu > 0 {
		cpu = fmt.Sprintf("%.2f s CPU", c.cpu.Seconds())
	}
	if c.peak > 0 {
		peak = fmt.Sprintf("%.0f MB", float64(c.peak)/1e6)
	}
	if c.peak >= memoryTarget {
		remarks = append(remarks, fmt.Sprintf("memory (under %.0f MB: MISSED)", memoryTarget/1e6))
	}
	row := fmt.Sprintf("  %-26s %7.2f s %13s %7s  %s", label, c.wall.Seconds(), cpu, peak, strings.Join(remarks, "; "))
	fmt.Println(strings.TrimRight(row, " "))
}

// speedup compares ours with a peer's.
func speedup(ours, peer cost, want target) string {
	ratio := peer.wall.Seconds() / ours.wall.Seconds()
	return fmt.Sprintf("%.2f times as fast%s, %.2f by CPU", ratio, want.judge(ratio), peer.cpu.Seconds()/ours.cpu.Seconds())
}

// slowdown compares ours with something that it may take longer than.
func slowdown(ours, other cost, want target) string {
	ratio := ours.wall.Seconds() / other.wall.Seconds()
	return fmt.Sprintf("%.2f times as long%s, %.2f by CPU", ratio, want.judge(ratio), ours.cpu.Seconds()/other.cpu.Seconds())
}
