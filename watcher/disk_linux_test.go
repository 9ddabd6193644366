package watcher

import (
	"os"
	"path/filepath"
	"testing"
)

func TestALinkToTheFolderIsWatchedLikeTheFolder(t *testing.T) {
	dir, link := t.TempDir(), filepath.Join(t.TempDir(), "link")
	must(t, os.Symlink(dir, link))
	r := onDisk(t, link)
	put(t, dir, "book/a.tif", "1")
	r.expect("book/a.tif 1")
	if r.Status().Polling {
		t.Error("a local folder is polled")
	}
}
