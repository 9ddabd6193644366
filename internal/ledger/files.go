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

func scanFile(rows *sql.Rows) (*File, error) {
	var f File
	var dir, name, modified, mime, status, digests string
	var generated, arrived, checked, quick int64
	err := rows.Scan(&dir, &name, &f.Size, &modified, &mime, &status, &digests, &generated, &arrived, &checked, &quick, &f.Finding)
	f.Path, f.Digests, f.Generated = join(dir, name), parseDigests(digests), generated != 0
	f.MIME, f.Status = unescape(mime), media.Status(unescape(status))
	f.ModTime, _ = time.Parse(time.RFC3339Nano, modified) // an unreadable time only makes scan read the file
	f.Arrived, f.Checked, f.Quick = timeOf(arrived), timeOf(checked), timeOf(quick)
	return &f, err
}

func (l *Ledger) files(ctx context.Context, condition string, args ...any) ([]*File, error) {
	return collect(ctx, l.db, scanFile, "SELECT "+fileColumns+" FROM files WHERE "+condition, args...)
}

// File returns one file, or nil.
func (l *Ledger) File(ctx context.Context, path string) (*File, error) {
	dir, name := split(path)
	return first(l.files(ctx, "location = ? AND dir = ? AND name = ?", l.location, dir, name))
}

// Files returns a folder's own files.
func (l *Ledger) Files(ctx context.Context, dir string) ([]*File, error) {
	return l.files(ctx, "location = ? AND dir = ?", l.location, escape(dir))
}

// Findings returns the files in and below dir that have an open finding, by path.
func (l *Ledger) Findings(ctx context.Context, dir string) ([]*File, error) {
	under, args := l.under(dir)
	// Without statistics, SQLite would rather read every file in this order.
	return collect(ctx, l.db, scanFile, "SELECT "+fileColumns+" FROM files {by findings} WHERE "+under+" AND finding <> '' ORDER BY dir, name", args...)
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
	type folder struct {
		name        string
		inventoried int
	}
	found, err := collect(ctx, l.db, func(rows *sql.Rows) (f folder, err error) {
		err = rows.Scan(&f.name, &f.inventoried)
		return f, err
	}, "SELECT name, inventoried FROM folders WHERE location = ? AND dir = ? AND name <> ''", l.location, escape(dir))
	folders := make(map[string]bool, len(found))
	for _, f := range found {
		folders[unescape(f.name)] = f.inventoried != 0
	}
	return folders, err
}

// Inventoried reports whether a folder is known to have had an inventory.
func (l *Ledger) Inventoried(ctx context.Context, path string) (bool, error) {
	dir, name := split(path)
	inventoried, err := first(collect(ctx, l.db, scanOne[int],
		"SELECT inventoried FROM folders WHERE location = ? AND dir = ? AND name = ?", l.location, dir, name))
	return inventoried != 0, err
}

// Blocks returns the block map of the content with these digests; Sums is nil if there is none.
func (l *Ledger) Blocks(ctx context.Context, content fixity.Digests) (Blocks, error) {
	return first(collect(ctx, l.db, func(rows *sql.Rows) (blocks Blocks, err error) {
		var sums []byte
		for err = rows.Scan(&blocks.Size, &sums); len(sums) >= 8; sums = sums[8:] {
			blocks.Sums = append(blocks.Sums, binary.BigEndian.Uint64(sums))
		}
		return blocks, err
	}, "SELECT block_size, sums FROM blocks WHERE location = ? AND xxh3 = ?", l.location, escape(content.XXH3)))
}

// formatDigests gives "md5:… sha256:…".
func formatDigests(d fixity.Digests) string {
	if d == (fixity.Digests{}) {
		return ""
	}
	text := make([]byte, 0, 160)
	for _, a := range d.Algorithms().List() {
		text = append(append(append(append(text, a.String()...), ':'), escape(d.Get(a))...), ' ')
	}
	return string(text[:max(0, len(text)-1)])
}

func parseDigests(text string) fixity.Digests {
	var d fixity.Digests
	for word := range strings.FieldsSeq(unescape(text)) {
		name, sum, _ := strings.Cut(word, ":")
		if a, err := fixity.ParseAlgorithm(name); err == nil {
			d.Put(a, sum)
		}
	}
	return d
}
