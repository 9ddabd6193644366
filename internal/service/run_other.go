//go:build !windows

package service

import "context"

// Run runs work as the named service. Here the manager speaks through signals, which end ctx.
func Run(ctx context.Context, _ string, work func(context.Context) error) error { return work(ctx) }
