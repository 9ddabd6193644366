# Sourced by the recipes of the image formats, which need ImageMagick, ExifTool and Python.
set -eu
work=$(mktemp -d)
trap 'rm -r "$work"' EXIT
python3 ../images/profile.py >"$work/rgb.icc"
convert -size 21x13 gradient:'#c03020-#2050d0' -swirl 120 -depth 8 "$work/rgb.ppm"
convert "$work/rgb.ppm" -colorspace Gray -depth 8 "$work/gray.pgm"

tag() { exiftool -q -n -overwrite_original "$@"; }
tag_profile() { tag "-ICC_Profile<=$work/rgb.icc" "$@"; }
tag_camera() {
	tag -IFD0:Make=Officina -IFD0:Model='Planetario 2' -IFD0:Software='Cattura 4.1' -IFD0:Artist='Laboratorio di Forlì' -IFD0:Orientation=6 \
		-ExifIFD:DateTimeOriginal='2023:04:21 21:05:50' -ExifIFD:SerialNumber=A-0042 -ExifIFD:LensModel='Macro 100' -ExifIFD:FNumber=5.6 \
		-ExifIFD:ExposureTime=0.008 -ExifIFD:FocalLength=100 -ExifIFD:ISO=200 -ExifIFD:Flash=0 -ExifIFD:MeteringMode=5 -ExifIFD:LightSource=23 "$@"
}
tag_xmp() {
	tag -XMP-dc:Creator='Archivio & <Stato>' -XMP-xmp:CreatorTool='Ritocco 9' -XMP-xmp:CreateDate='2021:02:03 04:05:06+01:00' \
		-api Compact=NoPadding "$@"
}
expected() { python3 ../images/expected.py "$@" >expected.jsonl; }
