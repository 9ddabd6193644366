package ledger

import (
	"context"

	"github.com/techmd/techmd/fixity"
	"github.com/techmd/techmd/internal/record"
)

// Tx is a set of writes that all happen or none does. They are worked out in
// memory and stored together, many rows to a statement.
type Tx struct {
	rows    map[string]*row
	order   []*row // as first named
	unknown int    // how many at the end of order have yet to be read

	folders map[string]folderChange
	faults  map[string]bool
	blocks  map[string]Blocks
	events  []*Event
}

// row is a file as the database has it, and as it is to be. Nil means that there is none.
type row struct {
	path        string
	stored, now *File
}

type folderChange struct{ removed, added, inventoried bool }

// Write runs do in one transaction. It may call do several times, first to
// learn which files it names, so do must have no effect but on its Tx.
func (l *Ledger) Write(ctx context.Context, do func(*Tx)) error {
	return l.db.transactOnce(ctx, func(s *session) error {
		if err := s.lock(l.location); err != nil {
			return err
		}
		t := &Tx{rows: map[string]*row{}}
		for {
			t.reset()
			do(t)
			// What do decided stands if it was right to take every unread file as absent.
			found, err := l.load(s, t)
			if err != nil {
				return err
			}
			if !found {
				return l.flush(s, t)
			}
		}
	})
}

func (t *Tx) reset() {
	for _, r := range t.order {
		r.now = r.stored
	}
	t.folders, t.faults, t.blocks, t.events = map[string]folderChange{}, map[string]bool{}, map[string]Blocks{}, t.events[:0]
}

func (t *Tx) row(path string) *row {
	r := t.rows[path]
	if r == nil {
		r = &row{path: path}
		t.rows[path], t.order, t.unknown = r, append(t.order, r), t.unknown+1
	}
	return r
}

// Add stores a file unless the ledger has one at that path, and reports whether it did.
func (t *Tx) Add(f *File) bool {
	absent := t.row(f.Path).now == nil
	if absent {
		t.Put(f)
	}
	return absent
}

// Put stores a file in place of any at that path.
func (t *Tx) Put(f *File) { t.row(f.Path).now = new(*f) }

// Update stores the times and the finding of f, unless its baseline has changed meanwhile.
func (t *Tx) Update(f *File) bool {
	r := t.row(f.Path)
	if r.now == nil || r.now.Digests != f.Digests {
		return false
	}
	r.now = new(*r.now)
	r.now.ModTime, r.now.Checked, r.now.Quick, r.now.Finding = f.ModTime, f.Checked, f.Quick, f.Finding
	return true
}

// Remove takes a file out of the baseline. Its events stay.
func (t *Tx) Remove(path string) { t.row(path).now = nil }

// AddFolder records a folder, and whether it is known to have an inventory.
func (t *Tx) AddFolder(path string, inventoried bool) {
	earlier := t.folders[path]
	t.folders[path] = folderChange{removed: earlier.removed, added: true, inventoried: earlier.inventoried || inventoried}
}

// RemoveFolder forgets a folder whose files have been removed.
func (t *Tx) RemoveFolder(path string) { t.folders[path] = folderChange{removed: true} }

// AddFault notes that something was wrong with a folder itself, or with its inventory.
func (t *Tx) AddFault(dir string) { t.faults[dir] = true }

// RemoveFault is the reverse of AddFault.
func (t *Tx) RemoveFault(dir string) { t.faults[dir] = false }

// AddBlocks stores the block map of some content. It is keyed by the content,
// so it follows a file that moves and can never describe another baseline.
func (t *Tx) AddBlocks(content fixity.Digests, blocks Blocks) {
	if _, have := t.blocks[content.XXH3]; !have {
		t.blocks[content.XXH3] = blocks
	}
}

// Log adds an event to a file's history.
func (t *Tx) Log(path string, ev record.Event) {
	t.events = append(t.events, &Event{Path: path, Event: ev})
}
