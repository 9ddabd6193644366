#!/bin/sh
# Makes demo/, a three-page book with a recording. Needs ImageMagick, ExifTool and SoX.
set -eu
cd "$(dirname "$0")/demo"
mkdir -p TIFF JPEG WAVE
for n in 1 2 3; do
	lines=""
	for row in 0 1 2 3 4 5 6 7 8; do
		y=$((24 + row * 13))
		lines="$lines rectangle 16,$y $((104 - (row * n * 7) % 31)),$((y + 3))"
	done
	convert -size 120x160 xc:'#efe6d0' -fill '#4a3b28' -draw "$lines" -fill '#9c2b1f' -draw "rectangle 16,8 $((16 + n * 10)),16" \
		-type TrueColor -depth 8 -units PixelsPerInch -density 400 -compress lzw "TIFF/book_000$n.tif"
	convert "TIFF/book_000$n.tif" -resize 75% -density 300 -quality 85 "JPEG/book_000$n.jpg"
	exiftool -q -overwrite_original -Make='Esempio Scanner' -Model=ES-1 -Artist='Laboratorio di esempio' \
		-DateTimeOriginal="2026:03:02 10:1$n:00" "TIFF/book_000$n.tif" "JPEG/book_000$n.jpg"
done
sox -R -n -r 48000 -b 24 -c 1 WAVE/reading_0001.wav synth 0.1 sine 440
