#!/bin/sh
# Makes the JPEG fixtures and their expected values. Also needs cjpeg and FFmpeg.
cd "$(dirname "$0")"
. ../images/common.sh

cjpeg -quality 75 -optimize "$work/rgb.ppm" >baseline-q75.jpg
cjpeg -quality 92 -progressive -sample 2x1 "$work/rgb.ppm" >progressive-q92.jpg
cjpeg -quality 10 -optimize -sample 1x1 "$work/rgb.ppm" >extended-q10.jpg 2>/dev/null
cjpeg -quality 50 -arithmetic "$work/gray.pgm" >arithmetic-q50.jpg
cjpeg -quality 100 -optimize -rgb "$work/rgb.ppm" >rgb-q100.jpg
cjpeg -quality 30 -optimize -sample 1x1 -restart 1B "$work/rgb.ppm" >restarts-q30.jpg
convert "$work/rgb.ppm" -colorspace CMYK ycck.jpg
convert "$work/rgb.ppm" -density 118x59 -units PixelsPerCentimeter jfif-cm.jpg
ffmpeg -v error -y -i "$work/rgb.ppm" -c:v ljpeg -pix_fmt yuvj444p -bitexact lossless.jpg
cp baseline-q75.jpg exif-icc-thumbnail.jpg
tag_camera -IFD0:XResolution=300 -IFD0:YResolution=300 -IFD0:ResolutionUnit=2 "-ThumbnailImage<=arithmetic-q50.jpg" exif-icc-thumbnail.jpg
tag_profile exif-icc-thumbnail.jpg
cp baseline-q75.jpg xmp.jpg && tag_xmp xmp.jpg
expected *.jpg
