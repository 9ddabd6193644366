// Package flac reads native FLAC files (RFC 9639).
package flac

import (
	"bytes"
	"encoding/binary"
	"math"

	"github.com/techmd/techmd/formats/internal/audiotag"
	"github.com/techmd/techmd/formats/internal/codec/flacinfo"
	"github.com/techmd/techmd/formats/internal/source"
	"github.com/techmd/techmd/formats/media"
)

const (
	marker = "fLaC"

	blockStreamInfo = 0
	blockComments   = 4
	blockForbidden  = 127
	maxBlocks       = 10_000

	// The last frame is sought first where it nearly always lies, then far
	// enough back for a cut frame and a whole one of the largest size.
	nearTail, farTail = 32 << 10, 5 << 20
	maxCandidates     = 16
)

// Match reports whether the file is FLAC, with or without ID3v2 tags before it.
func Match(f *source.File, head []byte) bool {
	if at := audiotag.SkipID3(f, head); at > 0 {
		head = f.UpTo(at, int64(len(marker)))
	}
	return bytes.HasPrefix(head, []byte(marker))
}

// Parse describes a FLAC file.
func Parse(f *source.File) {
	f.Info.MIME, f.Info.Format = "audio/flac", "FLAC"
	at := audiotag.SkipID3(f, f.UpTo(0, source.HeadSize)) + int64(len(marker))
	block := f.UpTo(at, 4+flacinfo.Size)
	if len(block) < 4+flacinfo.Size {
		f.Damage(source.Truncated, at, "the file ends inside the STREAMINFO block")
		return
	}
	info, ok := flacinfo.Parse(block[4:])
	if !ok || block[0]&0x7F != blockStreamInfo {
		f.Damage(source.BadStructure, at, "the first block is no valid STREAMINFO")
		return
	}
	a := info.Audio()
	if start, ok := readBlocks(f, at, &a); ok {
		checkFrames(f, start, info, &a)
	}
	audiotag.ReadID3(f, 0, f.Size).Apply(f)
	f.Info.Duration = float64(a.Samples) / float64(a.SampleRate)
	f.AddAudio(a)
}

// readBlocks walks the metadata and returns where the frames start.
func readBlocks(f *source.File, at int64, a *media.Audio) (int64, bool) {
	seenComments := false
	for range maxBlocks {
		header, ok := f.Uint32(at, binary.BigEndian)
		kind, size := header>>24&0x7F, int64(header&0xFFFFFF)
		switch {
		case ok && kind == blockForbidden, ok && kind == blockStreamInfo && size < flacinfo.Size:
			f.Damage(source.BadStructure, at, "a metadata block is expected here")
			return 0, false
		case !ok || !f.Has(at+4, size):
			f.Damage(source.Truncated, at, "the file ends inside a metadata block")
			return 0, false
		case kind == blockComments && !seenComments:
			var tags audiotag.Tags
			tags, a.Encoder = audiotag.ReadVorbis(f, at+4, size)
			tags.Apply(f)
			seenComments = true
		}
		if at += 4 + size; header>>31 == 1 {
			return at, true
		}
	}
	f.Damage(source.Limit, at, "the file has more than %d metadata blocks; the rest was not checked", maxBlocks)
	return 0, false
}

// checkFrames proves that the sound begins where it should and reaches its declared end.
func checkFrames(f *source.File, start int64, info flacinfo.StreamInfo, a *media.Audio) {
	end := audiotag.AudioEnd(f, start)
	if start == end && info.Samples == 0 {
		if info.MD5 == [16]byte{} {
			f.Damage(source.Truncated, start, "the file ends before its first frame")
		} else {
			f.Warn("no-sound", start, "the file has no frames")
		}
		return
	}
	first, ok := parseFrameHeader(f.UpTo(start, maxFrameHeader), info)
	if !ok && end-start >= maxFrameHeader {
		f.Damage(source.BadStructure, start, "no frame follows the metadata")
	}
	last, lastEnd, ok := lastFrame(f, start, end, info, nearTail)
	if !ok && end-start > nearTail {
		last, lastEnd, ok = lastFrame(f, start, end, info, farTail)
	}
	if !ok {
		f.Damage(source.Truncated, end, "no whole frame ends the file")
		return
	}
	// A stream copied out of a longer one need not start at sample zero.
	a.Samples = max(last.position(first.samples)+int64(last.samples)-first.position(first.samples), 0)
	switch {
	case a.Samples < info.Samples:
		f.Damage(source.Truncated, lastEnd, "STREAMINFO declares %d samples but the last whole frame ends at %d", info.Samples, a.Samples)
	case info.Samples == 0 && lastEnd < end:
		f.Damage(source.Truncated, lastEnd, "the last frame is cut short or broken")
	case info.Samples != 0 && a.Samples > info.Samples:
		f.Warn(source.Disagreement, lastEnd, "STREAMINFO declares %d samples but the frames hold %d", info.Samples, a.Samples)
		fallthrough
	default:
		audiotag.Leftover(f, lastEnd, end)
	}
	if a.Samples > 0 {
		a.BitRate = int64(math.Round(float64(lastEnd-start) * 8 * float64(a.SampleRate) / float64(a.Samples)))
	}
}

// lastFrame finds the last whole frame that begins within reach of end, and where it ends.
func lastFrame(f *source.File, start, end int64, info flacinfo.StreamInfo, reach int64) (frameHeader, int64, bool) {
	from := max(start, end-reach)
	tail := f.UpTo(from, end-from)
	for at, tried := len(tail), 0; tried < maxCandidates; {
		if at = bytes.LastIndexByte(tail[:at], 0xFF); at < 0 {
			break
		}
		if h, ok := parseFrameHeader(tail[at:], info); ok {
			if size, ok := frameSize(tail[at:], h, info); ok {
				return h, from + int64(at+size), true
			}
			tried++
		}
	}
	return frameHeader{}, 0, false
}
