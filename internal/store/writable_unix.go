//go:build unix

package store

import (
	"io/fs"

	"golang.org/x/sys/unix"
)

// checkWritable does not open the file: closing it would drop the locks that SQLite holds in this process.
func checkWritable(file string) error {
	if err := unix.Access(file, unix.W_OK); err != nil {
		return &fs.PathError{Op: "write", Path: file, Err: err}
	}
	return nil
}
