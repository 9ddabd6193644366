package wav

import (
	"github.com/techmd/techmd/formats/internal/codec/mpegaudio"
	"github.com/techmd/techmd/formats/internal/codec/waveformat"
	"github.com/techmd/techmd/formats/internal/iff"
	"github.com/techmd/techmd/formats/internal/source"
	"github.com/techmd/techmd/formats/media"
)

// measure finds the length of the sound that is present. stated is the fact chunk's count, or zero.
func measure(f *source.File, a *media.Audio, format waveformat.Format, data iff.Chunk, stated int64) {
	whole := data.Present == data.Size
	if !whole {
		stated = 0
	}
	if data.Size == 0 {
		f.Warn("no-sound", data.Offset(), "the data chunk is empty")
		return
	}
	if format.Tag == waveformat.MPEG || format.Tag == waveformat.MPEGLayer3 {
		describeFrames(f, a, data)
	}
	switch perBlock := int64(format.SamplesPerBlock()); {
	case format.Uncompressed():
		size := int64(format.FrameSize())
		// Some writers count the pad byte in the chunk's size.
		if extra := data.Size % size; whole && extra != 0 && (extra != 1 || data.Size&1 == 1) {
			f.Warn(source.Disagreement, data.Offset(), "the data chunk ends %d bytes into a sample frame of %d", extra, size)
		}
		setLength(f, a, data.Present/size)
	case perBlock > 0 && format.BlockAlign > 0:
		// The count trims the last block. Some writers multiply it by the channels, or leave it stale.
		samples := data.Present / int64(format.BlockAlign) * perBlock
		if stated > 0 && stated > samples-perBlock && stated < samples+perBlock {
			samples = stated
		}
		setLength(f, a, samples)
	case stated > 0:
		setLength(f, a, stated)
	case a.BitRate > 0:
		f.Info.Duration = float64(data.Present) * 8 / float64(a.BitRate)
	}
}

// describeFrames prefers MPEG audio's own headers to the fmt chunk, which often lacks the bit rate.
func describeFrames(f *source.File, a *media.Audio, data iff.Chunk) {
	frames, ok := mpegaudio.Describe(data.Read(f, 64<<10))
	if !ok {
		return
	}
	a.Codec, a.Profile, a.ChannelMode, a.BitRateMode = frames.Codec, frames.Profile, frames.ChannelMode, frames.BitRateMode
	if frames.BitRate > 0 {
		a.BitRate = frames.BitRate
	}
}
