#!/bin/sh
# Makes this folder's files and expected.jsonl. Needs lame, sox and ffmpeg.
# Expected values are what each encoder is told to write; ffprobe and MediaInfo agree, except as noted.
set -eu
cd "$(dirname "$0")"
: >expected.jsonl
expect() { printf '{"path": "%s", "status": "ok", %s}\n' "$1" "$2" >>expected.jsonl; }
ff() { ffmpeg -v error -nostdin -y "$@"; }
sox -R -r 44100 -c 2 -n -b 16 tmp.wav synth 4410s sine 300-3000 pinknoise gain -8

# Both tools count the encoder's delay and padding. The samples expected are the source's, which decoding gives back.
lame --quiet -b 64 --resample 44.1 tmp.wav info-cbr.mp3
expect info-cbr.mp3 '"mime": "audio/mpeg", "format": "MP3", "format_version": "1", "audio": {"codec": "mp3", "sample_rate": 44100, "channels": 2, "channel_mode": "joint-stereo", "bit_rate": 64000, "bit_rate_mode": "constant", "samples": 4410, "encoder": "LAME3.100"}'
lame --quiet -V7 --resample 44.1 tmp.wav xing-vbr.mp3
expect xing-vbr.mp3 '"audio": {"bit_rate_mode": "variable", "samples": 4410}'
lame --quiet -p -m m -b 32 --resample 8 tmp.wav crc-mpeg25.mp3
expect crc-mpeg25.mp3 '"format_version": "2.5", "audio": {"sample_rate": 8000, "channels": 1, "samples": 800}'
lame --quiet --freeformat -b 75 --resample 44.1 tmp.wav free.mp3
expect free.mp3 '"audio": {"bit_rate_mode": "constant", "samples": 4410}'
frames() { ffprobe -v error -count_packets -show_entries stream=nb_read_packets -of csv=p=0 "$1"; }
lame --quiet -t -V7 --resample 22.05 tmp.wav bare-vbr.mp3
expect bare-vbr.mp3 '"format_version": "2", "audio": {"bit_rate_mode": "variable", "encoder": null, "samples": '$(($(frames bare-vbr.mp3) * 576))'}'
ff -i tmp.wav -ac 1 -b:a 48k bare.mp2
expect bare.mp2 '"format": "MP2", "audio": {"codec": "mp2", "bit_rate": 48000, "samples": '$(($(frames bare.mp2) * 1152))'}'
for version in 3 4; do
	ff -i tmp.wav -b:a 48k -id3v2_version $version -metadata date=2020-03-04 -metadata encoded_by='Città 🎵' -bitexact id3v2$version.mp3
	expect id3v2$version.mp3 '"capture": {"created": "2020-03-04", "producer": "Città 🎵"}, "audio": {"samples": 4410}'
done
rm tmp.wav
