#!/bin/sh
# Makes the PNG fixtures and their expected values. Also needs FFmpeg and pngcheck.
cd "$(dirname "$0")"
. ../images/common.sh

png() { name=$1 && shift && convert "$@" -define png:exclude-chunks=date,time,bKGD "$name.png"; }
png gray1 "$work/gray.pgm" -monochrome
png gray-alpha16 "$work/gray.pgm" -alpha set -channel A -evaluate set 50% -define png:color-type=4 -define png:bit-depth=16
png palette4 "$work/rgb.ppm" -colors 12 -define png:color-type=3 -define png:bit-depth=4
png rgb-interlaced "$work/rgb.ppm" -interlace PNG -define png:color-type=2 -density 300x150 -units PixelsPerInch
png rgba16 "$work/rgb.ppm" -alpha set -channel A -evaluate set 50% -define png:color-type=6 -define png:bit-depth=16
cp palette4.png exif-icc.png && tag_camera exif-icc.png && tag_profile -PNG:ProfileName=icc exif-icc.png
cp gray1.png text.png && tag -PNG:Author='Niccolò' -PNG:Software='Ritocco 8' text.png
cp gray1.png xmp.png && tag_xmp xmp.png
ffmpeg -v error -y -f lavfi -i testsrc=8x8:rate=3:duration=1 -f apng animated.png
pngcheck -q $(ls *.png | grep -v animated)
expected *.png
