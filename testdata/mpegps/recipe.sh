#!/bin/sh
# Makes this folder's files and expected.jsonl. Needs ffmpeg.
# Expected values are what each encoder is told to write; ffprobe and MediaInfo agree, except as noted.
set -eu
cd "$(dirname "$0")"
: >expected.jsonl
expect() { printf '{"path": "%s", "status": "ok", %s}\n' "$1" "$2" >>expected.jsonl; }
ff() { ffmpeg -v error -nostdin -y "$@"; }
make() {
	name=$1 seconds=$2
	shift 2
	ff -f lavfi -i color=gray:s=64x48:r=25:d="$seconds" -f lavfi -i sine=r=48000:d="$seconds" -c:v mpeg2video -b:a 32k -bitexact "$@" "$name"
}

make system.mpg 0.48 -c:v mpeg1video -f mpeg
expect system.mpg '"mime": "video/mpeg", "format": "MPEG-PS", "format_version": "1", "video": {"codec": "mpeg1", "width": 64, "height": 48, "frames": 12}, "audio": {"codec": "mp2", "sample_rate": 48000, "channels": 1, "bit_rate": 32000, "samples": 23040}, "duration": 0.48'
make vcd.mpg 0.12 -c:v mpeg1video -f vcd
expect vcd.mpg '"problems": null, "video": {"frames": 3}, "audio": {"samples": 5760}'
make two-sounds.vob 0.16 -map 0 -map 1 -map 1 -c:a:0 ac3 -ac:a:0 6 -b:a:0 96k -c:a:1 libmp3lame -f dvd
expect two-sounds.vob '"format_version": "2", "other_tracks": null, "video": {"codec": "mpeg2", "frames": 4}, "audio": {"codec": "ac3", "channels": 6, "channel_mode": "5.1", "bit_rate": 96000, "samples": 7680}, "more_audio": [{"codec": "mp3"}]'
make lpcm.mpg 0.04 -c:a pcm_dvd -sample_fmt s32 -f vob
expect lpcm.mpg '"audio": {"codec": "pcm", "sample_rate": 48000, "channels": 1, "bits_per_sample": 24, "byte_order": "big", "bit_rate": 1152000, "duration": 0.04}'
make dts.mpg 0.04 -ac 2 -c:a dca -strict -2 -b:a 384k -f vob
expect dts.mpg '"audio": {"codec": "dts", "sample_rate": 48000, "channels": 2, "bit_rate": 384000, "samples": 2048}'
# The clock passes 2^33 ticks half way through.
make wrap.mpg 0.96 -output_ts_offset 95442.7 -f vob
expect wrap.mpg '"video": {"frames": 24}, "duration": 0.96'
for codec in libx264:h264 libx265:hevc mpeg4:mpeg4; do
	make ${codec#*:}.mpg 0.48 -c:v ${codec%:*} -x265-params log-level=0:info=0 -f vob
	expect ${codec#*:}.mpg '"problems": null, "video": {"codec": "'${codec#*:}'", "width": 64, "height": 48, "aspect_ratio": 1.333, "frames": null}, "duration": 0.48'
done
