package policy

import (
	"context"
	"errors"
	"io"
	"path/filepath"
	"runtime"
	"slices"
	"strings"

	"golang.org/x/sync/errgroup"
	"golang.org/x/sync/semaphore"

	"github.com/techmd/techmd/internal/device"
	"github.com/techmd/techmd/internal/phrase"
	"github.com/techmd/techmd/internal/pipeline"
	"github.com/techmd/techmd/internal/raster"
	"github.com/techmd/techmd/internal/record"
	"github.com/techmd/techmd/internal/store"
	"github.com/techmd/techmd/internal/use"
)

// Gather scans the store's folder and returns its files.
func Gather(ctx context.Context, st *store.Store, places *Places, opts pipeline.ScanOptions) (files []File, err error) {
	if _, err := places.of("."); err != nil {
		return nil, err
	}
	err = pipeline.Scan(ctx, st, opts, func(r *pipeline.Result) error {
		f := places.File(r)
		if f.Info != nil && !opts.Reread {
			// A sidecar says nothing of permissions.
			if file, err := device.Open(f.In(st.Dir()), false); err != nil {
				f.cannotRead(err)
			} else {
				_ = file.Close() // it was only read
			}
		}
		if f.Info != nil || f.faults != nil {
			files = append(files, f)
		}
		return nil
	})
	return files, err
}

// In returns the file's path on the disk, given the folder that was gathered.
func (f *File) In(dir string) string { return filepath.Join(dir, filepath.FromSlash(f.Path)) }

func (f *File) cannotRead(err error) {
	verdict, message := pipeline.Failure(store.Cause(err))
	f.Info, f.faults = nil, append(slices.Clip(f.faults), FixityFinding(f.Path, verdict, message))
}

// Budget shares a memory cap between decoders: small pictures run side by side, a large one alone.
type Budget struct {
	bytes int64
	free  *semaphore.Weighted
}

// NewBudget returns a budget of so many bytes.
func NewBudget(bytes int64) *Budget { return &Budget{bytes, semaphore.NewWeighted(bytes)} }

// ErrRead marks an error of the storage, as against one in a picture's data.
var ErrRead = errors.New("it cannot be read")

// Open lets do decode the picture of a file in dir, once there is memory for it.
func (b *Budget) Open(ctx context.Context, dir string, f *File, do func(raster.Source) error) error {
	share := max(1, b.bytes/int64(runtime.GOMAXPROCS(0)))
	err := b.open(ctx, f, dir, share, do)
	if errors.Is(err, raster.ErrTooLarge) && share < b.bytes {
		err = b.open(ctx, f, dir, b.bytes, do)
	}
	return err
}

func (b *Budget) open(ctx context.Context, f *File, dir string, share int64, do func(raster.Source) error) error {
	if err := b.free.Acquire(ctx, share); err != nil {
		return err
	}
	defer b.free.Release(share)
	file, err := device.Open(f.In(dir), false)
	if err != nil {
		return errors.Join(ErrRead, store.Cause(err))
	}
	defer file.Close()
	reader := &watchedReader{file: file}
	err = do(raster.Source{File: reader, Size: f.Size, Info: f.Info, Memory: share})
	if share == b.bytes && !errors.Is(err, raster.ErrUnsupported) {
		runtime.GC() // the next raster must not lie beside this one
	}
	if reader.err != nil {
		return errors.Join(ErrRead, store.Cause(reader.err))
	}
	return err
}

// watchedReader remembers an I/O error, which a decoder would report as bad data.
type watchedReader struct {
	file io.ReaderAt
	err  error
}

func (r *watchedReader) ReadAt(b []byte, at int64) (int, error) {
	if at < 0 {
		return 0, io.EOF
	}
	n, err := r.file.ReadAt(b, at)
	if err != nil && !errors.Is(err, io.EOF) {
		r.err = err
	}
	return n, err
}

// Decode decodes every whole picture among the files of dir, to find damage
// inside compressed data and the same pixels under other tags. It calls done with the size of each.
func Decode(ctx context.Context, dir string, files []File, budget *Budget, done func(bytes int64)) error {
	assignKinds(files)
	var group errgroup.Group
	group.SetLimit(runtime.GOMAXPROCS(0))
	for i := range files {
		if f := &files[i]; ctx.Err() == nil && f.Info != nil && !f.aside && f.Content == use.Image && !f.isDamaged() {
			group.Go(func() error {
				defer done(f.Size)
				return f.decode(ctx, dir, budget)
			})
		}
	}
	if err := group.Wait(); err != nil {
		return err
	}
	return ctx.Err()
}

func (f *File) decode(ctx context.Context, dir string, budget *Budget) error {
	var sum [16]byte
	err := budget.Open(ctx, dir, f, func(s raster.Source) (err error) {
		sum, err = s.Fingerprint()
		return err
	})
	decoded := phrase.New("every pixel decoded")
	switch {
	case ctx.Err() != nil:
		return ctx.Err()
	case errors.Is(err, ErrRead):
		f.Info, f.faults = nil, append(f.faults, FixityFinding(f.Path, record.VerdictUnreadable, strings.ReplaceAll(err.Error(), "\n", ": ")))
	case errors.Is(err, raster.ErrUnsupported):
		detail := strings.TrimPrefix(err.Error(), raster.ErrUnsupported.Error()+": ")
		if errors.Is(err, raster.ErrTooLarge) {
			detail += "; raise it with --memory"
		}
		f.faults = append(f.faults, newFinding(NotChecked, f.Path, phrase.New("pixels that techmd cannot decode"), decoded).because(detail))
	case err != nil:
		f.faults = append(f.faults, newFinding(Damaged, f.Path, phrase.New("broken picture data"), phrase.New("a whole file")).because(err.Error()))
	case f.Info.Image.Pages > 1:
		f.faults = append(f.faults, newFinding(NotChecked, f.Path, phrase.New("%s pictures, of which only the first is decoded", phrase.Number(f.Info.Image.Pages)), decoded))
	default:
		f.pixels = sum
	}
	return nil
}
