package device

import (
	"io"
	"io/fs"
	"os"
	"sync"
	"unsafe"
)

const (
	alignment  = 4096 // a multiple of every common sector size
	bounceSize = 256 << 10
)

type bounce = [bounceSize]byte

var bounces = sync.Pool{New: func() any {
	raw := make([]byte, bounceSize+alignment)
	return (*bounce)(raw[-address(raw)%alignment:])
}}

func address(p []byte) uintptr { return uintptr(unsafe.Pointer(unsafe.SliceData(p))) }

// direct reads a file opened for direct I/O, where the offset, the length and
// the address of every read must be aligned.
type direct struct {
	file    *os.File
	offset  int64   // of the next byte that read returns
	buffer  *bounce // taken when a caller's buffer will not do
	pending []byte  // the part of buffer that starts at offset
}

func (d *direct) read(p []byte) (n int, err error) {
	switch {
	case len(p) == 0:
		return 0, nil
	case len(d.pending) > 0:
	case d.offset%alignment != 0 && d.atEnd():
		return 0, io.EOF // without fetching the last sector again
	case d.offset%alignment == 0 && address(p)%alignment == 0 && len(p) >= alignment:
		n, err = d.fetch(p[:len(p)&^(alignment-1)], d.offset)
		d.offset += int64(n)
		return n, err
	default:
		if d.buffer == nil {
			d.buffer = bounces.Get().(*bounce)
		}
		if d.pending, err = d.window(d.buffer, d.offset, bounceSize); err != nil {
			return 0, err
		}
	}
	n = copy(p, d.pending)
	d.pending = d.pending[n:]
	d.offset += int64(n)
	return n, nil
}

func (d *direct) atEnd() bool {
	info, err := d.file.Stat()
	return err == nil && info.Size() <= d.offset
}

func (d *direct) readAt(p []byte, off int64) (n int, err error) {
	if off < 0 {
		return 0, &fs.PathError{Op: "read", Path: d.file.Name(), Err: fs.ErrInvalid}
	}
	buffer := bounces.Get().(*bounce)
	defer bounces.Put(buffer)
	for n < len(p) {
		data, err := d.window(buffer, off+int64(n), len(p)-n)
		if err != nil {
			return n, err
		}
		n += copy(p[n:], data)
	}
	return n, nil
}

// window reads the sectors that hold up to want bytes at off, and returns at
// least one byte from off onwards.
func (d *direct) window(buffer *bounce, off int64, want int) ([]byte, error) {
	skip := int(off % alignment)
	size := min(skip+want+alignment-1, bounceSize) &^ (alignment - 1)
	n, err := d.fetch(buffer[:size], off-int64(skip))
	switch {
	case err != nil:
		return nil, err
	case n > skip:
		return buffer[skip:n], nil
	}
	// Nothing at off: the end of the file, unless the file system cut the read short.
	info, err := d.file.Stat()
	if err != nil {
		return nil, err
	}
	if info.Size() > off {
		return nil, &fs.PathError{Op: "read", Path: d.file.Name(), Err: io.ErrUnexpectedEOF}
	}
	return nil, io.EOF
}

// fetch makes one aligned read.
func (d *direct) fetch(p []byte, off int64) (n int, err error) {
	conn, err := d.file.SyscallConn()
	if err != nil {
		return 0, err
	}
	if closed := conn.Control(func(fd uintptr) { n, err = readDirect(fd, p, off) }); closed != nil {
		err = fs.ErrClosed
	}
	switch {
	case err != nil:
		return 0, &fs.PathError{Op: "read", Path: d.file.Name(), Err: err}
	case n == 0:
		return 0, io.EOF
	}
	return n, nil
}

func (d *direct) release() {
	if d.buffer != nil {
		bounces.Put(d.buffer)
		d.buffer, d.pending = nil, nil
	}
}
