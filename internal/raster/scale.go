package raster

import (
	"image"

	"golang.org/x/image/draw"
)

// Thumbnail returns the picture upright, on white, and no larger than longSide pixels either way.
func (s Source) Thumbnail(longSide int) (*image.RGBA, error) {
	small, width, height, err := s.reduced(longSide)
	if err != nil {
		return nil, err
	}
	if long := max(width, height); long > longSide {
		width, height = max(1, (width*longSide+long/2)/long), max(1, (height*longSide+long/2)/long)
		scaled := image.NewRGBA(image.Rect(0, 0, width, height))
		draw.CatmullRom.Scale(scaled, scaled.Bounds(), small, small.Bounds(), draw.Src, nil)
		small = scaled
	}
	return upright(small, s.Info.Image.Orientation), nil
}

// reduced returns the picture at about twice the size wanted, and its full size.
// The scaler's own buffer grows with its source, and would pass the cap.
func (s Source) reduced(longSide int) (small *image.RGBA, width, height int, err error) {
	if dir, ok := s.plainTIFF(); ok {
		small, err = dir.reduce(s.Info.Image, longSide)
		return small, int(s.Info.Image.Width), int(s.Info.Image.Height), err
	}
	img, err := s.Decode()
	if err != nil {
		return nil, 0, 0, err
	}
	b := img.Bounds()
	r := newReducer(b.Dx(), b.Dy(), longSide)
	row, rgb := image.NewRGBA(image.Rect(0, 0, b.Dx(), 1)), make([]byte, 3*b.Dx())
	for y := b.Min.Y; y < b.Max.Y; y++ {
		draw.Draw(row, row.Bounds(), img, image.Pt(b.Min.X, y), draw.Src)
		for x := range b.Dx() {
			p := row.Pix[4*x : 4*x+4]
			white := 0xFF - p[3]
			rgb[3*x], rgb[3*x+1], rgb[3*x+2] = p[0]+white, p[1]+white, p[2]+white
		}
		r.add(rgb)
	}
	return r.out, b.Dx(), b.Dy(), nil
}

// reducer averages squares of pixels as the rows arrive.
type reducer struct {
	out           *image.RGBA
	width, height int
	factor, y     int
	sums          []int64
}

func newReducer(width, height, longSide int) *reducer {
	factor := max(1, max(width, height)/(2*longSide))
	out := image.NewRGBA(image.Rect(0, 0, (width+factor-1)/factor, (height+factor-1)/factor))
	return &reducer{out: out, width: width, height: height, factor: factor, sums: make([]int64, 3*out.Rect.Dx())}
}

func (r *reducer) add(rgb []byte) {
	for x := range r.out.Rect.Dx() {
		sum := r.sums[3*x : 3*x+3]
		for i := 3 * x * r.factor; i < min(3*(x+1)*r.factor, len(rgb)); i += 3 {
			sum[0] += int64(rgb[i])
			sum[1] += int64(rgb[i+1])
			sum[2] += int64(rgb[i+2])
		}
	}
	rows := r.y%r.factor + 1
	if rows == r.factor || r.y == r.height-1 {
		pix := r.out.Pix[r.y/r.factor*r.out.Stride:]
		for x := range r.out.Rect.Dx() {
			n := int64(rows * min(r.factor, r.width-x*r.factor))
			for c := range 3 {
				pix[4*x+c] = byte((r.sums[3*x+c] + n/2) / n)
			}
			pix[4*x+3] = 0xFF
		}
		clear(r.sums)
	}
	r.y++
}

// upright applies a TIFF orientation.
func upright(src *image.RGBA, orientation int) *image.RGBA {
	if orientation < 2 || orientation > 8 {
		return src
	}
	w, h := src.Rect.Dx(), src.Rect.Dy()
	turned := orientation >= 5
	flipX := orientation == 2 || orientation == 3 || orientation == 7 || orientation == 8
	flipY := orientation == 3 || orientation == 4 || orientation == 6 || orientation == 7
	out := image.NewRGBA(src.Rect)
	if turned {
		out = image.NewRGBA(image.Rect(0, 0, h, w))
	}
	for y := range h {
		for x := range w {
			u, v := x, y
			if flipX {
				u = w - 1 - x
			}
			if flipY {
				v = h - 1 - y
			}
			if turned {
				u, v = v, u
			}
			out.SetRGBA(u, v, src.RGBAAt(x, y))
		}
	}
	return out
}
