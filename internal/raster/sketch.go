package raster

import (
	"bufio"
	"bytes"
	"encoding/binary"
	"errors"
	"image"
	"image/jpeg"
	"io"
	"math"
	"slices"

	"golang.org/x/image/draw"

	"github.com/techmd/techmd/formats/media"
)

const (
	tagSubfileType   = 254
	tagBitsPerSample = 258
	tagCompression   = 259
	tagPhotometric   = 262
	tagStripSizes    = 279
	tagPlanar        = 284
	tagSubIFDs       = 330
	tagJPEGOffset    = 513
	tagJPEGSize      = 514

	maxPreviews = 8
)

// Sketch is Thumbnail for a glance, by the cheapest way that the file allows:
// sampled rows of an uncompressed master, an embedded preview, or else all its pixels.
func (s Source) Sketch(longSide int) (*image.RGBA, error) {
	img := s.Info.Image
	if img == nil {
		return nil, unsupported("no picture")
	}
	if dir, ok := s.plainTIFF(); ok {
		small, err := dir.sample(img, longSide)
		if err != nil {
			return nil, err
		}
		return upright(small, img.Orientation), nil
	}
	previews := s.previews()
	for _, p := range previews {
		if own := p.size(); 4*max(own.X, own.Y) >= 3*longSide {
			if small, err := p.sketch(longSide); err == nil {
				return upright(small, img.Orientation), nil
			}
		}
	}
	whole, err := s.Thumbnail(longSide)
	if errors.Is(err, ErrUnsupported) && len(previews) > 0 {
		// A preview that is too small is better than nothing.
		if small, err := previews[len(previews)-1].sketch(longSide); err == nil {
			return upright(small, img.Orientation), nil
		}
	}
	return whole, err
}

// IsQuick reports whether Sketch reads only some rows, whatever the picture's size.
func IsQuick(info *media.Info) bool {
	return info.MIME == "image/tiff" && info.Image != nil && info.Image.Compression == "none" && info.Image.TileWidth == 0
}

// sample reads two rows for each that it gives, and averages along them.
func (d *directory) sample(img *media.Image, longSide int) (*image.RGBA, error) {
	rows, err := d.plainRows(img)
	if err != nil {
		return nil, err
	}
	width, height := int(img.Width), int(img.Height)
	scale := min(1, float64(longSide)/float64(max(width, height)))
	w, h := max(1, int(math.Round(float64(width)*scale))), max(1, int(math.Round(float64(height)*scale)))
	const rowsEach, columnsEach = 2, 4
	out, sums := image.NewRGBA(image.Rect(0, 0, w, h)), make([]int, 3*w)
	for y := range h {
		clear(sums)
		for i := range rowsEach {
			if err := rows.read(int(int64(y*rowsEach+i) * int64(height) / int64(h*rowsEach))); err != nil {
				return nil, err
			}
			for x := range w * columnsEach {
				r, g, b := rows.pixel(int(int64(x) * int64(width) / int64(w*columnsEach)))
				sum := sums[x/columnsEach*3:]
				sum[0], sum[1], sum[2] = sum[0]+int(r>>8), sum[1]+int(g>>8), sum[2]+int(b>>8)
			}
		}
		for x := range w {
			pixel := out.Pix[y*out.Stride+4*x:]
			for c := range 3 {
				pixel[c] = byte(sums[3*x+c] / (rowsEach * columnsEach))
			}
			pixel[3] = 0xFF
		}
	}
	return out, nil
}

// A preview is a small picture that a file carries beside the full one.
type preview struct {
	Source
	plain *directory // if it is not a JPEG stream
}

func (p preview) size() image.Point {
	return image.Pt(int(p.Info.Image.Width), int(p.Info.Image.Height))
}

func (p preview) sketch(longSide int) (*image.RGBA, error) {
	if p.plain != nil {
		return p.plain.sample(p.Info.Image, longSide)
	}
	return p.Thumbnail(longSide)
}

