#!/bin/sh
# Makes this folder's files and expected.jsonl. Needs ffmpeg and sox.
# Expected values are what each encoder is told to write; ffprobe and MediaInfo agree, except as noted.
set -eu
cd "$(dirname "$0")"
: >expected.jsonl
expect() { printf '{"path": "%s", "status": "ok", %s}\n' "$1" "$2" >>expected.jsonl; }
ff() { ffmpeg -v error -nostdin -y "$@"; }
tone="-f lavfi -i sine=r=8000:d=0.025"

ff $tone -ac 2 -bitexact pcm16.wav
expect pcm16.wav '"mime": "audio/wav", "format": "WAVE", "capture": null, "audio": {"codec": "pcm", "sample_rate": 8000, "channels": 2, "channel_mode": "stereo", "bits_per_sample": 16, "bit_rate": 256000, "byte_order": "little", "samples": 200}'
ff $tone -ac 6 -c:a pcm_s24le -bitexact surround24.wav
expect surround24.wav '"audio": {"codec": "pcm", "channels": 6, "channel_mode": "5.1", "bits_per_sample": 24, "samples": 200}'
ff $tone -c:a pcm_f64le -rf64 always -bitexact rf64-float.wav
expect rf64-float.wav '"format": "RF64", "audio": {"codec": "pcm-float", "bits_per_sample": 64, "samples": 200}'
for law in alaw mulaw; do
	ff $tone -c:a pcm_$law -bitexact $law.wav
	expect $law.wav '"audio": {"codec": "'$law'", "bit_rate": 64000, "samples": 200}'
done
sox -R -r 8000 -n -B -b 24 rifx24.wav synth 200s sine 440
expect rifx24.wav '"audio": {"codec": "pcm", "bits_per_sample": 24, "byte_order": "big", "samples": 200}'
sox -R -r 8000 -n -e ms-adpcm ms-adpcm.wav synth 1100s sine 440
expect ms-adpcm.wav '"audio": {"codec": "adpcm", "bits_per_sample": 4, "samples": 1100}'
# ffmpeg states 128 kbit/s whatever it writes, and both tools repeat that. A block of 1024 bytes holds 2041 samples.
ff -f lavfi -i sine=r=8000:d=0.25 -c:a adpcm_ima_wav -bitexact ima-adpcm.wav
expect ima-adpcm.wav '"audio": {"codec": "adpcm", "bit_rate": 32109}, "duration": 0.255'
ff -f lavfi -i sine=r=16000:d=0.25 -c:a libmp3lame -b:a 16k -bitexact mp3.wav
expect mp3.wav '"audio": {"codec": "mp3", "sample_rate": 16000, "bit_rate": 16000, "bits_per_sample": null}'
ff $tone -write_bext 1 -metadata description='Side A' -metadata originator='Archivio città' -metadata originator_reference=REF1 \
	-metadata origination_date=2021-03-04 -metadata origination_time=05:06:07 -metadata time_reference=5000000000 \
	-metadata coding_history='A=ANALOGUE,M=mono' -metadata date=1965-01-02 bwf.wav
expect bwf.wav '"format": "BWF", "format_version": "1", "capture": {"created": "2021-03-04T05:06:07", "producer": "Archivio città", "software": "'"$(ffprobe -v error -show_entries format_tags=encoder -of csv=p=0 bwf.wav)"'"}, "audio": {"bext": {"description": "Side A", "originator_reference": "REF1", "time_reference": 5000000000, "umid": null, "coding_history": "A=ANALOGUE,M=mono"}}'
