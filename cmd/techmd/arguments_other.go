//go:build !windows

package main

// repairArguments has nothing to do where a shell has already read the command line.
func repairArguments(args []string) ([]string, error) { return args, nil }

// expand has nothing to do where the shell expands wildcards.
func expand(paths []string) []string { return paths }
