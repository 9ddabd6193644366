#!/bin/sh
# Makes the JPEG 2000 fixtures and their expected values. Also needs OpenJPEG's tools.
cd "$(dirname "$0")"
. ../images/common.sh

compress() { opj_compress "$@" >/dev/null; }
compress -i "$work/rgb.ppm" -n 3 -o lossless.jp2
compress -i "$work/rgb.ppm" -n 2 -I -r 8,4,2 -p RPCL -o lossy-layers.jp2
compress -i "$work/gray.pgm" -n 2 -t 8,8 -TP R -TLM -PLT -SOP -EPH -o tile-parts.jp2
convert "$work/gray.pgm" -depth 16 "$work/gray16.pgm"
compress -i "$work/gray16.pgm" -n 1 -d 5,3 -p CPRL -o gray16-offset.jp2
compress -i "$work/gray.pgm" -n 2 -o bare.j2k
cp lossy-layers.jp2 exif.jp2 && tag_camera exif.jp2
cp lossy-layers.jp2 xmp.jp2 && tag_xmp xmp.jp2
expected *.jp2 *.j2k
