#!/bin/sh
# Makes these fixtures with ffmpeg, and their expected values with ffprobe and MediaInfo.
set -eu
cd "$(dirname "$0")"
. ../containers/clip.sh

clip h264-aac.mp4 50x34 30000/1001 "$x264" -vf setsar=4/3 "$bt709" -c:a aac -b:a 16k -metadata creation_time=2019-03-04T05:06:07Z
clip h264-faststart.mov 32x32 30000/1001 "$x264" -pix_fmt yuv422p10 -movflags faststart -timecode '01:09:59;28' -c:a aac -b:a 16k -ac 6 -metadata make=Acme -metadata model=Cinè
clip h264-fragments.mp4 32x32 25 "$x264" -g 2 -movflags frag_keyframe+empty_moov -c:a aac -b:a 16k
clip h264-indexed.mp4 32x32 25 "$x264" -g 2 -movflags dash+global_sidx+skip_trailer -an
# Each chunk of sound is one frame, with pictures after it: the channels must still come from the frame.
clip hevc-eac3.mp4 66x66 60000/1001 "$x265:scaling-list=default:temporal-layers=1" -pix_fmt yuv420p10 -vf setsar=16/11 -c:a eac3 -b:a 32k -af atrim=end=0.1
clip mpeg4-mp3.mp4 32x32 15 -c:v mpeg4 -aspect 16:9 -c:a libmp3lame -ar 22050 -b:a 16k
clip prores-pcm.mov 32x32 25 -c:v prores_ks -profile:v 3 -vf setfield=tff -flags:v +ildct "$bt709" -c:a pcm_s24le -ar 8000
clip uyvy-float.mov 16x8 10 -c:v rawvideo -pix_fmt uyvy422 -c:a pcm_f32be -ar 96000 -af atrim=end=0.005
clip mjpeg-adpcm.mov 32x32 10 -c:v mjpeg -pix_fmt yuvj422p -c:a adpcm_ima_qt -ar 8000
clip av1.mp4 32x32 10 -c:v libaom-av1 -cpu-used 8 -pix_fmt yuv420p10 -an
clip alac.m4a 16x16 1 -vn -c:a alac -ar 96000 -af volume=0
expect *.mp4 *.mov *.m4a
