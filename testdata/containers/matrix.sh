#!/bin/sh
# Makes a matrix of containers, codecs, sizes and rates in a folder, for reference.py to compare.
# usage: matrix.sh FOLDER
set -eu
mkdir -p "$1"
cd "$1"

# clip NAME CONTAINERS SIZE RATE OPTIONS...: one ffmpeg run writes the clip into each container.
clip() {
	name=$1 containers=$2 size=$3 rate=$4
	shift 4
	outputs=
	for c in $containers; do
		outputs="$outputs -t 0.6 -threads 1 $* $name.$c"
	done
	# shellcheck disable=SC2086
	ffmpeg -nostdin -v error -y -f lavfi -i "testsrc=s=$size:r=$rate" -f lavfi -i sine=r=48000 $outputs
}
x264="-c:v libx264 -preset veryfast"
x265="-c:v libx265 -preset ultrafast -x265-params log-level=none:pools=none"
ntsc=30000/1001
colour="-color_primaries bt709 -color_trc bt709 -colorspace bt709"

clip h264 "mp4 mov mkv avi ts m2ts 3gp" 176x144 25 "$x264" -pix_fmt yuv420p -c:a aac -ac 2
clip h264-crop "mp4 mkv ts" 130x98 24000/1001 "$x264" -pix_fmt yuv420p -vf setsar=4/3 "$colour" -c:a ac3 -ac 6
clip h264-tff "mp4 mov mkv ts m2ts" 128x96 $ntsc "$x264" -pix_fmt yuv420p -vf setfield=tff -flags +ildct -top 1 -c:a ac3 -ar 44100
clip h264-bff-hrd "mp4 ts" 128x104 25 "$x264" -pix_fmt yuv420p -vf setfield=bff -x264-params bff=1:nal-hrd=vbr:vbv-maxrate=500:vbv-bufsize=500:cqm=jvt -c:a eac3 -ac 6
clip h264-fake "mp4 ts" 128x96 25 "$x264" -pix_fmt yuv420p -x264-params fake-interlaced=1 -an
clip h264-422 "mov mkv ts" 66x50 50 "$x264" -pix_fmt yuv422p10 -g 1 -c:a mp2 -ar 32000
clip h264-444 "mp4 avi" 65x49 60000/1001 "$x264" -pix_fmt yuv444p -c:a libmp3lame -ar 22050
clip h264-gray "mp4 mkv" 64x48 12 "$x264" -pix_fmt gray -c:a libopus
clip h264-rgb "mp4 mkv" 64x48 15 -c:v libx264rgb -c:a flac -strict -2
clip h264-baseline "mp4 ts" 64x48 30 "$x264" -pix_fmt yuv420p -profile:v baseline -c:a aac -ar 8000
clip h264-fragments "mp4 mov ismv" 64x48 25 "$x264" -pix_fmt yuv420p -g 5 -movflags frag_keyframe+empty_moov -c:a aac
clip h264-dash mp4 64x48 25 "$x264" -pix_fmt yuv420p -g 5 -movflags dash+global_sidx -an
clip h264-faststart "mp4 mov" 64x48 $ntsc "$x264" -pix_fmt yuv420p -movflags faststart -timecode '01:09:59;28' -c:a alac
clip h264-wrap "ts m2ts" 64x48 25 "$x264" -pix_fmt yuv420p -output_ts_offset 95442 -c:a ac3
clip h264-latm ts 64x48 25 "$x264" -pix_fmt yuv420p -c:a aac -mpegts_flags latm -ac 2
clip h264-dvb ts 64x48 25 "$x264" -pix_fmt yuv420p -c:a ac3 -mpegts_flags system_b -ac 2
clip h264-302m ts 64x48 25 "$x264" -pix_fmt yuv420p -c:a s302m -ac 2 -strict -2
clip h264-bluray m2ts 64x48 24 "$x264" -pix_fmt yuv420p -c:a pcm_bluray -ac 6
clip h264-live "mkv" 64x48 25 "$x264" -pix_fmt yuv420p -c:a libvorbis -live 1
clip hevc "mp4 mov mkv ts" 130x98 25 "$x265" -pix_fmt yuv420p -vf setsar=16/11 "$colour" -c:a aac -ac 6
clip hevc-10 "mp4 mkv ts" 64x64 60000/1001 "$x265:scaling-list=default:temporal-layers=1" -pix_fmt yuv420p10 -color_primaries bt2020 -color_trc smpte2084 -colorspace bt2020nc -c:a eac3
clip hevc-422 "mov ts" 64x64 24 "$x265" -pix_fmt yuv422p12 -c:a aac -ac 4 -channel_layout quad
clip mpeg4 "mp4 mov mkv avi ts" 176x144 15 -c:v mpeg4 -c:a libmp3lame -ar 44100 -ac 2
clip mpeg4-wide "mp4 mkv avi" 96x80 $ntsc -c:v mpeg4 -bf 2 -flags +ildct -top 1 -aspect 16:9 -c:a libmp3lame -q:a 4
clip xvid avi 96x80 25 -c:v libxvid -c:a ac3
clip mpeg2 "mp4 mov mkv avi ts m2ts" 96x80 25 -c:v mpeg2video -bf 2 -aspect 4:3 -flags +ildct+ilme -top 1 -c:a mp2 -ac 2
clip mpeg1 "mkv avi ts" 96x80 24 -c:v mpeg1video -c:a mp2 -ar 24000 -b:a 64k
clip prores "mov mkv" 64x48 25 -c:v prores_ks -profile:v 3 -vf setfield=tff -flags +ildct "$colour" -timecode 10:00:00:00 -c:a pcm_s24le -ar 96000
clip prores-4444 mov 64x48 24000/1001 -c:v prores_ks -profile:v 4 -pix_fmt yuva444p10 -c:a pcm_f32be -ar 192000
for pixels in yuvj420p yuvj422p yuvj444p; do
	clip mjpeg-$pixels "mov mkv avi" 80x60 18 -c:v mjpeg -pix_fmt $pixels -c:a pcm_u8 -ar 11025