// previews lists those that have the picture's shape, the smallest first. One of
// another shape has black bands, or dates from before the picture was cropped.
func (s Source) previews() (list []preview) {
	var first *directory
	switch s.Info.MIME {
	case "image/jpeg":
		exif := s.exifBlock()
		first, _ = readDirectory(bytes.NewReader(exif), int64(len(exif)))
	case "image/tiff", "image/x-adobe-dng":
		first, _ = readDirectory(s.File, s.Size)
	}
	if first == nil || first.big {
		return nil
	}
	dirs, offsets := []*directory{first}, first.numbers(tagSubIFDs)
	if next, err := first.read(first.end, 4); err == nil && first.uint(next) != 0 {
		offsets = append(offsets, first.uint(next))
	}
	for _, at := range offsets[:min(len(offsets), maxPreviews)] {
		if d, err := first.at(at); err == nil {
			dirs = append(dirs, d)
		}
	}
	shape := float64(s.Info.Image.Width) / float64(s.Info.Image.Height)
	for _, d := range dirs {
		if p, ok := d.preview(s.Memory); ok && math.Abs(float64(p.size().X)/float64(p.size().Y)/shape-1) < 0.04 {
			list = append(list, p)
		}
	}
	slices.SortFunc(list, func(a, b preview) int { return a.size().X - b.size().X })
	return list
}

func (d *directory) preview(memory int64) (preview, bool) {
	at, size := d.number(tagJPEGOffset), d.number(tagJPEGSize)
	reduced := d.number(tagSubfileType)&1 == 1
	if reduced && d.number(tagCompression) == 1 {
		img := &media.Image{Width: int64(d.number(tagWidth)), Height: int64(d.number(tagHeight))}
		switch bits, kind := d.numbers(tagBitsPerSample), d.number(tagPhotometric); {
		case kind == 1 && slices.Equal(bits, []uint64{8}):
			img.BitsPerSample = []int{8}
		case kind == 2 && slices.Equal(bits, []uint64{8, 8, 8}) && d.number(tagPlanar) != 2:
			img.BitsPerSample = []int{8, 8, 8}
		}
		sane := img.BitsPerSample != nil && min(img.Width, img.Height) > 0 && max(img.Width, img.Height) <= 1<<16
		return preview{Source{Info: &media.Info{Image: img}}, d}, sane
	}
	if reduced && size == 0 && d.entries[tagStripOffsets].count == 1 {
		at, size = d.number(tagStripOffsets), d.number(tagStripSizes)
	}
	if size == 0 || max(at, size) > math.MaxUint32 {
		return preview{}, false
	}
	stream := io.NewSectionReader(d.file, int64(at), int64(size))
	config, err := jpeg.DecodeConfig(stream)
	info := &media.Info{MIME: "image/jpeg", Image: &media.Image{Width: int64(config.Width), Height: int64(config.Height)}}
	return preview{Source: Source{File: stream, Size: int64(size), Info: info, Memory: memory}}, err == nil && min(config.Width, config.Height) > 0
}

// exifBlock returns the TIFF structure in a JPEG file's Exif segment, or nil.
func (s Source) exifBlock() []byte {
	r := bufio.NewReader(io.NewSectionReader(s.File, 2, min(s.Size, 256<<10)))
	for head := make([]byte, 4); ; {
		if _, err := io.ReadFull(r, head); err != nil || head[0] != 0xFF || head[1]&0xF0 != 0xE0 {
			return nil
		}
		body := make([]byte, max(binary.BigEndian.Uint16(head[2:]), 2)-2)
		if _, err := io.ReadFull(r, body); err != nil {
			return nil
		}
		if exif, ok := bytes.CutPrefix(body, []byte("Exif\x00\x00")); ok {
			return exif
		}
	}
}

// JPEG encodes a sketch for a web page.
func JPEG(small *image.RGBA, gray bool) ([]byte, error) {
	var picture image.Image = small
	if gray {
		g := image.NewGray(small.Rect)
		draw.Draw(g, g.Rect, small, image.Point{}, draw.Src)
		picture = g
	}
	var out bytes.Buffer
	err := jpeg.Encode(&out, picture, &jpeg.Options{Quality: 70})
	return out.Bytes(), err
}
