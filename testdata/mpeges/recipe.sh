#!/bin/sh
# Makes this folder's files and expected.jsonl. Needs ffmpeg.
# Expected values are what each encoder is told to write; ffprobe and MediaInfo agree, except as noted.
set -eu
cd "$(dirname "$0")"
: >expected.jsonl
expect() { printf '{"path": "%s", "status": "ok", %s}\n' "$1" "$2" >>expected.jsonl; }
ff() { ffmpeg -v error -nostdin -y "$@"; }
make() {
	name=$1
	shift
	ff -f lavfi -i color=gray:s=64x48 -frames:v 5 -bitexact "$@" "$name"
}

make pal.m1v -r 25 -slices 3
expect pal.m1v '"mime": "video/mpeg", "format": "MPEG-ES", "format_version": "1", "video": {"codec": "mpeg1", "width": 64, "height": 48, "frame_rate": 25, "frames": 5, "pixel_aspect_ratio": 1, "interlaced": false, "chroma": "4:2:0", "profile": null}'
make wide.m2v -r 30000/1001 -aspect 16:9 -bf 2 -flags +ildct+ilme -top 0 -timecode '01:02:03;04'
expect wide.m2v '"format_version": "2", "video": {"codec": "mpeg2", "profile": "Main", "level": "Main", "frame_rate": 29.97, "frames": 5, "aspect_ratio": 1.778, "interlaced": true, "field_order": "bottom-first", "bit_rate_mode": "variable", "timecode": "01:02:03;04"}'
make studio.m2v -r 25 -pix_fmt yuv422p -flags +ildct -top 1 -video_format pal -seq_disp_ext 1 -color_primaries bt470bg -color_trc bt709 -colorspace smpte170m -b:v 80k -minrate 80k -maxrate 80k -bufsize 32k
expect studio.m2v '"video": {"profile": "4:2:2", "chroma": "4:2:2", "field_order": "top-first", "standard": "PAL", "bit_rate": 80000, "bit_rate_mode": "constant", "color_primaries": "bt470bg", "color_transfer": "bt709", "color_matrix": "smpte170m"}'
make slow.m2v -r 5
expect slow.m2v '"video": {"frame_rate": 5, "interlaced": false, "standard": null}, "duration": 1'
