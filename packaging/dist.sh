#!/bin/sh
# Builds every package into dist/. `make dist` calls it with the linker's flags and nfpm's path.
set -eu
cd "$(dirname "$0")/.."
ldflags=$1 nfpm=$2

export CGO_ENABLED=0
SOURCE_DATE_EPOCH=${SOURCE_DATE_EPOCH:-$(git log -1 --format=%ct 2>/dev/null || date +%s)}
export SOURCE_DATE_EPOCH
stage=dist/stage
rm -rf dist
mkdir -p $stage/man $stage/completions

go build -trimpath -tags manpages -o $stage/generator ./cmd/techmd
VERSION=$($stage/generator version | sed -n '1s/^techmd \([^ ]*\).*/\1/p')
export VERSION
$stage/generator manpages $stage/man
gzip -9n $stage/man/*.1
for shell in bash zsh fish powershell; do
	$stage/generator completion $shell >$stage/completions/techmd.$shell
done
mv $stage/completions/techmd.powershell $stage/completions/techmd.ps1

for os in linux windows darwin; do
	for arch in amd64 arm64; do
		name=techmd_${VERSION}_${os}_$arch
		mkdir $stage/"$name"
		GOOS=$os GOARCH=$arch go build -trimpath -ldflags "-s -w $ldflags" -o $stage/"$name"/ ./cmd/techmd
		cp -R LICENSE README.md docs $stage/completions $stage/"$name"
		if [ $os = windows ]; then
			(cd $stage && zip -qrX ../"$name".zip "$name")
			continue
		fi
		cp -R $stage/man $stage/"$name"
		tar -C $stage --owner=0 --group=0 -czf dist/"$name".tar.gz "$name"
		if [ $os = linux ]; then
			cp $stage/"$name"/techmd $stage/techmd
			for format in deb rpm; do
				ARCH=$arch "$nfpm" package --config packaging/nfpm.yaml --packager $format --target dist/ >/dev/null
			done
		fi
	done
done

rm -r $stage
cd dist
if command -v sha256sum >/dev/null; then sha256sum techmd*; else shasum -a 256 techmd*; fi >SHA256SUMS
ls
