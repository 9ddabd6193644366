package store

import (
	"cmp"
	"errors"
	"io/fs"
	"path"
	"path/filepath"
	"time"

	"github.com/techmd/techmd/internal/ledger"
	"github.com/techmd/techmd/internal/record"
	"github.com/techmd/techmd/internal/sidecar"
)

// ErrOffline is the error of a recorded folder that is found quite empty, and of the files in it.
var ErrOffline = errors.New("the folder was recorded but is now quite empty, as storage that is not mounted is")

// ErrInventoryLost is the fault of a recorded folder that has no inventory.
var ErrInventoryLost = errors.New("it is missing")

// Kind is what an entry stands for.
type Kind int

const (
	// File is a regular file that is present, recorded, or both.
	File Kind = iota
	// Folder comes before the entries of its contents.
	Folder
	// Special is a symbolic link, pipe or device, which is never opened.
	Special
)

// Entry is what the disk, the sidecar, the inventory and the ledger each say about one path.
type Entry struct {
	Kind Kind
	// Path is as on disk, relative to the opened folder, with "/".
	Path string
	// Key is as recorded, relative to the root. It differs from the disk's
	// name where a copy changed case or Unicode form.
	Key     string
	Present bool
	Size    int64
	ModTime time.Time
	Mode    fs.FileMode
	// Err says why the entry cannot be examined. Nothing else about it is then certain.
	Err error

	Record     *record.Record // nil if the sidecar is absent, damaged or not loaded
	SidecarErr error          // the damage
	Listed     *sidecar.Item
	Row        *ledger.File
	// Retired marks what an interrupted or distant accept left of a file that is no longer in the baseline.
	Retired bool

	// InventoryErr is the damage to a Folder's inventory, or ErrInventoryLost.
	InventoryErr error
	// Opaque marks an absent Folder of whose contents nothing is known.
	Opaque bool

	folder      *folder // the Folder itself, or the one that holds the entry
	name        string  // on disk
	keyName     string
	sidecarName string          // as found, or empty
	sidecarSum  uint64          // of the sidecar as read; zero if there was none
	departures  []record.Event  // that its own folder's inventory keeps
	unheard     *record.Event   // ended the row, and the ledger has yet to log it
	rowStands   bool            // the row is later than the event that seems to end it
	leftovers   []string        // a Folder's temporary files
	subfolders  map[string]bool // the ledger's, for a Folder whose inventory must be written again
}

// folder is a folder's place in the tree, without its contents.
type folder struct {
	parent        *folder
	name, keyName string
	path, key     string // relative to the root
	media, meta   string // absolute
	inventoryName string
	rules         *rules
	err           error // ErrOffline, also for the folders below

	gone        bool
	excluded    bool
	bag         bool // it is a BagIt bag
	sealed      bool // its sidecars would lie inside one
	listed      bool // its parent's inventory points at it
	inLedger    bool
	inventoried bool // the ledger knows that it had an inventory
	hasMeta     bool // the folder for its sidecars exists
	hasList     bool // it has a sound inventory
	damagedList bool
	retired     bool
	// inherited are the departures that an inventory above keeps for a lost
	// folder. They are only history: the folder may have come back in between.
	inherited []sidecar.NamedEvent
}

func (s *Store) child(f *folder, name, keyName string) *folder {
	c := &folder{
		parent: f, name: name, keyName: keyName, path: path.Join(f.path, name), key: path.Join(f.key, keyName),
		media: filepath.Join(f.media, name), rules: f.rules, err: f.err, retired: f.retired, sealed: f.sealed,
	}
	if c.meta = c.media; s.meta != s.root {
		c.meta = filepath.Join(f.meta, keyName)
	}
	return c
}

// tookOurFiles reports whether the folder is gone with its sidecars and inventory.
// Their paths are then not to be used: a link may stand where the folder was.
func (f *folder) tookOurFiles() bool { return f.gone && f.meta == f.media }

func (f *folder) inventoryFile() string {
	return filepath.Join(f.meta, cmp.Or(f.inventoryName, sidecar.InventoryName))
}

// File returns the entry's absolute path.
func (e *Entry) File() string { return filepath.Join(e.folder.media, e.name) }

// SidecarFile returns the absolute path of a File's sidecar, or of a Folder's inventory.
func (e *Entry) SidecarFile() string {
	if e.Kind == Folder {
		return e.folder.inventoryFile()
	}
	if e.sidecarName != "" {
		return filepath.Join(e.folder.meta, e.sidecarName)
	}
	return filepath.Join(e.folder.meta, sidecar.NameFor(e.keyName))
}

// Respelt reports whether a File's path differs from the recorded one in case or Unicode form.
func (e *Entry) Respelt() bool { return e.name != e.keyName || e.folder.path != e.folder.key }

// Supplied returns the capture data of the settings in force, or why they cannot be read.
func (e *Entry) Supplied() (record.Supplied, error) {
	return e.folder.rules.supplied, e.folder.rules.err
}

// Blind reports whether the folder's inventory is damaged and the ledger
// cannot stand in for it, so that a file which seems new may have a baseline.
func (e *Entry) Blind() bool { return e.folder.damagedList && !e.folder.inventoried }

// Unlisted reports whether a file with a baseline is absent from a sound inventory.
func (e *Entry) Unlisted() bool { return e.Listed == nil && e.folder.hasList }

// HasSidecar reports whether a sidecar, sound or not, is there.
func (e *Entry) HasSidecar() bool { return e.sidecarName != "" }

// SettingsErr returns why a Folder's own settings cannot be read; those it inherits are not its fault.
func (e *Entry) SettingsErr() error {
	if f := e.folder; f.parent == nil || f.rules != f.parent.rules {
		return f.rules.err
	}
	return nil
}

// HasInventory reports whether the entry's folder has an inventory, sound or not.
func (e *Entry) HasInventory() bool { return e.folder.hasList || e.folder.damagedList }

// Stale reports whether a File's sidecar has changed since the entry was loaded.
func (e *Entry) Stale() bool {
	if e.folder.tookOurFiles() {
		return false
	}
	_, sum, _ := readStored(e.SidecarFile(), sidecar.MaxSize) // what cannot be read has no sum
	return sum != e.sidecarSum
}

// Departures returns the events of earlier files of this name, which an inventory keeps.
func (e *Entry) Departures() []record.Event {
	var events []record.Event
	for _, ev := range e.folder.inherited {
		if ev.Name == e.keyName {
			events = append(events, ev.Event)
		}
	}
	return append(events, e.departures...)
}

// InLedger reports whether the ledger knows all that the inventory of the entry's folder listed.
func (e *Entry) InLedger() bool { return e.folder.inventoried }

// WasRecorded reports whether the baseline has a Folder.
func (e *Entry) WasRecorded() bool { return e.folder.listed || e.folder.inLedger }
