#!/bin/bash
# Checks both ways of installing, outside the checkout: the .deb from dist/, and `go install` in a fresh clone.
set -euo pipefail
cd "$(dirname "$0")/.."
checkout=$PWD
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
cd "$work"

scans() {
	rm -rf book
	cp -R "$checkout/testdata/demo" book
	"$1" scan book
	"$1" audit book --strict
	test -s book/TIFF/book_0001.tif.techmd.xml
}

(cd "$checkout/dist" && sha256sum --quiet --check SHA256SUMS)
dpkg-deb --extract "$checkout"/dist/techmd_*_"$(dpkg --print-architecture)".deb deb
scans deb/usr/bin/techmd
deb/usr/bin/techmd version | grep "commit $(git -C "$checkout" rev-parse --short=12 HEAD)"
grep -qx User=techmd deb/usr/lib/systemd/system/techmd.service
test -s deb/usr/share/man/man1/techmd-scan.1.gz
test -s deb/usr/share/bash-completion/completions/techmd
if ldd deb/usr/bin/techmd >/dev/null 2>&1; then
	echo "install.sh: the binary is not static" >&2
	exit 1
fi

git clone --quiet "$checkout" clone
if grep -q '^replace' clone/go.mod; then
	echo "install.sh: a replace in go.mod stops go install at a version" >&2
	exit 1
fi
(cd clone && GOBIN="$work/bin" go install ./cmd/techmd)
scans bin/techmd
make -C clone demo