done
clip ffv1-0 "mkv avi" 64x48 25 -c:v ffv1 -level 0 -pix_fmt yuv411p -c:a pcm_s32le
clip ffv1-1 "mkv avi mov" 64x48 $ntsc -c:v ffv1 -level 1 -coder 1 -pix_fmt yuv422p10 -c:a pcm_f64le
clip ffv1-3 "mkv avi mov" 64x48 25 -c:v ffv1 -level 3 -coder 1 -slices 4 -pix_fmt yuv422p10 -vf setfield=bff,setsar=16/15 -c:a pcm_s24le -ac 6
clip ffv1-rgb mkv 64x48 16 -c:v ffv1 -level 3 -pix_fmt gbrp16 -c:a flac -ar 96000 -sample_fmt s32
clip ffv1-gray mkv 64x48 18 -c:v ffv1 -level 3 -pix_fmt gray16 -c:a pcm_s16be
clip ffv1-alpha mkv 64x48 24 -c:v ffv1 -level 3 -pix_fmt yuva420p -vf setsar=2 -c:a alac
clip v210 "mov avi mkv" 48x32 25 -c:v v210 -c:a pcm_s16le -ac 2
clip uyvy "mov avi mkv" 48x32 $ntsc -c:v rawvideo -pix_fmt uyvy422 -c:a pcm_alaw -ar 8000
clip rgb mov 48x32 10 -c:v rawvideo -pix_fmt rgb24 -c:a adpcm_ima_qt
clip bgr avi 48x32 10 -c:v rawvideo -pix_fmt bgr24 -c:a adpcm_ms
clip i420 "avi mkv" 48x32 10 -c:v rawvideo -pix_fmt yuv420p -c:a pcm_mulaw
clip vp8 "webm mkv" 64x48 30 -c:v libvpx -pix_fmt yuv420p -c:a libvorbis
clip vp9 "webm mp4" 64x48 25 -c:v libvpx-vp9 -deadline realtime -pix_fmt yuv420p -c:a libopus -ar 24000
clip vp9-10 webm 64x48 25 -c:v libvpx-vp9 -deadline realtime -pix_fmt yuv422p10 -an
clip av1 "mkv mp4" 64x48 10 -c:v libaom-av1 -cpu-used 8 -pix_fmt yuv420p10 -an
dv="-c:v dvvideo -c:a pcm_s16le -ac 2 -t 0.2"
clip dv-pal "dv avi mov mkv" 720x576 25 "$dv" -pix_fmt yuv420p -aspect 16:9 -vf setfield=bff -timecode 02:03:04:05 -metadata creation_time=2004-05-06T07:08:09Z
clip dv-ntsc "dv avi mov" 720x480 $ntsc "$dv" -pix_fmt yuv411p -aspect 4:3 -vf setfield=bff
clip dvcpro "dv mov" 720x576 25 "$dv" -pix_fmt yuv411p -aspect 4:3 -vf setfield=tff
clip dv50 "dv mov" 720x480 $ntsc "$dv" -pix_fmt yuv422p -aspect 16:9 -vf setfield=bff
clip dv1080 "dv mov" 1440x1080 25 "$dv" -pix_fmt yuv422p -aspect 16:9 -vf setfield=tff -t 0.08
clip dv720 "mov" 960x720 60000/1001 "$dv" -pix_fmt yuv422p -aspect 16:9 -t 0.06
for codec in aac alac; do
	clip sound-$codec "m4a mka" 16x16 1 -vn -c:a $codec -ar 96000 -ac 2
done
