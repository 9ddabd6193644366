package repair

import (
	"os"
	"path"
	"path/filepath"
	"strings"

	"github.com/techmd/techmd/internal/names"
	"github.com/techmd/techmd/internal/record"
	"github.com/techmd/techmd/internal/sidecar"
	"github.com/techmd/techmd/internal/store"
)

// replica is the folder of another copy, as the user named it.
type replica string

// find returns the copy's file for a path, also where the copy changed case or Unicode form.
func (c replica) find(p string) string {
	file := string(c)
	for name := range strings.SplitSeq(p, "/") {
		if _, err := os.Lstat(filepath.Join(file, name)); err != nil {
			listing, _ := os.ReadDir(file) // what cannot be listed has nothing to offer
			for _, d := range listing {
				if names.Fold(d.Name()) == names.Fold(name) {
					name = d.Name()
					break
				}
			}
		}
		file = filepath.Join(file, name)
	}
	return file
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
			return inv, []string{string(c)}
		}
	}
	return nil, nil
}
