package mpegaudio

import (
	"bytes"
	"encoding/binary"
)

// Summary is the Xing, Info or VBRI header that an encoder puts in a first
// frame with no sound. Counts that it does not state are zero.
type Summary struct {
	Kind          string
	Frames, Bytes int64
	Encoder       []byte // from the LAME extension
	// Delay and Padding are the samples that the encoder added at each end.
	Delay, Padding int
}

// ParseSummary looks for a summary in a frame whose header is h.
func ParseSummary(frame []byte, h Header) (Summary, bool) {
	if h.Layer != 3 {
		return Summary{}, false
	}
	const vbriAt, vbriSize = 36, 18
	if len(frame) >= vbriAt+vbriSize && string(frame[vbriAt:vbriAt+4]) == "VBRI" {
		return Summary{
			Kind:   "VBRI",
			Bytes:  int64(binary.BigEndian.Uint32(frame[vbriAt+10:])),
			Frames: int64(binary.BigEndian.Uint32(frame[vbriAt+14:])),
		}, true
	}
	// Encoders differ on whether a CRC moves the header.
	at := HeaderSize + h.sideInfoSize()
	s, ok := parseXing(frame[min(at, len(frame)):])
	if !ok && h.Protected {
		return parseXing(frame[min(at+2, len(frame)):])
	}
	return s, ok
}

func (h Header) sideInfoSize() int {
	if h.Version == MPEG1 {
		return [2]int{17, 32}[h.Channels()-1]
	}
	return [2]int{9, 17}[h.Channels()-1]
}

func parseXing(b []byte) (Summary, bool) {
	if len(b) < 8 || string(b[:4]) != "Xing" && string(b[:4]) != "Info" {
		return Summary{}, false
	}
	s, flags := Summary{Kind: string(b[:4])}, b[7]
	b = b[8:]
	for bit, size := range [4]int{4, 4, 100, 4} { // frames, bytes, seek table, quality
		if flags>>bit&1 == 0 {
			continue
		}
		if len(b) < size {
			return s, true
		}
		switch bit {
		case 0:
			s.Frames = int64(binary.BigEndian.Uint32(b))
		case 1:
			s.Bytes = int64(binary.BigEndian.Uint32(b))
		}
		b = b[size:]
	}
	s.readLAME(b)
	return s, true
}

func (s *Summary) readLAME(b []byte) {
	if len(b) < 24 {
		return
	}
	switch string(b[:4]) {
	case "LAME", "Lavf", "Lavc", "GOGO", "L3.9":
	default:
		return
	}
	s.Encoder = bytes.TrimRight(b[:9], "\x00 .U")
	// Before 3.90 LAME wrote only its name. From 3.100 on the version fills the ninth byte.
	if string(b[:4]) == "LAME" && string(b[4:8]) < "3.90" && (b[8] < '0' || b[8] > '9') {
		return
	}
	s.Delay = int(b[21])<<4 | int(b[22]>>4)
	s.Padding = int(b[22]&15)<<8 | int(b[23])
}
