// Package dv reads raw DV: frames of DIF blocks with no container.
package dv

import (
	"github.com/techmd/techmd/formats/internal/codec/dif"
	"github.com/techmd/techmd/formats/internal/essence"
	"github.com/techmd/techmd/formats/internal/source"
	"github.com/techmd/techmd/formats/media"
)

// maxWalked bounds the frames read one by one: a day and a half.
const maxWalked = 4 << 20

// Match reports whether the file starts with a DV frame.
func Match(_ *source.File, head []byte) bool {
	_, ok := dif.Parse(head)
	return ok
}

// Parse describes the stream by its first frame and checks that it ends with a whole one.
func Parse(f *source.File) {
	f.Info.MIME, f.Info.Format = "video/dv", "DV"
	head := f.UpTo(0, dif.ChannelSize)
	first, ok := dif.Parse(head)
	if !ok {
		return // a read failed
	}
	v := essence.Video(f, media.Video{Codec: "dv"}, nil, head)
	v.Frames, f.Info.Duration = measure(f, first)
	v.BitRate = essence.BitRate(first.Size(), 1/first.Rate())
	f.AddVideo(v)
	for _, a := range first.Audio() {
		f.AddAudio(a)
	}
}

func frameAt(f *source.File, off int64) (dif.Frame, bool) {
	return dif.Parse(f.UpTo(off, dif.HeadSize))
}

// measure counts whole frames. It reads each one's header only if the last is not where the first one's size puts it.
func measure(f *source.File, first dif.Frame) (frames int64, seconds float64) {
	size := first.Size()
	var off int64
	if n := f.Size / size; n > 0 {
		if last, ok := frameAt(f, (n-1)*size); ok && last.Size() == size {
			frames, seconds, off = n, float64(n)/first.Rate(), n*size
		}
	}
	for walked := 0; off < f.Size; walked++ {
		frame, ok := frameAt(f, off)
		switch {
		case walked == f.Most(maxWalked):
			f.Stop(off, "stopped after %d frames", walked)
			return 0, 0
		case !ok && f.Size-off >= dif.HeadSize:
			f.Damage(source.BadStructure, off, "no DV frame starts at byte %d", off)
		case !ok || !f.Has(off, frame.Size()):
			f.Damage(source.Truncated, off, "the file ends %d bytes into a frame", f.Size-off)
		default:
			if frame.Size() != size {
				f.Warn(source.Disagreement, source.NoOffset, "the video system changes within the file; the first is described")
			}
			frames, seconds, off = frames+1, seconds+1/frame.Rate(), off+frame.Size()
			continue
		}
		break
	}
	return frames, seconds
}
