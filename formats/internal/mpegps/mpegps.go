// Package mpegps reads MPEG-1 system streams and MPEG-2 program streams
// (ISO/IEC 11172-1 and 13818-1), DVD's VOB files among them.
package mpegps

import (
	"bytes"
	"slices"
	"strconv"

	"github.com/techmd/techmd/formats/internal/codec/mpegvideo"
	"github.com/techmd/techmd/formats/internal/source"
	"github.com/techmd/techmd/formats/internal/window"
)

const (
	// A file up to countedSize is read whole and its frames are counted. Of a
	// longer one only the head, the tail and some probes are read.
	countedSize = 16 << 20
	headSize    = 2 << 20
	tailSize    = 2 << 20
	// maxLead is the most zeros before the first pack: a Video CD's 30 empty sectors fit.
	maxLead = 128 << 10
)

// Match reports whether the file starts with a pack header, after any zeros.
func Match(f *source.File, head []byte) bool {
	_, version := firstPack(f, head)
	return version != 0
}

func firstPack(f *source.File, head []byte) (at int64, version int) {
	rest := bytes.TrimLeft(head, "\x00")
	if len(rest) < 3 && len(head) == source.HeadSize {
		head = f.UpTo(0, maxLead)
		rest = bytes.TrimLeft(head, "\x00")
	}
	zeros := len(head) - len(rest)
	if zeros < 2 {
		return 0, 0
	}
	return int64(zeros - 2), packVersion(head[zeros-2:])
}

// reading is one pass over a file.
type reading struct {
	walker
	demuxer
	sampled bool
	ticks   int64 // the rough length of a sampled file
	steady  bool  // the clock has no break, so stamps give lengths
}

func newReading(f *source.File, version int) *reading {
	return &reading{walker: walker{f: f, r: window.New(f), mpeg1: version == 1}, demuxer: demuxer{streams: map[streamKey]*stream{}}}
}

// Parse describes a program stream.
func Parse(f *source.File) {
	start, version := firstPack(f, f.UpTo(0, source.HeadSize))
	f.Info.MIME, f.Info.Format, f.Info.Version = "video/mpeg", "MPEG-PS", strconv.Itoa(version)
	if f.Size > countedSize {
		// A stretch that starts anywhere may be judged wrongly, so its problems count only if it is trusted.
		before := *f.Info
		if r := newReading(f, version); r.sample(start) {
			r.describe()
			return
		}
		*f.Info = before
	}
	r := newReading(f, version)
	var watch clockWatch
	r.walk(start, f.Size, watch.around(r.follow))
	r.steady = !watch.broken
	r.describe()
}

// sample reads the head, probes and tail, and reports whether they are enough to describe the file.
func (r *reading) sample(start int64) bool {
	var watch clockWatch
	r.walk(start, headSize, watch.around(r.follow))
	if r.ticks, r.steady = probeClock(&r.walker, &r.demuxer); !r.steady {
		return false
	}
	at, ok := r.sync(r.f.Size-tailSize, r.f.Size)
	r.walk(at, r.f.Size, watch.around(r.keep))
	r.sampled = true
	timed := slices.ContainsFunc(r.order, func(s *stream) bool { return s.stamped && s.inTail })
	untimedVideo := slices.ContainsFunc(r.order, func(s *stream) bool {
		_, isVideo := s.meter.(*mpegvideo.Scanner)
		return isVideo && s.inTail && !s.inHead
	})
	return ok && !watch.broken && timed && !untimedVideo
}
