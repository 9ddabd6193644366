package record

import (
	"io/fs"
	"os"
	"strconv"
	"time"
)

// Now returns the time of recording, which SOURCE_DATE_EPOCH can fix.
func Now() time.Time {
	if seconds, err := strconv.ParseInt(os.Getenv("SOURCE_DATE_EPOCH"), 10, 64); err == nil {
		return storable(time.Unix(seconds, 0))
	}
	return time.Now().UTC()
}

// ModTime returns a file's modification time as a record stores it.
func ModTime(info fs.FileInfo) time.Time { return storable(info.ModTime()) }

// storable replaces a time that no XML date can hold with the zero time.
func storable(t time.Time) time.Time {
	if t = t.UTC(); t.Year() < 1 || t.Year() > 9999 {
		return time.Time{}
	}
	return t
}
