#!/bin/sh
# Makes these fixtures with ffmpeg, and their expected values with ffprobe and MediaInfo.
set -eu
cd "$(dirname "$0")"
. ../containers/clip.sh

clip ffv1-flac.mkv 32x32 30000/1001 -c:v ffv1 -level 3 -coder 1 -pix_fmt yuv422p10 -vf setfield=bff,setsar=10/11 "$bt709" \
	-c:a flac -sample_fmt s32 -af volume=0 -timecode 10:00:00:00 -metadata creation_time=2019-03-04T05:06:07Z
clip ffv1-pcm.mkv 32x32 30 -c:v ffv1 -level 0 -pix_fmt yuv411p -c:a pcm_s16be -ar 8000
clip ffv1-rgb.mkv 16x16 10 -c:v ffv1 -level 3 -pix_fmt gbrp16 -an
clip h264-ac3.mkv 32x32 25 "$x264" -flags:v +ildct -top 1 -vf setfield=tff -c:a ac3 -b:a 32k
clip vp9-opus.webm 32x32 25 -c:v libvpx-vp9 -pix_fmt yuv422p10 -c:a libopus -b:a 8k
clip live.mkv 32x32 25 "$x264" -an -live 1 -cluster_size_limit 1
# mkvmerge laces the sound and drops the field order, which is then only in the slice headers.
mkvmerge -q --deterministic 1 -o laced.mkv h264-ac3.mkv
expect *.mkv *.webm
