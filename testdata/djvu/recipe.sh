#!/bin/sh
# Makes this folder's files and expected.jsonl. Needs DjVuLibre.
# Expected values are what djvudump prints.
set -eu
cd "$(dirname "$0")"
: >expected.jsonl
expect() { printf '{"path": "%s", "status": "ok", %s}\n' "$1" "$2" >>expected.jsonl; }

printf 'P1 8 2 1 0 1 0 1 0 1 0 0 0 0 0 1 1 1 1\n' >tmp.pbm
cjb2 tmp.pbm page.djvu
version=$(djvudump page.djvu | sed -n 's/.*, v\([0-9]*\),.*/\1/p')
expect page.djvu '"mime": "image/vnd.djvu", "format_version": "'"$version"'", "document": {"pages": 1}'
djvm -c bundled.djvu page.djvu page.djvu page.djvu
expect bundled.djvu '"format_version": "'"$version"'", "problems": null, "document": {"pages": 3}'
mkdir tmp
djvmcvt -i bundled.djvu tmp index.djvu
mv tmp/index.djvu .
expect index.djvu '"mime": "image/vnd.djvu", "document": {"pages": null}'
rm -r tmp tmp.pbm
