package watcher

import (
	"errors"
	"io/fs"
	"math"
	"strings"

	"golang.org/x/sys/windows"
)

// maxSubscribed is the most files for which events are asked.
const maxSubscribed = math.MaxInt

func details(fs.FileInfo) (changed int64, id identity) { return 0, identity{} }

// open opens path, however long it is, with the given rights and sharing.
func (d disk) open(path string, access, share, flags uint32) (windows.Handle, error) {
	long := d.abs(path)
	switch {
	case strings.HasPrefix(long, `\\?\`), strings.HasPrefix(long, `\\.\`):
	case strings.HasPrefix(long, `\\`):
		long = `\\?\UNC` + long[1:]
	default:
		long = `\\?\` + long
	}
	name, err := windows.UTF16PtrFromString(long)
	if err != nil {
		return 0, err
	}
	h, err := windows.CreateFile(name, access, share, nil, windows.OPEN_EXISTING, flags, 0)
	if err != nil {
		return 0, &fs.PathError{Op: "open", Path: d.abs(path), Err: err}
	}
	return h, nil
}

// probe opens the file without sharing it with writers, which fails if there
// is one, on this host or on another.
func (d disk) probe(path string) error {
	h, err := d.open(path, windows.GENERIC_READ, windows.FILE_SHARE_READ|windows.FILE_SHARE_DELETE, windows.FILE_ATTRIBUTE_NORMAL)
	if errors.Is(err, windows.ERROR_SHARING_VIOLATION) || errors.Is(err, windows.ERROR_LOCK_VIOLATION) {
		return ErrInUse
	} else if err != nil {
		return err
	}
	return windows.CloseHandle(h)
}

func (d disk) silent(dir string) bool {
	name, err := windows.UTF16PtrFromString(d.abs(dir))
	var volume [windows.MAX_PATH + 1]uint16
	return err != nil || windows.GetVolumePathName(name, &volume[0], uint32(len(volume))) != nil ||
		windows.GetDriveType(&volume[0]) == windows.DRIVE_REMOTE
}
