#!/bin/sh
# Makes the TIFF fixtures and their expected values. Also needs libtiff's tools.
cd "$(dirname "$0")"
. ../images/common.sh

convert "$work/rgb.ppm" -density 300x400 -units PixelsPerInch -compress None rgb.tif
convert "$work/rgb.ppm" -depth 16 -density 118.11 -units PixelsPerCentimeter -compress LZW -define tiff:endian=msb rgb16-lzw-msb.tif
convert "$work/rgb.ppm" -alpha set -channel A -evaluate set 50% -compress Zip rgba-deflate.tif
convert "$work/rgb.ppm" -colorspace CMYK -compress RLE cmyk-packbits.tif
convert "$work/rgb.ppm" -colorspace Lab -compress None lab.tif
convert "$work/rgb.ppm" -colors 16 -type Palette -compress None palette.tif
convert "$work/gray.pgm" -define quantum:format=floating-point -depth 64 -compress Zip float64.tif
convert "$work/gray.pgm" -depth 12 -compress None gray12.tif
convert "$work/gray.pgm" -monochrome -density 600 -units PixelsPerInch -compress Group4 g4.tif
tiffcp -c g3:2d -f lsb2msb g4.tif g3.tif
tiffcp -8 -B -t -w 16 -l 16 -c none rgb.tif bigtiff-tiled.tif
tiffcp -p separate -r 4 -c none rgb.tif planar.tif
tiffcp -c jpeg:80 -r 16 rgb.tif ycbcr-jpeg.tif
tiffcp -c lzw rgb.tif palette.tif gray12.tif pages.tif
cp rgb.tif exif-icc.tif && tag_camera exif-icc.tif && tag_profile exif-icc.tif
cp g4.tif xmp.tif && tag_xmp xmp.tif
expected *.tif
