package raster

import (
	"bytes"
	"compress/zlib"
	"encoding/binary"
	"io"
)

const (
	iccMarker     = "ICC_PROFILE\x00"
	maxProfile    = 4 << 20
	maxHeaderPart = 1024 // segments or chunks looked at
)

// profile returns the embedded ICC profile, or nil if there is no whole one.
func (s Source) profile() []byte {
	var icc []byte
	switch s.Info.MIME {
	case "image/tiff":
		if dir, err := readDirectory(s.File, s.Size); err == nil {
			icc = dir.bytes(tagICCProfile)
		}
	case "image/jpeg":
		icc = s.jpegProfile()
	case "image/png":
		icc = s.pngProfile()
	}
	if len(icc) < 128 || len(icc) > maxProfile || string(icc[36:40]) != "acsp" || int64(binary.BigEndian.Uint32(icc)) > int64(len(icc)) {
		return nil
	}
	return icc
}

func (s Source) at(offset, n int64) []byte {
	b := make([]byte, n)
	if got, _ := s.File.ReadAt(b, offset); got < len(b) {
		return nil
	}
	return b
}

func (s Source) jpegProfile() []byte {
	var parts [256][]byte
	for offset, i := int64(2), 0; i < maxHeaderPart; i++ {
		head := s.at(offset, 4)
		if head == nil || head[0] != 0xFF || head[1] == 0xDA {
			break
		}
		length := int64(binary.BigEndian.Uint16(head[2:]))
		if head[1] == 0xE2 && length > 2 {
			if part, ok := bytes.CutPrefix(s.at(offset+4, length-2), []byte(iccMarker)); ok && len(part) > 2 {
				parts[part[0]] = part[2:]
			}
		}
		offset += 2 + length
	}
	return bytes.Join(parts[:], nil)
}

func (s Source) pngProfile() []byte {
	for offset, i := int64(8), 0; i < maxHeaderPart; i++ {
		head := s.at(offset, 8)
		if head == nil || string(head[4:]) == "IDAT" {
			break
		}
		length := int64(binary.BigEndian.Uint32(head))
		if string(head[4:]) == "iCCP" && length <= maxProfile {
			_, packed, _ := bytes.Cut(s.at(offset+8, length), []byte{0, 0}) // the name's end, and the only method
			z, err := zlib.NewReader(bytes.NewReader(packed))
			if err != nil {
				return nil
			}
			icc, err := io.ReadAll(io.LimitReader(z, maxProfile+1))
			if err != nil {
				return nil
			}
			return icc
		}
		offset += 12 + length
	}
	return nil
}
