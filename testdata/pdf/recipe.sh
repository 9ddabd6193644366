#!/bin/sh
# Makes this folder's files and expected.jsonl. Needs Ghostscript.
# Expected values are what Ghostscript is told to write; ExifTool agrees.
set -eu
cd "$(dirname "$0")"
: >expected.jsonl
expect() { printf '{"path": "%s", "status": "ok", %s}\n' "$1" "$2" >>expected.jsonl; }
make() {
	name=$1
	shift
	gs -q -sDEVICE=pdfwrite -o "$name" "$@" -c '[/CreationDate (D:20200304050607+01'"'00'"') /DOCINFO pdfmark showpage showpage showpage'
}

make plain.pdf -dCompatibilityLevel=1.3
expect plain.pdf '"mime": "application/pdf", "format_version": "1.3", "problems": null, "document": {"pages": 3, "pdfa": null}, "capture": {"created": "2020-03-04T05:06:07+01:00", "software": "GPL Ghostscript '"$(gs --version)"'"}'
make pdfa.pdf -dPDFA=2 -sColorConversionStrategy=RGB
expect pdfa.pdf '"format_version": "1.7", "document": {"pages": 3, "pdfa": "2b"}'
make linearized.pdf -dFastWebView -dCompatibilityLevel=1.4
expect linearized.pdf '"problems": null, "document": {"pages": 3}'
# ExifTool decrypts the date with the empty password; techmd decrypts nothing.
make encrypted.pdf -sOwnerPassword=owner -dEncryptionR=3 -dKeyLength=128
expect encrypted.pdf '"document": {"pages": 3, "encrypted": true}, "capture": null'
