package tiff

import (
	"bufio"
	"bytes"
	"compress/lzw"
	"compress/zlib"
	"encoding/binary"
	"io"
	"math/bits"

	tifflzw "golang.org/x/image/tiff/lzw"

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

	zeroTail = "zero-tail"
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

// checkZeroTail warns of a file that ends in many zeros which may be data, or may not have been written yet.
func (w *walker) checkZeroTail() {
	tail := w.f.Size - probeSize
	inChunk := w.last.offset+w.last.length > tail
	if tail < 0 || !inChunk && w.valuesEnd <= tail || !w.zerosAt(w.f.Size-minZeroRun, minZeroRun) || !w.zerosAt(tail, probeSize) {
		return
	}
	if !inChunk || w.zerosAreOdd(w.last) {
		w.f.Warn(zeroTail, tail, "the file ends in zeros: they may be data, or this may be a copy that was never finished")
	}
}

// zerosAreOdd reports whether zeros at the end of a chunk that is not damaged are still a reason for doubt.
func (w *walker) zerosAreOdd(c chunk) bool {
	switch c.compression {
	case compressionNone:
		// Blank paper, padding and transparency are rightly zero. A sensor's black seldom is.
		l := readLayout(c.dir)
		zeroIsBlack := l.photometric == photometricBlackIsZero || l.photometric == photometricRGB
		return zeroIsBlack && !l.tiled() && l.bitsOf(0) >= 8 && c.dir.Find(tagExtraSamples) == nil &&
			!w.zerosAt(c.dir.Uint(tagStripOffsets, 0), probeSize)
	case compressionOldJPEG:
		return !bytes.HasSuffix(w.beforeZeros(c), []byte{0xFF, 0xD9})
	case compressionPackBits, compressionDeflate, compressionOldDeflate, compressionLZW, compressionJPEG, compressionLossyJPEG,
		compressionLZMA, compressionG4:
		return false // their streams were seen to end
	}
	return true
}

// ends reports whether the chunk's stream is complete, as far as its compression shows.
func (w *walker) ends(c chunk) bool {
	switch c.compression {
	case compressionPackBits:
		return unpacksTo(w.reader(c), c.plainSize)
	case compressionDeflate, compressionOldDeflate:
		z, err := zlib.NewReader(w.reader(c))
		return err == nil && w.decodes(z, c)
	case compressionLZW:
		// Before TIFF 5.0, codes were packed from the low bit, which turns the opening Clear code into 00 and an odd byte.
		if b := w.f.UpTo(c.offset, 2); len(b) == 2 && b[0] == 0 && b[1]&1 == 1 {
			return w.decodes(lzw.NewReader(w.reader(c), lzw.LSB, 8), c)
		}
		return w.decodes(tifflzw.NewReader(w.reader(c), tifflzw.MSB, 8), c)
	}
	tail := w.beforeZeros(c)
	switch c.compression {
	case compressionJPEG, compressionLossyJPEG:
		return bytes.HasSuffix(tail, []byte{0xFF, 0xD9})
	case compressionLZMA:
		return bytes.HasSuffix(tail, []byte("YZ"))
	case compressionG4:
		const endOfBlock = 0x001001
		return lastBits(tail, c.dir.Uint(tagFillOrder, 1) == 2, 24) == endOfBlock
	case compressionRLE, compressionG3, compressionOldJPEG, compressionZstd:
		return len(tail) > 0 // these need have no end marker
	}
	return true
}

// decodes reports whether a decompressor reaches the end of its stream.
func (w *walker) decodes(r io.Reader, c chunk) bool {
	most := int64(w.f.Most(maxDecoded))
	n, err := io.Copy(io.Discard, io.LimitReader(r, most))
	if n == most {
		w.f.Damage(source.Limit, c.offset, "the last strip or tile ends in zeros and is too large to be proven whole")
	}
	return err == nil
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
	reversed := c.dir.Uint(tagFillOrder, 1) == 2
	return bufio.NewReaderSize(io.NewSectionReader(readerAt{w.f, reversed}, c.offset, c.length), int(min(c.length, 64<<10)))
}

// readerAt reads through the source, so that an I/O error is kept as one, and undoes FillOrder 2.
type readerAt struct {
	f        *source.File
	reversed bool
}

func (r readerAt) ReadAt(p []byte, off int64) (int, error) {
	if !r.f.Fill(p, off) {
		return 0, io.ErrUnexpectedEOF
	}
	for i := 0; r.reversed && i < len(p); i++ {
		p[i] = bits.Reverse8(p[i])
	}
	return len(p), nil
}
