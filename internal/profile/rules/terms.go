package rules

import (
	"strings"
	"sync"
)

// Each line of these tables starts with the media model's word, and goes on
// with the spellings that MIX, MAG, audioMD, videoMD and common tools use,
// reduced to letters and digits.

const codecTerms = `none uncompressed raw nocompression
lzw
packbits
deflate zip adobedeflate png deflateinflate
jpeg jpg jpegbaseline baselinejpeg jpegoldstyle oldjpeg
ccitt-rle ccitt1d
ccitt-g3 ccittgroup3 group3fax t4group3fax
ccitt-g4 ccittgroup4 group4fax t6group4fax
jpeg2000 jpeg2000lossless jpeg2000lossy
pcm linearpcm lpcm
pcm-float pcmfloatingpoint
alaw
mulaw µlaw ulaw
adpcm
mp1 mpegaudiolayeri mpeg1layer1
mp2 mpegaudiolayerii mpeg1layer2
mp3 mpegaudiolayeriii mpeg1layer3
aac
ac3
eac3
flac
alac
opus
vorbis
mpeg1 mpeg1video
mpeg2 mpeg2video
mpeg4visual mpeg4
h264 avc
hevc h265
mjpeg motionjpeg
dv
ffv1
prores
vp8
vp9
av1`

// JPEG stores as YCbCr what most records call RGB, so the two are one here.
const colorTerms = `gray grey grayscale blackiszero whiteiszero
rgb srgb ycbcr sycc
palette palettecolor indexed
cmyk ycck
lab cielab icclab itulab`

func termIndex(table string) func(string) string {
	index := sync.OnceValue(func() map[string]string {
		m := map[string]string{}
		for line := range strings.Lines(table) {
			words := strings.Fields(line)
			for _, word := range words {
				m[letters(word)] = words[0]
			}
		}
		return m
	})
	return func(spelling string) string { return index()[letters(spelling)] }
}

var (
	codecOf     = termIndex(codecTerms)
	colorFamily = termIndex(colorTerms)
)

// audioCodecOf takes uncompressed sound of either kind for PCM.
func audioCodecOf(spelling string) string {
	if codec := codecOf(spelling); codec != "none" && codec != "pcm-float" {
		return codec
	}
	return "pcm"
}
