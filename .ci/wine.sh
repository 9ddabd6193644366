#!/bin/sh
# Runs tests as Windows binaries under Wine.
#
#   .ci/wine.sh                       the watcher, the daemon, the pipeline and what they stand on
#   .ci/wine.sh -run Retake ./pkg     any arguments of `go test`
#
# Needs the Debian packages wine, wine64 and gcc-mingw-w64-x86-64-win32.
# The prefix is kept between runs, in $TECHMD_WINEPREFIX or the user's cache.
set -eu
cd "$(dirname "$0")/.."

for tool in wine x86_64-w64-mingw32-gcc; do
	if ! command -v "$tool" >/dev/null; then
		echo "wine.sh: $tool is missing: install wine, wine64 and gcc-mingw-w64-x86-64-win32" >&2
		exit 2
	fi
done

export WINEPREFIX="${TECHMD_WINEPREFIX:-${XDG_CACHE_HOME:-$HOME/.cache}/techmd/wine}"
export WINEDEBUG=-all
# Without these, a new prefix offers to download Mono and Gecko.
export WINEDLLOVERRIDES='mscoree=;mshtml='
# Wine takes the encoding of file names from the locale.
export LC_ALL=C.UTF-8

dll="$WINEPREFIX/drive_c/windows/system32/bcryptprimitives.dll"
if [ ! -f "$dll" ]; then
	mkdir -p "$WINEPREFIX"
	wine wineboot --init
	[ -f "$dll" ] || x86_64-w64-mingw32-gcc -shared -O2 -o "$dll" .ci/processprng.c -ladvapi32
fi

# Wine's own services start here. Started by a test, they would keep its output open after it ends.
wineserver --persistent=60 2>/dev/null || true
wine wineboot </dev/null >/dev/null 2>&1

# Wine 8 does not implement the call with which os.RemoveAll deletes, so no test could clear its
# temporary folder. Go has an older way, for FAT, and a switch that selects it.
overlay="$WINEPREFIX/overlay"
mkdir -p "$overlay"
printf 'package windows\n\nfunc init() { TestDeleteatFallback = true }\n' >"$overlay/wine.go"
printf '{"Replace": {"%s": "%s"}}\n' "$(go env GOROOT)/src/internal/syscall/windows/wine.go" "$overlay/wine.go" >"$overlay/overlay.json"

under_wine() { GOOS=windows GOARCH=amd64 CGO_ENABLED=0 go test -count=1 -overlay "$overlay/overlay.json" -exec wine "$@"; }

if [ $# -gt 0 ]; then
	under_wine "$@"
	exit
fi
under_wine ./watcher ./internal/config ./internal/notify ./internal/daemon ./internal/ledger ./internal/device ./extract
# The pipeline is tested through the commands. Tests that start many processes, which is slow here, are left out.
under_wine -run 'TestAMismatch|TestAnInterrupted|TestARunWithNoTime|TestOddNames|TestNamesThatACopy|TestAFolderScanned|TestScansOfOneFolder' ./cmd/techmd
