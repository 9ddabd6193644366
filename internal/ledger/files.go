package ledger

import (
	"context"
	"database/sql"
	"encoding/binary"
	"strings"
	"time"

	"github.com/techmd/techmd/fixity"
	"github.com/techmd/techmd/formats/media"
)

// File is the ledger's copy of a baseline, with the state of its checks.
type File struct {
	Path      string
	Size      int64
	ModTime   time.Time // as last seen with the baseline's content
	MIME      string
	Status    media.Status
	Digests   fixity.Digests
	Generated bool      // techmd wrote it
	Arrived   time.Time // when the daemon saw the file arrive, if it did
	Checked   time.Time // when every digest was last computed
	Quick     time.Time // when any was
	Finding   string    // the verdict that is still open, if one is
}

// Blocks is the XXH3 of each block of a large file.
type Blocks struct {
	Size int64
	Sums []uint64
}

const fileColumns = "dir, name, size, modified, mime, status, digests, generated_by_us, arrived_at, checked_at, quick_at, finding"

func (l *Ledger) files(ctx context.Context, condition string, args ...any) ([]*File, error) {
	var files []*File
	err := l.db.each(ctx, func(rows *sql.Rows) error {
		var f File
		var dir, name, modified, digests string
		var generated, arrived, checked, quick int64
		if err := rows.Scan(&dir, &name, &f.Size, &modified, &f.MIME, &f.Status, &digests, &generated, &arrived, &checked, &quick, &f.Finding); err != nil {
			return err
		}
		f.Path, f.Digests, f.Generated = join(dir, name), parseDigests(digests), generated != 0
		f.ModTime, _ = time.Parse(time.RFC3339Nano, modified) // an unreadable time only makes scan read the file
		f.Arrived, f.Checked, f.Quick = timeOf(arrived), timeOf(checked), timeOf(quick)
		files = append(files, &f)
		return nil
	}, "SELECT "+fileColumns+" FROM files WHERE "+condition, args...)
	return files, err
}

// File returns one file, or nil.
func (l *Ledger) File(ctx context.Context, path string) (*File, error) {
	dir, name := split(path)
	files, err := l.files(ctx, "location = ? AND dir = ? AND name = ?", l.location, dir, name)
	if len(files) == 0 {
		return nil, err
	}
	return files[0], err
}

// Files returns a folder's own files.
func (l *Ledger) Files(ctx context.Context, dir string) ([]*File, error) {
	return l.files(ctx, "location = ? AND dir = ?", l.location, escape(dir))
}

// Findings returns the files in and below dir that have an open finding, by path.
func (l *Ledger) Findings(ctx context.Context, dir string) ([]*File, error) {
	under, args := l.under(dir)
	return l.files(ctx, under+" AND finding <> '' ORDER BY dir, name", args...)
}

// Due asks for the files that have gone longest without a check.
type Due struct {
	Dir    string
	Before time.Time // last checked before this
	Quick  bool      // a quick check counts as one
	After  *File     // the last file of the previous page
	Limit  int
}

// Due returns one page of files with no open finding, longest unchecked first.
func (l *Ledger) Due(ctx context.Context, q Due) ([]*File, error) {
	column := "checked_at"
	if q.Quick {
		column = "quick_at"
	}
	condition, args := l.under(q.Dir)
	condition, args = condition+" AND finding = '' AND "+column+" < ?", append(args, stamp(q.Before))
	if q.After != nil {
		dir, name := split(q.After.Path)
		condition, args = condition+" AND ("+column+", dir, name) > (?, ?, ?)", append(args, stamp(q.After.LastCheck(q.Quick)), dir, name)
	}
	return l.files(ctx, condition+" ORDER BY "+column+", dir, name LIMIT ?", append(args, q.Limit)...)
}

// LastCheck returns the time of the last check that counts for a quick or a full audit.
func (f *File) LastCheck(quick bool) time.Time {
	if quick {
		return f.Quick
	}
	return f.Checked
}

// Subfolders returns a folder's recorded subfolders, and whether each is known to have had an inventory.
func (l *Ledger) Subfolders(ctx context.Context, dir string) (map[string]bool, error) {
	folders := map[string]bool{}
	return folders, l.db.each(ctx, func(rows *sql.Rows) error {
		var name string
		var inventoried int
		err := rows.Scan(&name, &inventoried)
		folders[unescape(name)] = inventoried != 0
		return err
	}, "SELECT name, inventoried FROM folders WHERE location = ? AND dir = ? AND name <> ''", l.location, escape(dir))
}

// Inventoried reports whether a folder is known to have had an inventory.
func (l *Ledger) Inventoried(ctx context.Context, path string) (bool, error) {
	dir, name := split(path)
	var inventoried int
	err := l.db.each(ctx, func(rows *sql.Rows) error { return rows.Scan(&inventoried) },
		"SELECT inventoried FROM folders WHERE location = ? AND dir = ? AND name = ?", l.location, dir, name)
	return inventoried != 0, err
}

// Blocks returns the block map of the content with these digests; Sums is nil if there is none.
func (l *Ledger) Blocks(ctx context.Context, content fixity.Digests) (Blocks, error) {
	var blocks Blocks
	var sums []byte
	err := l.db.each(ctx, func(rows *sql.Rows) error { return rows.Scan(&blocks.Size, &sums) },
		"SELECT block_size, sums FROM blocks WHERE location = ? AND xxh3 = ?", l.location, content.XXH3)
	for ; len(sums) >= 8; sums = sums[8:] {
		blocks.Sums = append(blocks.Sums, binary.BigEndian.Uint64(sums))
	}
	return blocks, err
}

// formatDigests gives "md5:… sha256:…".
func formatDigests(d fixity.Digests) string {
	var words []string
	for _, a := range d.Algorithms().List() {
		words = append(words, a.String()+":"+d.Get(a))
	}
	return strings.Join(words, " ")
}

func parseDigests(text string) fixity.Digests {
	var d fixity.Digests
	for word := range strings.FieldsSeq(text) {
		name, sum, _ := strings.Cut(word, ":")
		if a, err := fixity.ParseAlgorithm(name); err == nil {
			d.Put(a, sum)
		}
	}
	return d
}
