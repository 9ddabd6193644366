#!/bin/sh
# Makes the GIF fixtures and their expected values.
cd "$(dirname "$0")"
. ../images/common.sh

convert "$work/rgb.ppm" -colors 16 GIF87:plain.gif
convert "$work/rgb.ppm" -colors 4 -interlace GIF interlaced.gif
convert -delay 10 "$work/rgb.ppm" "$work/gray.pgm" \( "$work/rgb.ppm" -negate \) -colors 8 -loop 0 animated.gif
cp plain.gif xmp-icc.gif && tag_xmp xmp-icc.gif && tag_profile xmp-icc.gif
expected *.gif
