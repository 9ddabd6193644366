package bagit

import (
	"context"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"time"
	"unicode/utf8"

	"github.com/techmd/techmd/fixity"
	"github.com/techmd/techmd/internal/checklist"
	"github.com/techmd/techmd/internal/names"
	"github.com/techmd/techmd/internal/record"
)

// ErrRefused says that no bag was made because of the verdicts reported.
var ErrRefused = errors.New("no bag was made")

// File is one file to put in a bag.
type File struct {
	Source string // on this system
	Path   string // below the payload folder, with "/"
	// Claims is what its content must match. With none, it is taken as it is.
	Claims checklist.Claims

	size    int64
	digests fixity.Digests
}

// Plan is a bag to make.
type Plan struct {
	Files      []*File
	Folders    []string // to make even if they are empty
	Algorithms fixity.Set
	Info       []Element // for bag-info.txt
	Date       time.Time
	Reading    checklist.Reading
}

// Create makes a BagIt 1.0 bag in dest, which must be new or empty, and
// returns the size of its payload. Each file is read once, to copy it and to
// compare it with its claims; then the whole bag is read back from the device.
// Report gets the verdict on each source, in the plan's order.
//
// After an error nothing of the bag is left. After a crash what is left is not
// valid, and the next Create starts it again.
func Create(ctx context.Context, dest string, plan Plan, report func(checklist.Result)) (bytes int64, err error) {
	if plan.Algorithms &^= fixity.SetOf(fixity.XXH3); plan.Algorithms == 0 {
		return 0, errors.New("a bag needs one of md5, sha1, sha256, sha384 and sha512")
	}
	for _, f := range plan.Files {
		if !utf8.ValidString(f.Path) {
			return 0, fmt.Errorf("%s: a bag's manifest cannot hold a name that is not UTF-8; rename the file", names.Display(f.Path))
		}
	}
	site, err := claimSite(dest)
	if err != nil {
		return 0, err
	}
	defer func() { err = site.leave(err) }()

	if err := copyPayload(ctx, filepath.Join(dest, payloadName), plan, report); err != nil {
		return 0, err
	}
	for _, f := range plan.Files {
		bytes += f.size
	}
	if err := writeTags(ctx, dest, plan, oxum{bytes, int64(len(plan.Files))}); err != nil {
		return 0, err
	}
	if err := syncFolders(dest); err != nil {
		return 0, err
	}
	return bytes, verifyCopy(ctx, dest, plan.Reading)
}

func copyPayload(parent context.Context, payload string, plan Plan, report func(checklist.Result)) error {
	for _, dir := range append([]string{"."}, plan.Folders...) {
		if err := os.MkdirAll(filepath.Join(payload, filepath.FromSlash(dir)), 0o777); err != nil {
			return err
		}
	}
	// The first failure to write ends the run: a full disk would fail every file.
	ctx, stop := context.WithCancelCause(parent)
	defer stop(nil)
	results := make([]checklist.Result, len(plan.Files))
	err := plan.Reading.Digest(ctx, func(yield func(checklist.Source) bool) {
		for i, f := range plan.Files {
			out := &copyWriter{path: filepath.Join(payload, filepath.FromSlash(f.Path))}
			set, withSHA224 := f.Claims.Needs()
			done := func(size int64, found checklist.Digests, err error) {
				if writeErr := out.finish(); writeErr != nil {
					stop(writeErr)
				}
				f.size, f.digests = size, found.Digests
				results[i] = f.judge(found, err)
			}
			if !yield(checklist.Source{Path: f.Source, Algorithms: plan.Algorithms | set, SHA224: withSHA224, Copy: out.open, Done: done}) {
				return
			}
		}
	})
	if err != nil {
		return context.Cause(ctx)
	}
	for _, r := range results {
		if report(r); r.Verdict != record.VerdictOK && r.Verdict != record.VerdictNew {
			err = ErrRefused
		}
	}
	return err
}

func (f *File) judge(found checklist.Digests, readErr error) checklist.Result {
	switch {
	case readErr != nil:
		return checklist.Result{Path: f.Path, Verdict: record.VerdictUnreadable, Message: readErr.Error()}
	case f.Claims.Empty():
		return checklist.Result{Path: f.Path, Verdict: record.VerdictNew, Size: f.size}
	}
	return f.Claims.Judge(f.Path, f.size, found)
}

// copyWriter writes one payload file and keeps its own errors apart from the source's.
type copyWriter struct {
	path    string
	file    *os.File
	modTime time.Time
	err     error
}

func (w *copyWriter) open(source fs.FileInfo) (io.Writer, error) {
	w.modTime = source.ModTime()
	if w.err = os.MkdirAll(filepath.Dir(w.path), 0o777); w.err == nil {
		// Exclusive, so that two names which the destination takes for one fail aloud.
		w.file, w.err = os.OpenFile(w.path, os.O_WRONLY|os.O_CREATE|os.O_EXCL, source.Mode().Perm()&0o666|0o600)
	}
	return w, w.err
}

func (w *copyWriter) Write(p []byte) (n int, err error) {
	n, w.err = w.file.Write(p)
	return n, w.err
}

func (w *copyWriter) finish() error {
	if w.file == nil {
		return w.err
	}
	if err := syncAndClose(w.file, w.err); err != nil {
		return err
	}
	_ = os.Chtimes(w.path, time.Time{}, w.modTime) // some shares refuse, and a bag does not record times
	return nil
}

// verifyCopy validates the new bag as a stranger would, past the page cache.
func verifyCopy(ctx context.Context, dest string, reading checklist.Reading) error {
	var fault string
	reading.Cached = false
	bag, err := open(ctx, dest)
	if err != nil {
		return err
	}
	report, err := bag.Check(ctx, reading, func(r checklist.Result) error {
		if r.Verdict != record.VerdictOK && fault == "" {
			fault = fmt.Sprintf("%s is %s: %s", names.Display(r.Path), r.Verdict, r.Message)
		}
		return nil
	})
	if err != nil || report.Status == Valid {
		return err
	}
	if fault == "" {
		fault = report.Faults[0].String()
	}
	return fmt.Errorf("the copy in %s does not read back as it was written: %s", names.Display(dest), fault)
}
