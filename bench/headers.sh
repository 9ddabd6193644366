#!/bin/sh
# Times the reading of a two-hour file's headers, in each video container, beside ffprobe.
# usage: headers.sh TECHMD SCRATCH
# TECHMD is not run: every command of it also hashes the file. bench/headers calls the parsers alone.
set -eu
root=$(cd "$(dirname "$0")/.." && pwd)
mkdir -p "$2"
work=$(mktemp -d "$(cd "$2" && pwd)/headers.XXXXXX")
trap 'rm -rf "$work"' EXIT
(cd "$root" && go build -o "$work/headers" ./bench/headers)
cd "$work"

ff() { ffmpeg -nostdin -v error -y "$@"; }
# seed FILE OPTIONS...: 24 seconds, which is a whole number of frames of every sound codec here.
seed() {
	file=$1
	shift
	ff -f lavfi -i testsrc=s=32x32:r=25 -f lavfi -i sine=r=48000 -t 24 -pix_fmt yuv420p "$@" "$file"
}
# loop SEED FILE OPTIONS...
loop() {
	from=$1 file=$2
	shift 2
	ff -stream_loop 299 -i "$from" -c copy "$@" "$file"
}

seed h264.mp4 -c:v libx264 -preset veryfast -g 25 -c:a aac -b:a 16k
loop h264.mp4 long.mp4
loop h264.mp4 long-fragments.mp4 -movflags frag_keyframe+empty_moov
loop h264.mp4 long.ts
seed ac3.mp4 -c:v libx264 -preset veryfast -g 25 -c:a ac3 -b:a 32k
loop ac3.mp4 long.m2ts
seed mjpeg.mov -c:v mjpeg -pix_fmt yuvj420p -q:v 31 -c:a pcm_u8 -ar 8000
loop mjpeg.mov long.mov
loop mjpeg.mov long.avi
seed ffv1.mkv -c:v ffv1 -level 3 -g 1 -c:a flac -ar 8000
loop ffv1.mkv long.mkv -cluster_size_limit 1 # a cluster for each frame, as in a real master
seed mpeg2.mov -c:v mpeg2video -c:a mp2 -b:a 32k
loop mpeg2.mov long.mpg -f vob

# DV has no small frames: one at each end, and a hole of 26 GB between.
ff -f lavfi -i testsrc=s=720x576:r=25 -f lavfi -i sine=r=48000 -ac 2 -pix_fmt yuv420p -t 0.2 seed.dv
cp seed.dv long.dv
dd if=seed.dv of=long.dv bs=144000 count=1 seek=179999 conv=notrunc 2>/dev/null

./headers long*
