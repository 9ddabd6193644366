package policy

import (
	"cmp"
	"fmt"
	"slices"
	"strings"
	"unicode"

	"github.com/techmd/techmd/formats/media"
)

// formatNames are the formats that a policy can name, as the parsers call them.
var formatNames = strings.Fields(`TIFF BigTIFF JPEG JPEG-LS JP2 JPX JPH PNG GIF DNG WAVE BWF RF64 BW64 AIFF AIFF-C FLAC MP3 MP2 MP1
	MP4 QuickTime 3GP AVI DV Matroska WebM MPEG-PS MPEG-TS MPEG-ES PDF DjVu XML HTML XHTML Text`)

// synonyms are other spellings of formats, codecs and colour spaces, in their plain form.
var synonyms = map[string]string{
	"tif": "tiff", "jpg": "jpeg", "jpeg2000": "jp2", "wav": "wave", "aif": "aiff", "mov": "quicktime", "mkv": "matroska",
	"m4a": "mp4", "txt": "text", "uncompressed": "none", "zip": "deflate", "g4": "ccittg4", "g3": "ccittg3", "lpcm": "pcm",
	"avc": "h264", "h265": "hevc", "grey": "gray", "grayscale": "gray", "greyscale": "gray",
}

// plain returns a name without case, spaces or punctuation, in its usual spelling.
func plain(name string) string {
	name = strings.Map(func(r rune) rune {
		if unicode.IsLetter(r) || unicode.IsDigit(r) {
			return unicode.ToLower(r)
		}
		return -1
	}, name)
	return cmp.Or(synonyms[name], name)
}

func among(names []string, name string) bool {
	name = plain(name)
	return slices.ContainsFunc(names, func(n string) bool { return plain(n) == name })
}

func checkFormatName(name string) error {
	if !among(formatNames, name) {
		return fmt.Errorf("names the format %q: choose from %s", name, strings.Join(formatNames, ", "))
	}
	return nil
}

// isFormat reports whether a file is of the named format or MIME type. Every kind of WAVE file is a WAVE file.
func isFormat(info *media.Info, name string) bool {
	if strings.Contains(name, "/") {
		return strings.EqualFold(name, info.MIME)
	}
	switch name = plain(name); name {
	case "wave":
		return info.MIME == "audio/wav"
	case "bwf":
		return info.MIME == "audio/wav" && info.Audio != nil && info.Audio.Broadcast != nil
	}
	return name == plain(info.Format)
}

// schemesFor returns the entries of a compression list that are for a file's format, or for every format.
func schemesFor(info *media.Info, entries []string) (schemes []string) {
	for _, entry := range entries {
		if format, scheme, qualified := strings.Cut(entry, "/"); !qualified {
			schemes = append(schemes, entry)
		} else if isFormat(info, format) {
			schemes = append(schemes, scheme)
		}
	}
	return schemes
}

// isRaw reports whether a file holds a camera's sensor data.
func isRaw(info *media.Info) bool {
	return info.Format == "DNG" || info.Status == media.Unknown && strings.HasPrefix(info.MIME, "image/x-")
}

func isUncompressed(codec string) bool { return codec == "raw" || strings.HasPrefix(codec, "pcm") }

func isLossless(codec string) bool {
	return isUncompressed(codec) || codec == "flac" || codec == "alac" || codec == "ffv1"
}

// Profile returns the colour profile that a picture embeds or names.
func Profile(img *media.Image) string { return cmp.Or(img.ICCProfile, img.NamedSpace) }

// colorSpace calls YCbCr what it is to a viewer, since it is how JPEG stores RGB.
func colorSpace(img *media.Image) string {
	if img.ColorSpace == "ycbcr" {
		return "rgb"
	}
	return img.ColorSpace
}

// hasProfile reports whether the name begins at a word of the picture's profile.
// The name "any" takes every profile, and "gray" a grey picture with or without one.
func hasProfile(img *media.Image, name string) bool {
	own := Profile(img)
	switch name = plain(name); name {
	case "gray":
		return img.ColorSpace == "gray"
	case "any":
		return own != "" || img.ICCVersion != ""
	}
	words := strings.Fields(own)
	for i := range words {
		if name != "" && strings.HasPrefix(plain(strings.Join(words[i:], "")), name) {
			return true
		}
	}
	return false
}

// upright returns a picture's width and height as it is shown.
func upright(img *media.Image) (width, height int64) {
	if img.Orientation >= 5 {
		return img.Height, img.Width
	}
	return img.Width, img.Height
}
