package matroska

import (
	"strings"

	"github.com/techmd/techmd/formats/internal/source"
)

// codecs names the codec IDs, and those that only add "/" and more to one of these.
var codecs = map[string]string{
	"V_MPEG4/ISO/AVC": "h264", "V_MPEGH/ISO/HEVC": "hevc", "V_MPEGI/ISO/VVC": "vvc", "V_MPEG4/ISO": "mpeg4", "V_MPEG4/MS/V3": "msmpeg4v3",
	"V_MPEG1": "mpeg1", "V_MPEG2": "mpeg2", "V_FFV1": "ffv1", "V_PRORES": "prores", "V_MJPEG": "mjpeg", "V_JPEG2000": "jpeg2000",
	"V_UNCOMPRESSED": "raw", "V_VP8": "vp8", "V_VP9": "vp9", "V_AV1": "av1", "V_THEORA": "theora", "V_DIRAC": "dirac",

	"A_PCM/INT": "pcm", "A_PCM/FLOAT": "pcm-float", "A_FLAC": "flac", "A_ALAC": "alac", "A_AAC": "aac", "A_OPUS": "opus", "A_VORBIS": "vorbis",
	"A_MPEG/L1": "mp1", "A_MPEG/L2": "mp2", "A_MPEG/L3": "mp3", "A_AC3": "ac3", "A_EAC3": "eac3", "A_DTS": "dts",
	"A_TRUEHD": "truehd", "A_MLP": "mlp", "A_TTA1": "tta", "A_WAVPACK4": "wavpack",

	"S_TEXT/UTF8": "subrip", "S_TEXT/ASS": "ass", "S_TEXT/SSA": "ssa", "S_TEXT/WEBVTT": "webvtt", "D_WEBVTT": "webvtt",
	"S_VOBSUB": "vobsub", "S_HDMV/PGS": "pgs", "S_DVBSUB": "dvbsub",
}

var (
	byteOrders = map[string]string{"A_PCM/INT/LIT": "little", "A_PCM/INT/BIG": "big", "A_PCM/FLOAT/IEEE": "little"}
	lossless   = []string{"pcm", "pcm-float", "flac", "alac", "truehd", "mlp", "tta", "wavpack"}
)

func codecName(id string) string {
	for prefix := id; ; {
		if name, ok := codecs[prefix]; ok {
			return name
		}
		i := strings.LastIndexByte(prefix, '/')
		if i < 0 {
			return strings.ToLower(source.Text([]byte(id)))
		}
		prefix = prefix[:i]
	}
}
