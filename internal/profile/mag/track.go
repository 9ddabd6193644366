package mag

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/techmd/techmd/formats/media"
	"github.com/techmd/techmd/internal/profile/object"
	"github.com/techmd/techmd/internal/schema/mag"
	"github.com/techmd/techmd/internal/schema/videomd"
	"github.com/techmd/techmd/internal/schema/xsd"
)

var (
	audioFormats = map[string]mag.TrackFormat{"audio/wav": {Name: "WAV", MIME: "audio/wav"}, "audio/mpeg": {Name: "MP3", MIME: "audio/mpeg"}}
	frequencies  = []int{8000, 11025, 12000, 16000, 22050, 24000, 32000, 44100, 48000, 96000}
	sampleDepths = []int{8, 16, 24}
	bitRates     = []int64{24, 32, 48, 56, 64, 96, 128, 160, 192, 256, 320, 384}
	audioCodecs  = map[string]string{"pcm": "Linear PCM", "pcm-float": "Uncompressed", "mp1": "MPEG-1 layer 1", "mp2": "MPEG-1 layer 2", "mp3": "MPEG-1 layer 3", "ac3": "AC3"}
	channelModes = map[string]string{"mono": "Mono", "dual-mono": "Dual mono", "joint-stereo": "Joint stereo", "stereo": "Stereo", "5.1": "5.1 ch", "6.1": "6.1 ch"}
	channels     = map[int]string{1: "Mono", 2: "2 ch", 4: "4 ch"}

	videoFormats = map[string]mag.TrackFormat{"video/x-msvideo": {Name: "AVI", MIME: "video/avi"}, "video/mpeg": {Name: "MPEG", MIME: "video/mpeg"}}
	videoSizes   = strings.Fields("160x120 176x144 192x144 280x180 320x240 352x288 360x288 384x288 480x576 720x576")
	aspectRatios = strings.Fields("1:1 4:3 16:9 2.11:1")
	frameRates   = strings.Fields("23.976 24 25 29.97 30 50 59.94 60")
	standards    = []string{"NTSC", "PAL", "SECAM"}
	streamTypes  = map[string]string{"raw": "Uncompressed", "mpeg1": "MPEG-1", "mpeg2": "MPEG-2", "mpeg4": "MPEG-4", "h264": "MPEG-4"}
)

const day = 24 * 60 * 60

// duration returns a file's length as an xsd:time, or "" if it is not known or reaches a day.
func duration(f *object.File) string {
	if math.Round(f.Info.Duration*1000) >= day*1000 {
		return ""
	}
	return xsd.Clock(f.Info.Duration)
}

func (b *builder) addTrack(resource string, section *[]mag.Track, files []*object.File, describe func(*object.File, *mag.Proxy)) entry {
	track := mag.Track{Sequence: len(*section) + 1, Label: files[0].Item.Label}
	for _, f := range files {
		proxy := mag.Proxy{Usage: b.usage(f), File: link(f), MD5: f.Digests.MD5, Size: f.Size, Created: f.Created()}
		describe(f, &proxy)
		track.Proxies = append(track.Proxies, proxy)
		b.ofFile[f] = entry{resource, track.Sequence}
	}
	*section = append(*section, track)
	return entry{resource, track.Sequence}
}

// share moves a proxy's coding to a group, if it has all that a group requires, and returns the group's ID.
func (b *builder) share(p *mag.Proxy, groups *[]mag.TrackGroup, prefix string) string {
	coding := p.Coding
	if coding.Format.MIME == "" || coding.Audio.Frequency == "" && coding.Video.Size == "" {
		return ""
	}
	if b.trackGroups[coding] == "" {
		b.trackGroups[coding] = fmt.Sprintf("%s_%s_%d", prefix, coding.Format.Name, len(*groups)+1)
		*groups = append(*groups, mag.TrackGroup{ID: b.trackGroups[coding], Coding: coding})
	}
	p.Coding = mag.Coding{}
	return b.trackGroups[coding]
}

func (b *builder) sound(f *object.File, p *mag.Proxy) {
	a := *cmp.Or(f.Info.Audio, &media.Audio{})
	p.AudioDuration, p.Transcription = duration(f), b.transcription(f, a.Broadcast)
	frequency := xsd.Decimal(float64(a.SampleRate) / 1000)
	switch {
	case !slices.Contains(frequencies, a.SampleRate):
		b.leftOut(f, "audio_metrics", "%d Hz", a.SampleRate)
	case slices.Contains(sampleDepths, a.BitsPerSample):
		p.Audio = mag.AudioMetrics{Frequency: frequency, Bits: a.BitsPerSample}
	case a.BitRateMode != "variable" && a.BitRate%1000 == 0 && slices.Contains(bitRates, a.BitRate/1000):
		p.Audio = mag.AudioMetrics{Frequency: frequency, BitRate: a.BitRate / 1000}
	case a.BitsPerSample > 0:
		b.leftOut(f, "audio_metrics", "samples of %d bits", a.BitsPerSample)
	default:
		b.leftOut(f, "audio_metrics", "a %s rate of %d bit/s", cmp.Or(a.BitRateMode, "stated"), a.BitRate)
	}
	if p.Format = audioFormats[f.Info.MIME]; p.Format.MIME == "" {
		b.leftOut(f, "format", "%s", f.Info.MIME)
		return
	}
	p.Format.Channels = cmp.Or(channelModes[a.ChannelMode], channels[a.Channels])
	// MPEG-1 has no rate below 32 kHz: those are MPEG-2 or 2.5, which the list lacks.
	if codec := audioCodecs[a.Codec]; codec != "" && (a.SampleRate >= 32000 || !strings.HasPrefix(codec, "MPEG-1")) {
		p.Format.Compression = codec
	} else {
		b.leftOut(f, "compression", "%s at %d Hz", a.Codec, a.SampleRate)
	}
	if a.Codec == "mp1" || a.Codec == "mp2" {
		p.Format.Name = strings.ToUpper(a.Codec)
	}
	p.AudioGroup = b.share(p, &b.doc.Gen.AudioGroups, "AUDIO")
}

func (b *builder) video(f *object.File, p *mag.Proxy) {
	v := *cmp.Or(f.Info.Video, &media.Video{})
	md := videomd.From(f.Record, v)
	p.VideoDuration, p.Digitisation = duration(f), b.transfer(f)
	size, rate := fmt.Sprintf("%dx%d", v.Width, v.Height), md.File.FrameRate.Value
	if slices.Contains(videoSizes, size) && slices.Contains(frameRates, rate) {
		p.Video = mag.VideoMetrics{Size: size, FrameRate: rate}
		if slices.Contains(aspectRatios, md.Info.AspectRatio) {
			p.Video.AspectRatio = md.Info.AspectRatio
		}
	} else {
		b.leftOut(f, "video_metrics", "%s at %s frames a second", size, cmp.Or(rate, "unknown"))
	}
	if p.Format = videoFormats[f.Info.MIME]; p.Format.MIME == "" {
		b.leftOut(f, "format", "%s", f.Info.MIME)
		return
	}
	p.Format.Standard, p.Format.Stream, p.Format.Codec = "Unspecified", streamTypes[v.Codec], md.File.Compression.Codec
	if slices.Contains(standards, v.Standard) {
		p.Format.Standard = v.Standard
	}
	if v.Interlaced != nil {
		p.Format.Scan = map[bool]string{true: "interlaced", false: "non-interlaced"}[*v.Interlaced]
	}
	p.VideoGroup = b.share(p, &b.doc.Gen.VideoGroups, "VIDEO")
}
