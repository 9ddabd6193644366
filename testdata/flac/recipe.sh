#!/bin/sh
# Makes this folder's files and expected.jsonl. Needs flac, sox and ffmpeg.
# Expected values are what each encoder is told to write; ffprobe and MediaInfo agree, except as noted.
set -eu
cd "$(dirname "$0")"
: >expected.jsonl
expect() { printf '{"path": "%s", "status": "ok", %s}\n' "$1" "$2" >>expected.jsonl; }

# make NAME CHANNELS BITS RATE SOUND FLAC-OPTIONS...
make() {
	name=$1.flac channels=$2 bits=$3 rate=$4 sound=$5
	shift 5
	sox -R -D -r "$rate" -c "$channels" -n -b "$bits" -e signed -L tmp.raw synth 500s $sound
	flac -s -f --no-padding --force-raw-format --endian=little --sign=signed --channels="$channels" --bps="$bits" --sample-rate="$rate" "$@" -o "$name" tmp.raw
	expect "$name" '"mime": "audio/flac", "problems": null, "audio": {"codec": "flac", "sample_rate": '"$rate"', "channels": '"$channels"', "bits_per_sample": '"$bits"', "samples": 500, "md5": "'"$(md5sum <tmp.raw | cut -c1-32)"'", "encoder": "'"$(metaflac --show-vendor-tag "$name")"'"}'
	rm tmp.raw
}
make lpc-stereo 2 24 96000 "sine 440 sine 441 gain -3" -8 -b 192
make fixed-odd-rate 1 16 37801 "sine 440" -0 -b 200
make verbatim 1 8 8000 whitenoise -b 256
make silent-surround 6 16 48000 "sine 440 vol 0" -b 256
ffmpeg -v error -nostdin -y -f lavfi -i sine=r=8000:d=0.1 -metadata date=2019-12-31T23:59:58 -metadata_header_padding 0 -frame_size 300 -bitexact tagged.flac
expect tagged.flac '"capture": {"created": "2019-12-31T23:59:58"}, "audio": {"samples": 800}'
