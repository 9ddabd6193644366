//go:build unix

package watcher

import (
	"path/filepath"

	"github.com/fsnotify/fsnotify"
)

// folderHints has a watch on each folder.
type folderHints struct {
	disk    disk
	watcher *fsnotify.Watcher
}

func (d disk) subscribe(to *inbox) (subscription, error) {
	// Events name a folder as it was added, but only if no link leads to it.
	root, err := filepath.EvalSymlinks(string(d))
	if err != nil {
		return nil, err
	}
	w, err := fsnotify.NewWatcher()
	if err != nil {
		return nil, err
	}
	go func() {
		for e := range w.Events {
			if path, err := filepath.Rel(root, e.Name); err == nil && filepath.IsLocal(path) {
				to.hint(path, hintOf(e.Op))
			}
		}
	}()
	go func() {
		for err := range w.Errors {
			to.lose(err)
		}
	}()
	return folderHints{disk(root), w}, nil
}

func hintOf(op fsnotify.Op) hint {
	h := touched
	if op.Has(fsnotify.Write) {
		h |= written
	}
	if op.Has(fsnotify.Create) {
		h |= created
	}
	if op.Has(fsnotify.Remove | fsnotify.Rename) {
		h |= deleted
	}
	return h
}

func (h folderHints) add(dir string) error { return h.watcher.Add(h.disk.abs(dir)) }

// remove cannot fail in a way that matters: the watch may have gone with its folder.
func (h folderHints) remove(dir string) { _ = h.watcher.Remove(h.disk.abs(dir)) }

func (h folderHints) close() { _ = h.watcher.Close() }
