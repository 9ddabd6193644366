#!/bin/sh
# Makes these fixtures with ffmpeg, and their expected values with ffprobe and MediaInfo.
set -eu
cd "$(dirname "$0")"
. ../containers/clip.sh

clip mpeg2-mp2.ts 32x32 25 -c:v mpeg2video -aspect 4:3 -flags:v +ildct -top 1 -c:a mp2 -b:a 32k
clip h264-ac3.m2ts 32x40 25 -c:v libx264 -x264-params bff=1:nal-hrd=vbr:vbv-maxrate=500:vbv-bufsize=500:cqm=jvt -c:a ac3 -b:a 32k
clip h264-fake-interlaced.ts 32x32 25 "$x264" -x264-params fake-interlaced=1 -c:a aac -b:a 16k -mpegts_flags latm
clip h264-dvb.ts 32x32 50 "$x264" -c:a eac3 -b:a 32k -mpegts_flags system_b -metadata:s:a language=ita
clip hevc-aac.ts 66x66 30000/1001 "$x265" -vf setsar=16/11 "$bt709" -c:a aac -b:a 32k -ac 4 -channel_layout quad
clip lpcm.m2ts 32x32 24 "$x264" -c:a pcm_bluray -ac 2 -af atrim=end=0.01
# The 33-bit clock wraps a second after the start.
clip wrap.ts 32x32 5 "$x264" -bf 0 -an -t 2 -output_ts_offset 95441.3
expect *.ts *.m2ts
