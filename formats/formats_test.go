package formats_test

import (
	"bytes"
	"errors"
	"io"
	"slices"
	"strings"
	"testing"

	"github.com/techmd/techmd/formats"
	"github.com/techmd/techmd/formats/internal/formattest"
	"github.com/techmd/techmd/formats/media"
)

func TestTheTypeComesFromTheContent(t *testing.T) {
	data := formattest.Read(t, "png", "gray1.png")
	for extension, warnings := range map[string][]string{
		"png": nil, ".png": nil, ".PNG": nil, "": nil,
		"jpg": {"wrong-extension"}, "WAV": {"wrong-extension"}, "dat": {"wrong-extension"}, "p\x00\xffg\n": {"wrong-extension"},
	} {
		info := formattest.Parse(t, data, extension)
		formattest.Want(t, info, media.OK, warnings...)
		formattest.Agree(t, info, `{"mime": "image/png"}`)
	}
}

func TestOtherContentUnderAMediaExtensionIsDamaged(t *testing.T) {
	for _, extension := range formats.PromisedExtensions() {
		formattest.Want(t, formattest.Parse(t, nil, extension), media.Damaged, "empty")
		for _, size := range []int{1, 4096, 200_000} {
			formattest.Want(t, formattest.Parse(t, make([]byte, size), extension), media.Damaged, "unrecognized")
		}
	}
	for _, extension := range strings.Fields("tif TIFF jpg jpeg png jp2 gif dng") {
		info := formattest.Parse(t, []byte("<html><body>404 Not Found</body></html>\n"), extension)
		formattest.Want(t, info, media.Damaged, "unrecognized")
	}
}

func TestOtherContentUnderAnyOtherExtensionIsNoFinding(t *testing.T) {
	for _, extension := range []string{"", "bin", "zip", "raw", "pef", "ts"} {
		for _, data := range [][]byte{nil, make([]byte, 4096), []byte("PK\x03\x04\x14\x00\x00\x00\x08\x00")} {
			info := formattest.Parse(t, data, extension)
			formattest.Want(t, info, media.Unknown)
			formattest.Agree(t, info, `{"mime": "application/octet-stream"}`)
		}
	}
}

var errDevice = errors.New("input/output error")

// failingReader fails its nth read and no other, so that a parser which goes on regardless is found out.
type failingReader struct {
	io.ReaderAt
	n int
}

func (r *failingReader) ReadAt(p []byte, off int64) (int, error) {
	if r.n--; r.n == -1 {
		return 0, errDevice
	}
	return r.ReaderAt.ReadAt(p, off)
}

func TestAReadErrorIsNeverTakenForDamageOrSuccess(t *testing.T) {
	for _, folder := range []string{"tiff", "dng", "jpeg", "png", "jp2", "gif"} {
		for _, fixture := range formattest.Load(t, folder) {
			// Bytes after the end make the file larger than what is read ahead.
			data := slices.Concat(fixture.Data, make([]byte, 8192))
			for n := 0; ; n++ {
				r := &failingReader{bytes.NewReader(data), n}
				info, err := formats.Parse(r, int64(len(data)), formats.Options{Extension: fixture.Extension()})
				if n > 0 && r.n >= 0 {
					break // the parser needs fewer reads
				}
				if !errors.Is(err, errDevice) || info.Status != media.Unreadable || len(info.Problems) > 0 {
					t.Fatalf("%s, read %d: %v, %s", fixture.Name, n, err, formattest.Describe(info))
				}
			}
		}
	}
}

func TestAFileShorterThanItsSizeIsUnreadable(t *testing.T) {
	data := formattest.Read(t, "jpeg", "baseline-q75.jpg")
	info, err := formats.Parse(bytes.NewReader(data[:100]), int64(len(data)), formats.Options{})
	if !errors.Is(err, io.ErrUnexpectedEOF) || info.Status != media.Unreadable {
		t.Errorf("got %v, %s", err, formattest.Describe(info))
	}
}

// eofReader returns io.EOF with a file's last bytes, as io.ReaderAt allows.
type eofReader struct{ *bytes.Reader }

func (r eofReader) ReadAt(p []byte, off int64) (int, error) {
	n, err := r.Reader.ReadAt(p, off)
	if off+int64(n) == r.Size() {
		err = io.EOF
	}
	return n, err
}

func TestEOFWithTheLastBytesIsNoError(t *testing.T) {
	data := formattest.Read(t, "gif", "plain.gif")
	info, _ := formattest.ParseAt(t, eofReader{bytes.NewReader(data)}, int64(len(data)), "gif")
	formattest.Want(t, info, media.OK)
}
