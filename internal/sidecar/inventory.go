package sidecar

import (
	"errors"
	"fmt"
	"io"
	"maps"
	"slices"
	"strings"
	"time"

	"github.com/techmd/techmd/internal/record"
	"github.com/techmd/techmd/internal/schema/mets"
	"github.com/techmd/techmd/internal/schema/xmlenc"
)

// Inventory lists a folder's recorded files and subfolders.
type Inventory struct {
	Files   map[string]*Item
	Folders map[string]bool
	// Events is the history of what has left the folder, and so has no sidecar to keep it.
	Events []NamedEvent
}

// NewInventory returns an empty inventory.
func NewInventory() *Inventory {
	return &Inventory{Files: map[string]*Item{}, Folders: map[string]bool{}}
}

// Clone returns a copy that can be changed. Items are shared, and never changed in place.
func (inv *Inventory) Clone() *Inventory {
	return &Inventory{maps.Clone(inv.Files), maps.Clone(inv.Folders), slices.Clone(inv.Events)}
}

// Encode writes the inventory, sorted by name.
func (inv *Inventory) Encode(w io.Writer, now time.Time) error {
	doc := newDocument(inventoryType, now)
	var amd mets.AmdSec
	for i, ev := range inv.Events {
		amd.DigiprovMD = append(amd.DigiprovMD, eventSection(fmt.Sprintf("EVENT_%d", i+1), ev.Name, ev.Event))
	}
	files := make([]mets.File, 0, len(inv.Files))
	for _, name := range slices.Sorted(maps.Keys(inv.Files)) {
		files = append(files, inv.Files[name].file())
	}
	root := &mets.Div{Type: "FOLDER"}
	for _, name := range slices.Sorted(maps.Keys(inv.Folders)) {
		pointer := mets.Location{Type: "URL", Href: "./" + record.Href(name) + "/" + InventoryName}
		root.Divs = append(root.Divs, mets.Div{Type: "FOLDER", Pointers: []mets.Location{pointer}})
	}
	doc.AmdSecs, doc.FileGroups, doc.StructMaps = []mets.AmdSec{amd}, []mets.FileGroup{{Files: files}}, []mets.StructMap{{Div: root}}
	e := xmlenc.NewEncoder(w)
	e.Encode(&doc, xmlenc.XLink)
	return e.Close()
}

// DecodeInventory reads an inventory.
func DecodeInventory(r io.Reader) (*Inventory, error) {
	doc, err := decodeDocument(r, inventoryType)
	if err != nil {
		return nil, err
	}
	if len(doc.StructMaps) != 1 || doc.StructMaps[0].Div == nil {
		return nil, errors.New("it has no structMap")
	}
	inv := NewInventory()
	for _, group := range doc.FileGroups {
		for _, f := range group.Files {
			item, err := itemOfFile(f)
			if err != nil {
				return nil, err
			}
			if f.ID != fileID(item.Name) {
				return nil, fmt.Errorf("the entry for %q has the ID of another name", item.Name)
			}
			if inv.Files[item.Name] != nil {
				return nil, fmt.Errorf("it lists %q twice", item.Name)
			}
			inv.Files[item.Name] = &item
		}
	}
	for _, div := range doc.StructMaps[0].Div.Divs {
		if len(div.Pointers) != 1 || !strings.HasSuffix(div.Pointers[0].Href, "/"+InventoryName) {
			return nil, errors.New("a subfolder's div does not point at an inventory")
		}
		name, err := nameOf(strings.TrimSuffix(div.Pointers[0].Href, "/"+InventoryName))
		if err != nil {
			return nil, err
		}
		inv.Folders[name] = true
	}
	for _, amd := range doc.AmdSecs {
		for _, section := range amd.DigiprovMD {
			ev, err := eventOfSection(section)
			if err != nil {
				return nil, err
			}
			inv.Events = append(inv.Events, ev)
		}
	}
	return inv, nil
}
