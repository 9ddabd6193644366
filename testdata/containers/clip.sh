# Sourced by the recipes of the video containers, from their own folders.
# shellcheck shell=sh disable=SC2034

x264="-c:v libx264 -preset veryfast -crf 45 -bsf:v filter_units=remove_types=6"
x265="-c:v libx265 -preset ultrafast -crf 45 -x265-params log-level=none:info=0"
bt709="-color_primaries bt709 -color_trc bt709 -colorspace bt709"

# clip FILE SIZE RATE OPTIONS...: a fifth of a second of flat colour and a tone.
clip() {
	file=$1 size=$2 rate=$3
	shift 3
	# shellcheck disable=SC2048,SC2086
	ffmpeg -nostdin -v error -y -f lavfi -i "color=teal:s=$size:r=$rate" -f lavfi -i sine=r=48000 \
		-t 0.2 -threads 1 -fflags +bitexact -flags:a +bitexact $* "$file"
}

# expect FILE...: writes what ffprobe and MediaInfo say.
expect() { ../containers/reference.py "$@" >expected.jsonl; }
