#!/bin/sh
# Makes these fixtures with ffmpeg, and their expected values with ffprobe and MediaInfo.
set -eu
cd "$(dirname "$0")"
. ../containers/clip.sh

clip mjpeg-pcm.avi 32x32 15 -c:v mjpeg -pix_fmt yuvj422p -c:a pcm_u8 -ar 8000
clip h264-ac3.avi 32x32 30000/1001 "$x264" -bf 0 -c:a ac3 -b:a 32k
clip ffv1.avi 32x32 25 -c:v ffv1 -level 1 -coder 1 -pix_fmt yuv422p10 -aspect 4:3 -an
clip bgr-adpcm.avi 16x8 10 -c:v rawvideo -pix_fmt bgr24 -c:a adpcm_ms -ar 22050
# The sound starts late, so its first chunks are empty: its bit rate is constant all the same.
clip mpeg4-mp3-gap.avi 32x32 25 -c:v mpeg4 -c:a libmp3lame -b:a 32k -af asetpts=PTS+0.1/TB
expect *.avi
