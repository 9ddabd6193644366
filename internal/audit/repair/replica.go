package repair

import (
	"cmp"
	"os"
	"path"
	"path/filepath"
	"strings"

	"github.com/techmd/techmd/internal/names"
	"github.com/techmd/techmd/internal/record"
	"github.com/techmd/techmd/internal/sidecar"
	"github.com/techmd/techmd/internal/store"
)

// replica is another copy of the folder.
type replica struct {
	dir string // as the user named it
	// spellings holds the names in each folder on the way to the latest path, by their folded form.
	spellings []spellings
}

type spellings struct {
	dir   string
	names map[string]string
}

// find returns the copy's file for a path, also where the copy changed case or Unicode form.
func (c *replica) find(p string) string {
	file := c.dir
	for depth, name := range strings.Split(p, "/") {
		if _, err := os.Lstat(filepath.Join(file, name)); err != nil {
			name = cmp.Or(c.namesIn(depth, file)[names.Fold(name)], name)
		}
		file = filepath.Join(file, name)
	}
	return file
}

func (c *replica) namesIn(depth int, dir string) map[string]string {
	for len(c.spellings) <= depth {
		c.spellings = append(c.spellings, spellings{})
	}
	if s := &c.spellings[depth]; s.dir != dir {
		*s = spellings{dir, map[string]string{}}
		listing, _ := os.ReadDir(dir) // what cannot be listed has nothing to offer
		for _, d := range listing {
			s.names[names.Fold(d.Name())] = d.Name()
		}
	}
	return c.spellings[depth].names
}

// records returns the sound sidecars that the copies have for a path.
func (r *repairer) records(p string) []*record.Record {
	var records []*record.Record
	for _, c := range r.copies {
		if rec, err := store.ReadSidecar(c.find(path.Join(path.Dir(p), sidecar.NameFor(path.Base(p))))); err == nil {
			records = append(records, rec)
		}
	}
	return records
}

// inventory returns the first sound inventory that a copy has for a folder, and that copy.
func (r *repairer) inventory(dir string) (*sidecar.Inventory, []string) {
	for _, c := range r.copies {
		if inv, err := store.ReadInventory(c.find(path.Join(dir, sidecar.InventoryName))); err == nil {
			return inv, []string{c.dir}
		}
	}
	return nil, nil
}
