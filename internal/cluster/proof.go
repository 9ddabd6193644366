package cluster

import (
	"crypto/rand"
	"os"
	"path/filepath"
	"strings"
	"time"

	"github.com/techmd/techmd/internal/bagit"
	"github.com/techmd/techmd/internal/sidecar"
	"github.com/techmd/techmd/internal/store"
)

// A copy of a tree holds all that the tree held, so nothing that lies in it can
// say which of the two it is. Only something new can: a challenge, written
// through the leader's mount and seen through the worker's. A run has one, by
// which workers find it, and each batch a fresh one, which a copy made since lacks.

const (
	challengeFolder = "cluster"
	runChallenge    = "run"
)

// proof is a run's challenge. It is empty where the tree cannot or may not be written.
type proof struct {
	Token string `json:"token,omitempty"`
	// Changed is the file's change time, which a copy of files cannot keep; zero if unknown.
	Changed int64 `json:"changed,omitempty"`
}

func isToken(s string) bool {
	return s != "" && strings.Trim(s, "ABCDEFGHIJKLMNOPQRSTUVWXYZ234567") == ""
}

func (p proof) folder(root string) string {
	return filepath.Join(root, store.HomeName, challengeFolder, p.Token)
}

// newProof writes a run's challenge, if the tree is one that holds our files.
func newProof(st *store.Store) proof {
	root := st.Root()
	_, noHome := os.Stat(st.Home())
	_, noInventory := os.Stat(filepath.Join(root, sidecar.InventoryName))
	if isMirrored(st) || noHome != nil && noInventory != nil || bagit.Enclosing(root) != "" {
		return proof{}
	}
	p := proof{Token: rand.Text()}
	file := filepath.Join(p.folder(root), runChallenge)
	// Some mounts give the modification time, which a copy keeps, as the change time. An old one then matches nothing.
	longAgo := time.Date(2000, 1, 1, 0, 0, 0, 0, time.UTC)
	if os.MkdirAll(p.folder(root), 0o777) != nil || !p.challenge(root, runChallenge) {
		p.remove(root)
		return proof{}
	}
	if os.Chtimes(file, longAgo, longAgo) == nil {
		// A time in whole seconds could be a prompt copy's too.
		if changed := changeTime(file); changed.Nanosecond() != 0 {
			p.Changed = changed.UnixMicro()
		}
	}
	return p
}

func isMirrored(st *store.Store) bool { return filepath.Dir(st.Home()) != st.Root() }

// challenge reports whether it could write one.
func (p proof) challenge(root, name string) bool {
	return isToken(p.Token) && os.WriteFile(filepath.Join(p.folder(root), name), nil, 0o666) == nil
}

func (p proof) withdraw(root, name string) {
	if isToken(p.Token) {
		_ = os.Remove(filepath.Join(p.folder(root), name)) // it goes with the folder in any case
	}
}

func (p proof) remove(root string) {
	if isToken(p.Token) {
		_ = os.RemoveAll(p.folder(root)) // a challenge that stays names no open run
	}
}

// shows reports whether a challenge is seen through root.
func (p proof) shows(root, name string) bool {
	if !isToken(p.Token) || !isToken(name) && name != runChallenge {
		return false
	}
	_, err := os.Lstat(filepath.Join(p.folder(root), name))
	return err == nil
}

// isOriginal reports whether the run's challenge in root is the very file that was written.
func (p proof) isOriginal(root string) bool {
	return p.Changed != 0 && changeTime(filepath.Join(p.folder(root), runChallenge)).UnixMicro() == p.Changed
}

// mounted reports whether root, which had the run's tree, has it still.
func (p proof) mounted(root string) bool {
	if p.Token == "" {
		return !store.IsOffline(root)
	}
	return p.shows(root, runChallenge)
}
