package mp4_test

import (
	"bytes"
	"encoding/binary"
	"slices"
)

func u32(values ...uint32) (b []byte) {
	for _, v := range values {
		b = binary.BigEndian.AppendUint32(b, v)
	}
	return b
}

func u64(v int64) []byte { return binary.BigEndian.AppendUint64(nil, uint64(v)) }

func box(name string, parts ...[]byte) []byte {
	body := slices.Concat(parts...)
	return slices.Concat(u32(uint32(8+len(body))), []byte(name), body)
}

var ftyp = box("ftyp", []byte("isom\x00\x00\x00\x00isom"))

// picture describes uncompressed 720 by 576 pictures.
func picture(extensions ...[]byte) []byte {
	return box("2vuy", make([]byte, 24), u32(720<<16|576), make([]byte, 50), slices.Concat(extensions...))
}

// trak is track 1, with 25 ticks a second.
func trak(minf []byte, tables ...[]byte) []byte {
	return box("trak", box("tkhd", u32(0, 0, 0, 1), make([]byte, 68)), box("mdia",
		box("mdhd", u32(0, 0, 0, 25, 0, 0x55C40000)), box("hdlr", u32(0, 0), []byte("vide")),
		box("minf", minf, box("stbl", slices.Concat(tables...)))))
}

func stsd(entry []byte) []byte { return box("stsd", u32(0, 1), entry) }

// oneChunk places count samples of one size at off.
func oneChunk(off int64, count, size uint32) []byte {
	return slices.Concat(box("stts", u32(0, 1, count, 1)), box("stsc", u32(0, 1, 1, count, 1)),
		box("stsz", u32(0, size, count)), box("co64", u32(0, 1), u64(off)))
}

func moov(parts ...[]byte) []byte {
	return box("moov", box("mvhd", u32(0, 0, 0, 1000, 0)), slices.Concat(parts...))
}

// withData puts 100 bytes of samples at dataOffset, and the header after them.
func withData(header []byte) []byte {
	return slices.Concat(ftyp, box("mdat", make([]byte, 100)), header)
}

const dataOffset = 28

// patch returns data with bytes changed, so far after the first place that has name.
func patch(data []byte, name string, after int, with []byte) []byte {
	data = slices.Clone(data)
	copy(data[bytes.Index(data, []byte(name))+after:], with)
	return data
}
