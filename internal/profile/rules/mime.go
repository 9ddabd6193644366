package rules

import (
	"slices"
	"strings"
	"sync"
)

// mimeTypes has a line for each format: its accepted names, the usual one
// first, and after "|" the misspellings that are met in deliveries.
const mimeTypes = `image/tiff image/tiff-fx | image/tif image/x-tiff
image/jpeg | image/jpg image/pjpeg
image/png | image/x-png
image/gif
image/jp2 image/jpx | image/jpeg2000 image/jpf
image/x-adobe-dng image/dng | image/x-dng
image/vnd.djvu image/x-djvu image/vnd.djvu+multipage | image/djvu
audio/wav audio/x-wav audio/vnd.wave audio/wave | audio/wawe audio/bwf
audio/mpeg audio/mpa | audio/mp3 audio/mpg audio/x-mpeg audio/x-mp3 audio/mpeg3
audio/flac audio/x-flac
audio/aiff audio/x-aiff audio/x-aifc | audio/aif
video/mp4 audio/mp4 application/mp4 audio/x-m4a video/x-m4v | audio/m4a video/mpeg4
video/quicktime | video/mov
video/x-msvideo video/avi video/vnd.avi video/msvideo
video/mpeg video/mp2p video/mp1s video/mpv | video/mpg video/mpeg2
video/mp2t
video/dv video/x-dv
video/x-matroska video/matroska audio/x-matroska audio/matroska video/webm audio/webm | video/mkv
application/pdf | application/x-pdf text/pdf`

// otherTypes are known, but techmd reads them as plain text or not at all.
const otherTypes = `text/plain text/xml text/html text/csv text/tab-separated-values text/rtf text/markdown text/vtt text/css
text/turtle text/sgml text/vnd.hocr+html text/javascript application/xml application/json application/rtf application/msword
application/zip application/gzip application/x-tar application/x-7z-compressed application/octet-stream application/postscript
application/mxf application/ogg application/marc application/warc application/x-subrip application/epub+zip application/vnd.ms-excel
application/vnd.ms-powerpoint application/vnd.iccprofile application/vnd.sqlite3 application/x-hdf5 application/dicom message/rfc822
image/bmp image/webp image/avif image/heic image/heif image/jxl image/jpm image/jph image/j2c image/x-jp2-codestream image/fits
image/vnd.adobe.photoshop image/x-canon-cr2 image/x-canon-cr3 image/x-nikon-nef image/x-sony-arw image/x-fuji-raf image/x-raw
image/x-olympus-orf image/x-panasonic-rw2 image/x-dcraw image/x-exr image/x-dpx image/dpx image/x-portable-anymap image/vnd.dxf
audio/ogg audio/opus audio/aac audio/ac3 audio/basic audio/midi audio/x-ms-wma audio/x-realaudio audio/x-caf audio/x-w64 audio/3gpp
video/ogg video/3gpp video/3gpp2 video/mj2 video/x-flv video/x-ms-asf video/x-ms-wmv video/vnd.rn-realvideo video/h264
model/obj model/mtl model/stl model/gltf-binary model/e57 model/u3d model/vrml model/x3d-vrml model/3mf`

type mimeType struct {
	usual    string // the same for every name of a format
	misspelt bool
	parsed   bool // formats.Parse knows the format by its signature
}

var mimeIndex = sync.OnceValue(func() map[string]mimeType {
	index := map[string]mimeType{}
	for line := range strings.Lines(mimeTypes) {
		names := strings.Fields(line)
		bar := slices.Index(names, "|")
		for i, name := range names {
			if i != bar {
				index[name] = mimeType{usual: names[0], misspelt: bar >= 0 && i > bar, parsed: true}
			}
		}
	}
	for name := range strings.FieldsSeq(otherTypes) {
		index[name] = mimeType{usual: name}
	}
	return index
})

// lookUpMIME ignores case and parameters. An unknown type is its own usual name.
func lookUpMIME(stated string) (t mimeType, known bool) {
	name, _, _ := strings.Cut(strings.ToLower(stated), ";")
	name = strings.TrimSpace(name)
	if t, known = mimeIndex()[name]; known {
		return t, true
	}
	top, sub, _ := strings.Cut(name, "/")
	structured := strings.HasSuffix(sub, "+xml") || strings.HasSuffix(sub, "+json") ||
		strings.HasPrefix(sub, "vnd.oasis.opendocument.") || strings.HasPrefix(sub, "vnd.openxmlformats-officedocument.")
	return mimeType{usual: name}, structured && slices.Contains([]string{"application", "image", "model", "text"}, top)
}

func usualMIME(stated string) string {
	t, _ := lookUpMIME(stated)
	return t.usual
}

// mediumOf returns the first part of a file's MIME type, such as "image".
func mediumOf(file *element) string {
	top, _, _ := strings.Cut(strings.ToLower(file.Attr("MIMETYPE")), "/")
	return top
}

func (c *checker) checkMIME(file *element) {
	stated := file.Attr("MIMETYPE")
	switch t, known := lookUpMIME(stated); {
	case stated == "":
	case t.misspelt:
		c.fail(mimeUnknown, file.Line, "%q is not a MIME type, and probably stands for %s", stated, t.usual)
	case !known:
		c.fail(mimeUnknown, file.Line, "%.80q is not a MIME type that techmd knows", stated)
	}
}
