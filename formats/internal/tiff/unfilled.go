package tiff

import (
	"bufio"
	"bytes"
	"compress/zlib"
	"encoding/binary"
	"io"
	"math/bits"

	"github.com/techmd/techmd/formats/internal/region"
	"github.com/techmd/techmd/formats/internal/source"
)

// This file finds copies that were given their full size and then only partly
// filled. Their offsets all hold, but their tail is zeros.

const (
	// minZeroRun is more zeros than any of the checked encodings ends with.
	minZeroRun = 16
	probeSize  = 4096
	// maxDecoded bounds the decompression that settles a doubtful chunk.
	maxDecoded = 1 << 30
)

// checkFilled reports a part at off that cannot be all zeros, if it and the end of the file are.
func (w *walker) checkFilled(off int64, what string) {
	if w.zerosAt(off, minZeroRun) && w.zerosAt(off, probeSize) && w.zerosAt(max(off, w.f.Size-probeSize), probeSize) {
		w.f.Damage(source.Truncated, off, "%s is zeros to the end of the file, as in a copy that was never finished", what)
	}
}

func (w *walker) zerosAt(off, n int64) bool { return region.IsZero(w.f.UpTo(off, n)) }

// checkLastChunk looks at the strip or tile that lies last in the file. Zeros
// at its end may be padding, so the stream must be seen to end before them.
// Uncompressed zeros are pixels like any others, and tell nothing.
func (w *walker) checkLastChunk() {
	c := w.last
	if c.compression == compressionNone || c.length < 2 {
		return
	}
	if run := min(c.length, minZeroRun); w.zerosAt(c.offset+c.length-run, run) && !w.ends(c) {
		w.f.Damage(source.Truncated, c.offset, "the last %s strip or tile breaks off into zeros, as in a copy that was never finished",
			compressions[c.compression])
	}
}

// ends reports whether the chunk's stream is complete, as far as its compression shows.
func (w *walker) ends(c chunk) bool {
	switch c.compression {
	case compressionPackBits:
		return unpacksTo(w.reader(c), c.plainSize)
	case compressionDeflate, compressionOldDeflate:
		z, err := zlib.NewReader(w.reader(c))
		if err == nil {
			_, err = io.CopyN(io.Discard, z, maxDecoded)
		}
		if err == nil {
			w.f.Damage(source.Limit, c.offset, "the last strip or tile ends in zeros and is too large to be proven whole")
		}
		return err == nil || err == io.EOF //nolint:errorlint // a wrapped EOF would be a stream cut short
	}
	tail := w.beforeZeros(c)
	switch c.compression {
	case compressionJPEG, compressionLossyJPEG:
		return bytes.HasSuffix(tail, []byte{0xFF, 0xD9})
	case compressionLZMA:
		return bytes.HasSuffix(tail, []byte("YZ"))
	case compressionLZW:
		const endOfInformation = 257 // the same in either order of bits
		return lastBits(tail, false, 9) == endOfInformation || lastBits(tail, true, 9) == endOfInformation
	case compressionG4:
		const endOfBlock = 0x001001
		return lastBits(tail, c.reversedBits, 24) == endOfBlock
	case compressionRLE, compressionG3, compressionOldJPEG, compressionZstd:
		return len(tail) > 0 // these need have no end marker
	}
	return true
}

// beforeZeros returns up to eight bytes, ending with the chunk's last that is not zero.
func (w *walker) beforeZeros(c chunk) []byte {
	if w.zerosAt(c.offset, min(c.length, probeSize)) {
		return nil
	}
	buf := make([]byte, min(c.length, 256<<10))
	for end := c.offset + c.length; end > c.offset; {
		block := buf[:min(int64(len(buf)), end-c.offset)]
		start := end - int64(len(block))
		if !w.f.Fill(block, start) {
			break
		}
		if n := int64(len(bytes.TrimRight(block, "\x00"))); n > 0 {
			from := max(start+n-8, c.offset)
			return w.f.UpTo(from, start+n-from)
		}
		end = start
	}
	return nil
}

// lastBits returns the n bits of tail that end with its last set bit.
func lastBits(tail []byte, reversed bool, n int) uint64 {
	var b [8]byte
	copy(b[8-len(tail):], tail)
	v := binary.BigEndian.Uint64(b[:])
	if reversed {
		v = bits.Reverse64(bits.ReverseBytes64(v))
	}
	return v >> bits.TrailingZeros64(v) & (1<<n - 1)
}

// unpacksTo reports whether a PackBits stream yields size bytes.
func unpacksTo(r *bufio.Reader, size int64) bool {
	for size > 0 {
		header, err := r.ReadByte()
		if err != nil {
			return false
		}
		stored := 0
		if n := int64(int8(header)); n >= 0 {
			stored, size = int(n)+1, size-n-1
		} else if n > -128 {
			stored, size = 1, size+n-1
		}
		if _, err := r.Discard(stored); err != nil {
			return false
		}
	}
	return true
}

func (w *walker) reader(c chunk) *bufio.Reader {
	return bufio.NewReaderSize(io.NewSectionReader(readerAt{w.f}, c.offset, c.length), int(min(c.length, 64<<10)))
}

// readerAt reads through the source, so that an I/O error is kept as one.
type readerAt struct{ f *source.File }

func (r readerAt) ReadAt(p []byte, off int64) (int, error) {
	if !r.f.Fill(p, off) {
		return 0, io.ErrUnexpectedEOF
	}
	return len(p), nil
}
