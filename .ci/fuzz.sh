#!/bin/sh
# Runs every fuzz target for a time: fuzz.sh TIME JOBS. Each has one worker, and JOBS run at once.
set -eu
cd "$(dirname "$0")/.."
grep -rEo --include='*_test.go' '^func Fuzz[A-Za-z0-9_]*' . | sed 's|/[^/]*:func | |' | sort |
	xargs -P "$2" -L 1 sh -c '
		if out=$(go test -run "^$" -fuzz "^$2\$" -fuzztime "$0" -fuzzminimizetime 1s -parallel 1 "$1" 2>&1); then
			echo "ok   $1 $2 $(echo "$out" | grep -o "execs: [0-9]*" | tail -n 1)"
		else
			echo "FAIL $1 $2"; echo "$out" | tail -n 30; exit 1
		fi' "$1"
