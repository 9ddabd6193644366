package ledger

import "github.com/techmd/techmd/formats/media"

// A tally counts a folder's own files of one type whose checks fell in one slot
// of time. Sums over a tree read tallies, and the files of one slot at most.

// slotBits makes a slot 137 seconds long.
const slotBits = 37

const tallyColumns = "dir, mime, checked_slot, quick_slot, files, bytes, damaged"

// slot returns the start of the slot that holds a stamp. Never has a slot to itself.
func slot(stamp int64) int64 {
	if start := stamp >> slotBits << slotBits; start != 0 || stamp == 0 {
		return start
	}
	return 1
}

// slotEnd returns the first stamp after the slot that begins at start.
func slotEnd(start int64) int64 {
	if start == 0 {
		return 1
	}
	return (start>>slotBits + 1) << slotBits
}

type tallyKey struct {
	dir, mime      string
	checked, quick int64
}

type tally struct{ files, bytes, damaged int64 }

func (l *Ledger) flushTallies(s *session, t *Tx) error {
	changes := map[tallyKey]tally{}
	count := func(f *File, sign int64) {
		if f == nil {
			return
		}
		dir, _ := split(f.Path)
		key := tallyKey{dir, f.MIME, slot(stamp(f.Checked)), slot(stamp(f.Quick))}
		sum := changes[key]
		changes[key] = tally{sum.files + sign, sum.bytes + sign*f.Size, sum.damaged + sign*flag(f.Status == media.Damaged)}
	}
	for _, r := range t.order {
		count(r.stored, -1)
		count(r.now, +1)
	}
	var values, shrunk []any
	for key, change := range changes {
		if change != (tally{}) {
			values = append(values, l.location, key.dir, escape(key.mime), key.checked, key.quick, change.files, change.bytes, change.damaged)
		}
		if change.files < 0 {
			shrunk = append(shrunk, key.dir)
		}
	}
	err := s.insert("tallies", tallyColumns, `ON CONFLICT (location, dir, mime, checked_slot, quick_slot) DO UPDATE
		SET files = tallies.files + excluded.files, bytes = tallies.bytes + excluded.bytes, damaged = tallies.damaged + excluded.damaged`, values)
	if err != nil {
		return err
	}
	return s.inChunks(1, shrunk, func(list string, dirs []any) error {
		return s.exec("DELETE FROM tallies WHERE dir IN ("+list+") AND location = ? AND files = 0", append(dirs, l.location)...)
	})
}
