#!/bin/sh
# Makes this folder's files and expected.jsonl. Needs ffmpeg.
# Expected values are what each encoder is told to write; ffprobe and MediaInfo agree, except as noted.
set -eu
cd "$(dirname "$0")"
: >expected.jsonl
expect() { printf '{"path": "%s", "status": "ok", %s}\n' "$1" "$2" >>expected.jsonl; }
ff() { ffmpeg -v error -nostdin -y "$@"; }
tone="-f lavfi -i sine=r=8000:d=0.024"

make() {
	ff $tone -ac 2 -c:a "$1" -bitexact "$1.aiff"
	expect "$1.aiff" '"mime": "audio/aiff", "format": "'"$2"'", "audio": {"sample_rate": 8000, "channels": 2, "samples": 192, '"$3"'}'
}
make pcm_s24be AIFF '"codec": "pcm", "bits_per_sample": 24, "byte_order": "big", "bit_rate": 384000'
make pcm_s16le AIFF-C '"codec": "pcm", "bits_per_sample": 16, "byte_order": "little"'
make pcm_f32be AIFF-C '"codec": "pcm-float", "bits_per_sample": 32'
make pcm_mulaw AIFF-C '"codec": "mulaw", "bit_rate": 128000'
make adpcm_ima_qt AIFF-C '"codec": "adpcm", "bit_rate": 68000'
ff $tone -write_id3v2 1 -metadata date=2020-02-29 -metadata encoded_by=Lab -bitexact id3.aiff
expect id3.aiff '"capture": {"created": "2020-02-29", "producer": "Lab"}'
