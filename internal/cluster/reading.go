package cluster

import (
	"errors"
	"os"
	"time"

	"github.com/techmd/techmd/internal/pipeline"
	"github.com/techmd/techmd/internal/record"
	"github.com/techmd/techmd/internal/store"
)

func foundOf(index int, r pipeline.Reading) found {
	if r.Err != nil {
		return found{Index: index, Declined: r.Err.Error()}
	}
	return found{
		Index: index, Size: r.Size, Modified: [2]int64{r.ModTime.Unix(), int64(r.ModTime.Nanosecond())},
		Digests: r.Digests, SHA224: r.SHA224, Blocks: r.Blocks, Info: r.Info,
	}
}

// reading returns what the leader would have read, if the worker read all that was asked of the file that the leader sees.
func (f found) reading(read pipeline.Read) (pipeline.Reading, error) {
	if f.Declined != "" {
		return pipeline.Reading{}, errors.New(f.Declined)
	}
	if f.Digests.Algorithms() != read.Algorithms || read.SHA224 && f.SHA224 == "" || read.Parse && f.Info.Status == "" {
		return pipeline.Reading{}, errors.New("its answer lacks what was asked")
	}
	info, err := os.Lstat(read.File)
	if err != nil {
		return pipeline.Reading{}, store.Cause(err)
	}
	modified := record.ModTime(info)
	if !info.Mode().IsRegular() || info.Size() != f.Size || !sameInstant(modified, time.Unix(f.Modified[0], f.Modified[1])) {
		return pipeline.Reading{}, errors.New("it sees another size or time")
	}
	return pipeline.Reading{Size: f.Size, ModTime: modified, Digests: f.Digests, SHA224: f.SHA224, Blocks: f.Blocks, Info: f.Info}, nil
}

// sameInstant allows for two mounts that keep a time to different precisions.
func sameInstant(a, b time.Time) bool {
	for _, unit := range []time.Duration{100 * time.Nanosecond, time.Microsecond, time.Second} {
		if a.Equal(b.Truncate(unit)) || b.Equal(a.Truncate(unit)) {
			return true
		}
	}
	return a.Equal(b)
}
