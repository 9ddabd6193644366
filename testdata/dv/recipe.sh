#!/bin/sh
# Makes these fixtures with ffmpeg, and their expected values with ffprobe and MediaInfo.
set -eu
cd "$(dirname "$0")"
. ../containers/clip.sh

dv="-c:a pcm_s16le -ac 2 -vf setfield=bff"
clip pal.dv 720x576 25 "$dv" -pix_fmt yuv420p -aspect 16:9 -timecode 02:03:04:05 -metadata creation_time=2004-05-06T07:08:09Z
clip ntsc.dv 720x480 30000/1001 "$dv" -pix_fmt yuv411p -aspect 4:3 -timecode '00:10:00;02'
truncate -s 144000 pal.dv
truncate -s 120000 ntsc.dv
expect *.dv
# ffprobe's byte order is that of the samples after it has unpacked them.
sed -i 's/"byte_order":"little",//' expected.jsonl
